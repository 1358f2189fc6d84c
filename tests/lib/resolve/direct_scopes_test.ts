import assert from "node:assert/strict";
import { resolveDependencies } from "../../../mod.ts";
import { Folder } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";
import { workspaceIn } from "../../support/workspace.ts";

const FOR_TESTS = x.tags({ scope: "test", optional: "true" });
const PUBLISHED = {
  "leaf:1": "",
  "leaf:2": "",
  "old:1": x.nest("distributionManagement/relocation", x.coordinates("leaf:1")),
  "strict:1": x.dependencies("leaf:[2]"),
};

/** What `dependency:list` gives for `leaf` under Maven 3.9.16. */
const CASES = [
  [["old:1", x.dependency("leaf:2", FOR_TESTS)], "2 compile false"],
  [[x.dependency("old:1", FOR_TESTS), "leaf:2"], "2 test true"],
  [[x.dependency("leaf:1", FOR_TESTS), "strict:1"], "2 test true"],
  [[x.dependency("leaf:2", x.tags({ scope: "runtime" })), "old:1"], "2 runtime false"],
] as const;

Deno.test("the first direct dependency gives the scope, even if its version loses", async () => {
  for (const [dependencies, expected] of CASES) {
    using project = new Folder({
      "pom.xml": x.project("app:1", x.dependencies(...dependencies)),
      "repository/g/leaf/maven-metadata.xml": x.nest("metadata/versioning/versions/version", "2"),
    });
    for (const [id, body] of Object.entries(PUBLISHED)) {
      const [name, version] = id.split(":");
      project.write(`repository/g/${name}/${version}/${name}-${version}.pom`, x.project(id, body));
    }
    const { value } = await resolveDependencies(await workspaceIn(project), "g:app");
    const leaf = value.children.flatMap((node) => [node, ...node.children])
      .find(({ artifactId }) => artifactId === "leaf");
    assert.equal(`${leaf.version} ${leaf.scope} ${leaf.optional}`, expected, dependencies.join());
  }
});
