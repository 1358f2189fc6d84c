import { join } from "node:path";
import type { ModelNode } from "../../model/node.ts";
import { follow, isWithin } from "../../source/paths.ts";
import { Folder } from "../roots.ts";
import { goalRunsOfBuild, type ModuleOnDisk, type SourceSet } from "./goal_runs.ts";
import { isPackaged } from "./packaged.ts";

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

/**
 * The grammars, schemas and templates of which the build generates sources. The POMs are among
 * them, as their values go into those sources.
 */
export function generatorInputsOf(
  module: ModuleOnDisk,
  set: SourceSet,
): string[] {
  const { folder, files } = module;
  const usual = Object.entries(INPUT_FOLDERS)
    .filter(([, word]) => goalRunsOfBuild(module).some(({ name }) => name.includes(word)))
    .map(([name]) => join(folder, "src", set, name))
    .flatMap((root) => [...new Folder(root, files).names()].map((name) => join(root, name)));
  const named = goalRunsOfBuild(module)
    .filter(({ phase }) =>
      phase === (set === "main" ? "generate-sources" : "generate-test-sources")
    )
    .flatMap(({ configuration }) => configuration ? textsIn(configuration) : [])
    .filter((text) => /^[^\n*?<>|"]{1,250}\.\w+$/.test(text))
    .map((text) => follow(folder, text))
    .filter((path) =>
      isWithin(join(folder, "src"), path) && !path.endsWith(".java") && files.kind(path) === "file"
    );
  const inputs = [...usual, ...named];
  return inputs.length > 0 ? [...inputs, ...module.poms] : [];
}

function textsIn({ value, children }: ModelNode): string[] {
  return value ? [value] : children.flatMap(textsIn);
}

/**
 * A module without sources of its own may get them from a plugin. Only its jar shows that a build
 * has run and has generated nothing.
 */
export function isYetToGenerate(module: ModuleOnDisk, set: SourceSet): boolean {
  if (module.model.text("packaging") === "pom" || isPackaged(module)) return false;
  return goalRunsOfBuild(module).some(({ goal, phase }) =>
    /test/i.test(`${goal} ${phase}`) === (set === "test") &&
    (GENERATES.test(goal) || /^generate-(test-)?sources$/.test(phase ?? ""))
  );
}
