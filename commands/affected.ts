import { absolute, readNamedFile } from "../lib/host/disk.ts";
import { findAffected } from "../lib/host/find_affected.ts";
import { pathsInListing } from "../lib/host/git.ts";
import { InputError } from "../lib/source/input_error.ts";
import type { AffectedReason } from "../lib/tree/affected_reason.ts";
import type { Module } from "../lib/tree/tree.ts";
import { command } from "./shell/command.ts";
import { FORMAT_FLAG, shown, warn } from "./shell/output.ts";
import { printResult } from "./shell/printer.ts";
import { openTree, TREE_FLAGS } from "./shell/tree_flags.ts";

export default command({
  operands: "[PATH]...",
  arity: [0, Infinity],
  about: "Prints, for `mvn -pl`, the modules that read the changed files and all that depend on\n" +
    "them. With none it prints nothing. A PATH of - reads paths from stdin, a line each.",
  examples: [
    "--since origin/main",
    "--since origin/main --ignore '*.md' --explain",
    "--also-make core/src/main/java/Cart.java",
  ],
  flags: {
    "since": { value: "GIT_REF", help: "Take the files changed since its merge base with HEAD" },
    "also-make": { short: "am", help: "Add the modules that they depend on" },
    "ignore": {
      value: "GLOB",
      repeats: true,
      help: "Skip the changed paths that fit, from the root POM's folder",
    },
    "explain": { help: "Say on stderr why each module is listed" },
    ...TREE_FLAGS,
    ...FORMAT_FLAG,
  },
  async run(flags, operands) {
    if (flags.since === undefined && operands.length === 0) {
      throw new InputError("affected needs --since or paths", {
        hint: "Example: pomtools affected --since origin/main",
      });
    }
    const { modules, inactive, reasons, warnings } = await findAffected(openTree(flags), {
      paths: await pathsIn(operands),
      since: flags.since,
      alsoMake: flags["also-make"],
      ignore: flags.ignore,
    });
    warn(warnings);
    const json = (module: Module) => moduleJson(module, reasons.get(module)!);
    const explanations = (flags.explain ? [...modules, ...inactive] : []).map((module) =>
      `${module.groupId}:${module.artifactId} ${reasons.get(module)!.message}`
    );
    const ids = modules.map(({ groupId, artifactId }) => `${groupId}:${artifactId}`);
    return printResult({ missing: [] }, {
      text: () => ids.length > 0 ? [ids.join(",")] : [],
      json: () => ({ modules: modules.map(json), inactive: inactive.map(json) }),
      remarks: flags.format === "json" ? [] : [...explanations, ...remarksOn(modules, inactive)],
    }, flags);
  },
});

async function pathsIn(operands: readonly string[]): Promise<string[]> {
  const piped = operands.includes("-") ? pathsInListing(await readNamedFile("-", "input")) : [];
  return [...operands.filter((path) => path !== "-"), ...piped].map((path) => absolute(path));
}

function moduleJson({ groupId, artifactId, version, path }: Module, why: AffectedReason) {
  const reason = { ...why, file: why.file && shown(why.file) };
  return { groupId, artifactId, version, file: shown(path), reason };
}

function remarksOn(modules: readonly Module[], inactive: readonly Module[]): string[] {
  const names = inactive.map(({ artifactId }) => artifactId).join(", ");
  return [
    ...names ? [`Left out, as no active profile builds them (see -P): ${names}`] : [],
    ...modules.length === 0 ? ["No module is affected."] : [],
  ];
}
