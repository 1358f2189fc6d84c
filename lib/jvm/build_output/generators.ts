import { join } from "node:path";
import { Folder } from "../roots.ts";
import { buildFolder, goalRunsOfBuild, type ModuleOnDisk, type SourceSet } from "./goal_runs.ts";

/** Goals that make sources or classes of something else, as far as their names tell. */
const GENERATES = /generate|unpack|xjc|2java|wsimport|antlr|javacc|jflex|schema|^compile-/;

/** The usual folders of code generators below `src/main`, each with a word of its plugin's name. */
const INPUT_FOLDERS = {
  "java-templates": "templating",
  "antlr3": "antlr",
  "antlr4": "antlr",
  "avro": "avro",
  "javacc": "javacc",
  "jflex": "jflex",
  "proto": "proto",
  "protobuf": "proto",
  "thrift": "thrift",
  "xsd": "jaxb",
};

/** The grammars, schemas and templates of which the build generates sources. */
export function generatorInputsOf(
  module: ModuleOnDisk,
  set: SourceSet,
): string[] {
  const { folder, files } = module;
  return Object.entries(INPUT_FOLDERS)
    .filter(([, word]) => goalRunsOfBuild(module).some(({ name }) => name.includes(word)))
    .map(([name]) => join(folder, "src", set, name))
    .flatMap((root) => [...new Folder(root, files).names()].map((name) => join(root, name)));
}

/**
 * A module without sources of its own may get them from a plugin. Only its jar shows that a build
 * has run and has generated nothing.
 */
export function isYetToGenerate(module: ModuleOnDisk, set: SourceSet): boolean {
  const { model, files } = module;
  const isPackaged = files.names(buildFolder(module, "directory")).some((name) =>
    /\.[a-z]ar$|\.zip$/.test(name)
  );
  if (model.text("packaging") === "pom" || isPackaged) return false;
  return goalRunsOfBuild(module).some(({ goal, phase }) =>
    /test/i.test(`${goal} ${phase}`) === (set === "test") &&
    (GENERATES.test(goal) || /^generate-(test-)?sources$/.test(phase ?? ""))
  );
}
