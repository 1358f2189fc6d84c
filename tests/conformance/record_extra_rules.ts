import { FAMILIES } from "../support/extra_rules/families.ts";
import { answerOf, type Family, moduleName, reactorOf } from "../support/extra_rules/situations.ts";
import { Folder } from "../support/folder.ts";
import { LOCAL_REPOSITORY, mvn, outputOf } from "./maven.ts";

/** A recorder for each family of enforcer rules that come from another artifact. */
export const EXTRA_RULE_RECORDERS = Object.fromEntries(
  Object.entries(FAMILIES).map(([name, family]) => [name, () => record(family)]),
);

/** For each situation, the first release's answer, and that of each release that changes it. */
function record(family: Family): Record<string, Record<string, string>> {
  fetchPlugins(family);
  using project = new Folder(reactorOf(family));
  const log = outputOf(mvn(
    project.root,
    "--fail-never",
    "--offline",
    `-Dmaven.repo.local=${project.path("repository")}`,
    `-Dmaven.repo.local.tail=${LOCAL_REPOSITORY}`,
    // A broken rule then only warns, so that a module fails only for its configuration.
    "-Denforcer.fail=false",
    "-Denforcer.ignoreCache",
    lastPhaseOf(family),
  ));
  const [builds = "", summary = ""] = log.split("Reactor Summary");
  const logs = new Map(
    builds.split(/^\[INFO\] Building /m).map((part) => [part.slice(0, part.indexOf(" ")), part]),
  );
  const answerFor = (module: string) => {
    const text = logs.get(module)!;
    const isRefused =
      /configuration error|Invalid regex|IOException while|unexpected exception|Bad class file/
        .test(text);
    if (isRefused || !new RegExp(`${module} \\.+ SUCCESS`).test(summary)) return "error";
    if (/Rule \d+: \S+ failed/.test(text)) return answerOf("fail", family.blamedIn(text));
    const warns = /Rule \d+: \S+ warned|Banned imports detected|NOT using a managed/.test(text);
    return warns ? answerOf("warn", family.blamedIn(text)) : "pass";
  };
  return Object.fromEntries(
    Object.keys(family.situations).map((name, s) => {
      const answers = family.releases.map((release, r) => [release, answerFor(moduleName(r, s))]);
      return [
        name,
        Object.fromEntries(answers.filter(([, one], r) => one !== answers[r - 1]?.[1])),
      ];
    }),
  );
}

function lastPhaseOf({ situations }: Family): string {
  const isUsed = (name: string) => Object.values(situations).some(({ phase }) => phase === name);
  return ["test-compile", "process-sources"].find(isUsed) ?? "validate";
}

/** Has Maven put every plugin and release into the real local repository. */
function fetchPlugins(family: Family): void {
  const plugins = new Set(Object.values(family.situations).map((one) => one.plugins));
  const situations = Object.fromEntries(
    [...plugins].map((one, i) => [i, { rule: "<alwaysPass/>", plugins: one }]),
  );
  using project = new Folder(reactorOf({ ...family, situations }));
  outputOf(mvn(project.root, lastPhaseOf(family)));
}
