import assert from "node:assert/strict";
import { HAS_GIT } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";
import {
  child,
  committed,
  listedIn,
  mavenPlugin,
  pluginJar,
  published,
  rootPom,
} from "../../support/precise_project.ts";

const bound = (id: string, goal: string, configuration = "") =>
  x.plugins(
    x.plugin(
      id,
      x.nest("executions/execution/goals/goal", goal),
      x.nest("configuration", configuration),
    ),
  );
const FLATTEN = "org.codehaus.mojo:flatten-maven-plugin:1";
const flattening = (configuration: string) => bound(FLATTEN, "flatten", configuration);
const developer = (id: string) => x.nest("developers/developer/id", id);

/** What the parent has, and what makes the module `a` read that. Maven's output changes in each. */
const CASES: Record<string, [parent: (value: string) => string, reader: string]> = {
  "a managed version under analyze-dep-mgt": [
    (version) => x.managed(`lib:${version}`),
    bound("org.apache.maven.plugins:maven-dependency-plugin:1", "analyze-dep-mgt"),
  ],
  "a developer in the flattened POM": [developer, flattening(x.tags({ flattenMode: "ossrh" }))],
  "a property in the flattened POM": [
    (value) => x.properties({ colour: value }),
    flattening(x.nest("pomElements/properties", "expand")),
  ],
  "an expression without its prefix in a filtered resource": [
    (url) => x.nest("issueManagement/url", url),
    x.nest("build/resources/resource", x.tags({ directory: "filtered", filtering: "true" })),
  ],
};

for (const [name, [inParent, reader]] of Object.entries(CASES)) {
  Deno.test(
    `--precise lists only the module that reads ${name}`,
    { ignore: !HAS_GIT },
    async () => {
      using project = await committed({
        [published(FLATTEN, "jar")]: pluginJar(),
        "pom.xml": rootPom(["a", "b"], inParent("1")),
        "a/pom.xml": child("a", reader),
        "a/filtered/about.txt": "${issueManagement.url}",
        "b/pom.xml": child("b", flattening(x.tags({ flattenMode: "resolveCiFriendliesOnly" }))),
      });
      project.write("pom.xml", rootPom(["a", "b"], inParent("2")));
      assert.deepEqual((await listedIn(project)).modules, ["a"]);
    },
  );
}

Deno.test(
  "--precise lists a module whose <parent> has another version",
  { ignore: !HAS_GIT },
  async () => {
    using project = await committed({ "pom.xml": rootPom(["a"]), "a/pom.xml": child("a") });
    for (const path of ["pom.xml", "a/pom.xml"]) {
      project.write(path, project.read(path).replace("root</artifactId><version>1", "$&-SNAPSHOT"));
    }
    assert.match((await listedIn(project)).reasons.a, /parent\/version \(1 -> 1-SNAPSHOT\)/);
  },
);

Deno.test(
  "--precise lists a root that aggregates a module which differs",
  { ignore: !HAS_GIT },
  async () => {
    const aggregating = x.nest(
      "plugins",
      mavenPlugin(
        "checkstyle",
        x.tags({ inherited: "false" }),
        x.nest("executions/execution/goals/goal", "checkstyle-aggregate"),
      ),
    );
    const root = (version: string) => rootPom(["a", "b"], x.managed(`lib:${version}`), aggregating);
    using project = await committed({
      [published("lib:1")]: x.project("lib:1"),
      [published("lib:2")]: x.project("lib:2"),
      "pom.xml": root("1"),
      "a/pom.xml": child("a", x.dependencies("lib")),
      "b/pom.xml": child("b"),
    });
    project.write("pom.xml", root("2"));
    const { modules, reasons } = await listedIn(project);
    assert.deepEqual([modules.sort(), reasons.root], [["a", "root"], "aggregates g:a"]);
  },
);
