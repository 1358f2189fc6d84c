import type { InvocationOptions } from "../../lib/host/invocation.ts";
import { loadRoots } from "../../lib/host/load_tree.ts";
import { splitProperty } from "../../lib/model/environment.ts";
import { LATER_OPTIONS } from "../../lib/model/options/later_tables.ts";
import type { Pom } from "../../lib/tree/pom.ts";
import { misspeltProfiles } from "../../lib/tree/profile_names.ts";
import { missingProfile } from "../../lib/tree/required_profiles.ts";
import { selectModules } from "../../lib/tree/select.ts";
import type { PomTree } from "../../lib/tree/tree.ts";
import type { Flags, Values } from "./command.ts";
import { warn } from "./output.ts";

export const TREE_FLAGS = {
  "file": { short: "f", value: "POM", help: "The root POM or its folder (default: ./pom.xml)" },
  "define": {
    short: "D",
    value: "NAME=VALUE",
    repeats: true,
    hyphenated: true,
    help: "Set a property",
  },
  "activate-profiles": {
    short: "P",
    value: "IDS",
    repeats: true,
    hyphenated: true,
    help: "Turn profiles on, or with ! off",
  },
  "non-recursive": { short: "N", help: "Read no modules" },
  "settings": {
    short: "s",
    value: "FILE",
    help: "The user settings (default: ~/.m2/settings.xml)",
  },
  "global-settings": { short: "gs", value: "FILE", unlisted: true, help: "The global settings" },
  "toolchains": { short: "t", value: "FILE", unlisted: true, help: "The user toolchains" },
  "global-toolchains": {
    short: "gt",
    value: "FILE",
    unlisted: true,
    help: "The global toolchains",
  },
  "java-version": { value: "VERSION", help: "The JDK for profiles (default: JAVA_HOME's)" },
  "maven-version": {
    value: "VERSION",
    help: "The Maven whose rules apply (default: the wrapper's, or the installed)",
  },
  "offline": { short: "o", help: "Use no network" },
  "no-cache": { help: "Use and keep nothing that a run has worked out" },
} as const satisfies Flags;

export const SELECTION_FLAGS = {
  ...TREE_FLAGS,
  projects: {
    short: "pl",
    value: "MODULES",
    repeats: true,
    hyphenated: true,
    help: "Only these modules: paths, g:a or :a, with ! to leave out",
  },
  "also-make": { short: "am", unlisted: true, help: "Add the modules that those of -pl need" },
  "also-make-dependents": {
    short: "amd",
    unlisted: true,
    help: "Add the modules that need those of -pl",
  },
  "resume-from": {
    short: "rf",
    value: "MODULE",
    unlisted: true,
    help: "Leave out the modules that are built before this one",
  },
} as const satisfies Flags;

export const REPOSITORY_FLAGS = {
  "repository": {
    value: "[ID::]URL",
    repeats: true,
    help: "Ask this repository, instead of central",
  },
  "trust-host": {
    value: "HOST",
    repeats: true,
    help: "Let a repository that only the project names have credentials",
  },
  "update-snapshots": { short: "U", help: "Ask again for cached metadata" },
  "no-snapshot-updates": {
    short: "nsu",
    unlisted: true,
    help: "Never ask again for cached metadata",
  },
  "strict-checksums": { short: "C", unlisted: true, help: "Fail on a wrong or missing checksum" },
  "lax-checksums": { short: "c", unlisted: true, help: "Only warn of a wrong or missing checksum" },
  "ignore-transitive-repositories": {
    short: "itr",
    unlisted: true,
    help: "Ask no repository that only a dependency declares",
  },
} as const satisfies Flags;

export const BUILD_FLAGS = { ...SELECTION_FLAGS, ...REPOSITORY_FLAGS } as const satisfies Flags;

/** `launched-at` is no flag: `withStandingOptions` adds it. */
export function loadOptions(
  flags: Values<typeof TREE_FLAGS> & { readonly "launched-at"?: string },
): InvocationOptions {
  return {
    properties: Object.fromEntries(flags.define?.map(splitProperty) ?? []),
    profiles: flags["activate-profiles"],
    recursive: !flags["non-recursive"],
    settings: flags.settings,
    globalSettings: flags["global-settings"],
    toolchains: flags.toolchains,
    globalToolchains: flags["global-toolchains"],
    launchedAt: flags["launched-at"],
    mavenVersion: flags["maven-version"],
    laterOptions: Object.entries(flags)
      .filter(([name]) => LATER_OPTIONS.some(({ long }) => long === name))
      .map(([name, value]) => (
        { name, value: value === true ? undefined : String(value), source: "the command line" }
      )),
    javaVersion: flags["java-version"],
  };
}

export function openTree(
  flags: Values<typeof TREE_FLAGS>,
  roots: readonly string[] = [flags.file ?? "pom.xml"],
): PomTree {
  const tree = loadRoots(roots, loadOptions(flags));
  // A parent in a repository may have any profile.
  const isWhole = tree.poms.every(({ outline, parent }) => parent || !outline.get("parent"));
  const missing = missingProfile(tree.environment, tree.poms.map(({ outline }) => outline));
  if (missing && isWhole) throw missing;
  if (missing) {
    warn([{ message: `${missing.problem}; Maven fails unless a parent in a repository has it` }]);
  }
  warn([...tree.warnings, ...misspeltProfiles(tree, flags["activate-profiles"])]);
  return tree;
}

export function selected(tree: PomTree, flags: Values<typeof SELECTION_FLAGS>): Pom[] {
  return selectModules(tree, flags.projects ?? []);
}
