import type { Command } from "./command.ts";

interface Entry {
  readonly summary: string;
  /** The least that Deno must allow. */
  readonly permissions: string;
  load(): Promise<{ default: Command }>;
}

const READS = "-RE -S=osRelease";
const WRITES = "-RWE -S=osRelease";

const entry = (summary: string, load: Entry["load"], permissions = READS): Entry => ({
  summary,
  permissions,
  load,
});

/** Every command, under the heading that it has in the help. Only the one that runs is loaded. */
export const COMMAND_GROUPS: Readonly<Record<string, Readonly<Record<string, Entry>>>> = {
  "Read a project": {
    "list": entry("Print each module with its version", () => import("../list.ts")),
    "query": entry("Evaluate XPath on a POM or on every module", () => import("../query.ts")),
    "xref": entry("Find references to modules at the wrong version", () => import("../xref.ts")),
    "find-dep": entry("Find who declares a dependency", () => import("../find_dep.ts")),
  },
  "Edit it in place": {
    "set-version": entry(
      "Change versions and their references",
      () => import("../set_version.ts"),
      WRITES,
    ),
    "set-property": entry("Change a property's value", () => import("../set_property.ts"), WRITES),
    "add-dep": entry("Add a dependency to a module", () => import("../add_dep.ts"), WRITES),
    "remove-dep": entry("Remove a dependency everywhere", () => import("../remove_dep.ts"), WRITES),
    "fragments": entry(
      "Expand and refresh shared XML fragments",
      () => import("../fragments.ts"),
      WRITES,
    ),
    "recover": entry("Finish or undo an interrupted edit", () => import("../recover.ts"), WRITES),
  },
  "What Maven sees": {
    "effective": entry("Print the effective POM", () => import("../effective.ts")),
    "eval": entry("Print the value of an expression", () => import("../eval.ts")),
    "plan": entry("List the plugin goals that would run", () => import("../plan.ts")),
  },
  "Write derived files": {
    "collapse": entry("Merge a POM's parents into it", () => import("../collapse.ts")),
    "flatten": entry("Write POMs for publishing", () => import("../flatten.ts"), WRITES),
    "inline": entry("Move dependencies into the built jar", () => import("../inline.ts"), WRITES),
    "filter": entry(
      "Clone test projects and fill their tokens",
      () => import("../filter.ts"),
      WRITES,
    ),
  },
  "Dependencies": {
    "deps": entry("Print the resolved dependency tree", () => import("../deps.ts")),
    "why": entry("Explain how an artifact got its version", () => import("../why.ts")),
    "classpath": entry("Print a classpath", () => import("../classpath.ts")),
    "outdated": entry("List newer versions", () => import("../outdated.ts")),
    "update": entry("Move to newer versions", () => import("../update.ts"), WRITES),
  },
  "Checks": {
    "check": entry("Run the enforcer's rules and other checks", () => import("../check.ts")),
    "signatures": entry(
      "Build and show a platform's signature file",
      () => import("../signatures.ts"),
    ),
  },
  "Partial builds": {
    "root-pom": entry(
      "Write a POM that builds part of the reactor",
      () => import("../root_pom.ts"),
      WRITES,
    ),
    "affected": entry("List the modules that a change affects", () => import("../affected.ts")),
    "tests": entry("List or shard the test classes that would run", () => import("../tests.ts")),
  },
  "Set-up": {
    "doctor": entry("Show what a run would use, and try it", () => import("../doctor.ts")),
    "cache": entry("Show or clear the cache", () => import("../cache.ts")),
    "completions": entry(
      "Print completions for bash, zsh or fish",
      () => import("../completions.ts"),
      "",
    ),
  },
};

export const COMMANDS: ReadonlyMap<string, Entry> = new Map(
  Object.values(COMMAND_GROUPS).flatMap((group) => Object.entries(group)),
);
