import { delimiter, relative } from "node:path";
import { filesIn, Folder } from "../support/folder.ts";
import { packagingReactor } from "../support/packaging_cases.ts";
import { mvn, outputOf } from "./maven.ts";

const CLASSPATH = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath";

/** The jars that a build makes of the modules, and the files that it then gives to `app`. */
export function recordPackaging(): Record<string, unknown> {
  using project = new Folder(packagingReactor());
  const fromRoot = (path: string) => relative(project.root, path);
  const classpathAfter = (phase: string) => {
    outputOf(mvn(project.root, phase, CLASSPATH, "-Dmdep.outputFile=target/classpath"));
    return project.read("app/target/classpath").split(delimiter).map(fromRoot);
  };
  const compiled = classpathAfter("test-compile");
  const verified = classpathAfter("verify");
  const jars = filesIn(project.root).filter((path) => path.endsWith(".jar")).map(fromRoot);
  return { compiled, verified, jars };
}
