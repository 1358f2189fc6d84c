import { rmSync } from "node:fs";
import { entriesOf, libraryProject } from "../conformance/inline_suite.ts";
import { mvn, outputOf } from "../conformance/maven.ts";
import { Folder } from "../support/folder.ts";
import { INLINER } from "../support/inline_cases.ts";
import { sameFiles } from "./comparisons.ts";
import { measure } from "./measure.ts";
import { OFFLINE_FLAGS } from "./options.ts";

const JAR = "target/app-1.jar";

/** Inlines Guava into a program of one class. The plugin can only run after `jar:jar`. */
export async function inlineBench(): Promise<void> {
  using project = new Folder(libraryProject("guava"));
  outputOf(mvn(project.root, "package", "-Dinline.skip", ...OFFLINE_FLAGS));
  const jar = Deno.readFileSync(project.path(JAR));
  await measure({ name: "Guava", folder: project.root }, {
    name: "inline",
    args: ["inline"],
    changes: [JAR],
    restore() {
      project.write(JAR, jar);
      for (const name of ["new-pom.xml", "original-app-1.jar"]) {
        rmSync(project.path(`target/${name}`), { force: true });
      }
    },
    maven: { args: ["jar:jar", `${INLINER}:inline`], compare: sameFiles(entriesOf) },
  });
}
