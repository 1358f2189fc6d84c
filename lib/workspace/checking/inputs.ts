import { type BaselineEntry, readBaseline } from "../../checks/baseline_file.ts";
import { expandClasspath } from "../../checks/bytecode/classpath_entries.ts";
import { type CheckInputs, CHECKS } from "../../checks/checks.ts";
import { InputError } from "../../source/input_error.ts";
import { Source } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { parse } from "../../xml/parse.ts";
import type { OpenWorkspace } from "../workspace.ts";
import type { CheckOptions } from "./options.ts";

export const DEFAULT_BASELINE = "pomtools-baseline.json";

/** The options with the files that they name. Each is read once, since it may be standard input. */
export interface CheckPlan {
  readonly options: CheckOptions;
  readonly inputs: Omit<CheckInputs, "named">;
  /** The checks to run, each with whether it was asked for, and so needs no execution in the POM. */
  readonly checks: ReadonlyMap<string, boolean>;
  readonly baseline?: { readonly path: string; readonly entries: readonly BaselineEntry[] };
}

export async function planChecks(
  { files, host }: Pick<OpenWorkspace, "files" | "host">,
  options: CheckOptions,
): Promise<CheckPlan> {
  refuseUnknownChecks(options);
  const read = async (path: string, what: string) =>
    (path === "-" ? undefined : files.read(path)) ?? await host.readNamedFile(path, what);
  const documents = (paths: readonly string[] = [], what: string) =>
    Promise.all(paths.map(async (path) => parse(await read(path, what), host.absolute(path))));
  const sources = (paths: readonly string[] = [], what: string) =>
    Promise.all(paths.map(async (path) => new Source(host.absolute(path), await read(path, what))));
  const expand = (entries: readonly string[] = []) =>
    expandClasspath(entries, files, host.absolute);
  const baselineAt = async (path: string) => {
    // Even a baseline that is yet to be written is no place for another output.
    host.noteRead(path);
    if (options.updateBaseline && !files.kind(path)) return { path, entries: [] };
    return { path, entries: readBaseline(new Source(path, await read(path, "baseline"))) };
  };

  const baselinePath = options.baseline ?? (options.updateBaseline ? DEFAULT_BASELINE : undefined);
  const baseline = baselinePath === undefined ? undefined : await baselineAt(baselinePath);
  const inputs: CheckPlan["inputs"] = {
    bytecode: {
      withoutPom: (options.classes ?? options.classpath) &&
        { classes: expand(options.classes), classpath: expand(options.classpath) },
      allRoots: options.roots === "all",
      knownIssues: await sources(options.ignoreReports, "report"),
      issuesPath: options.linksReport && host.absolute(options.linksReport),
      forbidden: await sources(options.forbiddenSignatures, "signatures file"),
      bundled: options.bundledSignatures ?? [],
      releases: options.releases ?? [],
      platforms: options.platforms ?? [],
      merge: options.mergePlatforms ?? false,
      ignored: options.ignoreClasses ?? [],
      annotations: options.annotations ?? [],
      excludedJars: options.excludeJars ?? [],
    },
    rules: await documents(options.rulesFiles, "rules file"),
    policies: await documents(options.policies, "policy file"),
    policyScopes: options.policyScopes ?? [],
    requireManaged: options.requireManaged ?? false,
  };
  return { options, inputs, checks: chosenChecks(options.checks ?? [], inputs), baseline };
}

function refuseUnknownChecks({ checks = [], customRules = [] }: CheckOptions): void {
  const unknown = checks.find((name) =>
    name === "custom" ? customRules.length === 0 : !CHECKS.has(name)
  );
  if (unknown === undefined) return;
  throw new InputError(`there is no check "${unknown}"`, {
    hint: suggest(unknown, CHECKS.keys()) ?? `Choose from ${[...CHECKS.keys()].join(", ")}.`,
  });
}

function chosenChecks(names: readonly string[], inputs: CheckPlan["inputs"]): Map<string, boolean> {
  const { withoutPom, forbidden, bundled, platforms, releases, allRoots, knownIssues, issuesPath } =
    inputs.bytecode;
  // An option that belongs to a check must not be silently ignored.
  const implied = Object.entries({
    "enforcer": inputs.rules.length > 0,
    "policy": inputs.policies.length > 0,
    "dep-mgt": inputs.requireManaged,
    "forbidden": forbidden.length + bundled.length > 0,
    "api": platforms.length > 0 || (releases.length > 0 && !names.includes("forbidden")),
  }).flatMap(([name, isImplied]) => isImplied ? name : []);
  const asked = [...names];
  if (allRoots || issuesPath || knownIssues.length > 0) asked.push("links");
  if (withoutPom && names.length === 0) {
    asked.push("duplicates");
    if (withoutPom.classes.length > 0) asked.push("links");
  }
  const all = names.length > 0 || withoutPom ? [...asked, ...implied] : [...CHECKS.keys()];
  return new Map(all.map((name) => [name, asked.includes(name)]));
}
