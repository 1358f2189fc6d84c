import { enforcerWith } from "../enforcer_cases.ts";
import { graphProject } from "../graph_cases.ts";
import * as x from "../poms.ts";

export type Files = Record<string, string | Uint8Array>;

/** The releases of the plugin whose answers are in testdata/recorded/enforcer_releases.json. */
export const RELEASES = [
  "1.4.1",
  "3.0.0-M2",
  "3.0.0-M3",
  "3.0.0",
  "3.1.0",
  "3.2.1",
  "3.3.0",
  "3.4.1",
  "3.5.0",
  "3.6.1",
  "3.6.3",
  "3.7.0",
];

export const on = (id: string, fields: Record<string, string>) => x.dependency(id, x.tags(fields));

const url = "file://${maven.multiModuleProjectDirectory}/repository";
export const REPOSITORY = x.nest("repositories/repository", x.tags({ id: "central", url }));
const EMPTY_JAR = Uint8Array.from([0x50, 0x4B, 5, 6, ...new Array(18).fill(0)]);
const STAMP = "20260101.120000";

/** Added to the repository of the graph cases: the body of each POM. */
const PUBLISHED: Record<string, string> = {
  "draft:1-SNAPSHOT": "",
  "stamped:1-SNAPSHOT": "",
  "wants-draft:1": x.dependencies("draft:1-SNAPSHOT"),
  "draft:1": "",
  "may-want-draft:1": x.dependencies(on("draft:1-SNAPSHOT", { optional: "true" })),
  "runs2:1": x.dependencies(on("leaf:2", { scope: "runtime" })),
  "provides2:1": x.dependencies(on("leaf:2", { scope: "provided" })),
  "linux2:1": x.dependencies(on("leaf:2", { classifier: "linux" })),
  "both:1": x.dependencies("wants1:1", "wants2:1"),
  "hosted-parent:1": x.POM_PACKAGING +
    x.nest("repositories/repository", x.tags({ id: "theirs", url: "file:///none" })),
  "draft-parent:1-SNAPSHOT": x.POM_PACKAGING,
};

export function enforcerAt(release: string, ...configurations: string[]): string {
  return enforcerWith(...configurations).replace("3.7.0", release);
}

/** A reactor of the given POMs, by their folders, beside the repository of the graph cases. */
export function reactorOf(poms: Record<string, string>, rootBody = ""): Files {
  const repository = Object.entries(graphProject())
    .filter(([path]) => /^(repository|second|\.mvn)\//.test(path));
  const published = Object.entries(PUBLISHED).flatMap(([id, body]) => {
    const [name, version = ""] = id.split(":");
    const fileVersion = name === "stamped" ? `1-${STAMP}-1` : version;
    // Maven looks for a parent before it has expanded the repository's URL.
    const folder = name!.endsWith("-parent") ? "local" : "repository";
    const stem = `${folder}/g/${name}/${version}/${name}-${fileVersion}`;
    return [[`${stem}.pom`, x.project(id, body)], [`${stem}.jar`, EMPTY_JAR]];
  });
  return {
    ...Object.fromEntries([...repository, ...published]),
    "repository/g/stamped/1-SNAPSHOT/maven-metadata.xml": x.nest(
      "metadata/versioning/snapshot",
      x.tags({ timestamp: STAMP, buildNumber: "1" }),
    ),
    "pom.xml": x.project(
      "root:1",
      x.POM_PACKAGING,
      x.modules(...Object.keys(poms)),
      REPOSITORY,
      x.nest("pluginRepositories/pluginRepository", x.tags({ id: "ours", url })),
      rootBody,
    ),
    ...Object.fromEntries(Object.entries(poms).map(([name, pom]) => [`${name}/pom.xml`, pom])),
  };
}
