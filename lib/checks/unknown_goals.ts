import { pluginKey } from "../model/merge/keys.ts";
import { InputError } from "../source/input_error.ts";
import { suggest } from "../source/suggest.ts";
import { compareVersions } from "../version/compare.ts";
import type { ModuleContext } from "./module_context.ts";
import { notRun, type RuleResult } from "./rule_result.ts";
import { WHOLE_CHECK } from "./run_check.ts";

interface Goals {
  /** A later release may have any goal. */
  readonly newest: string;
  readonly always: readonly string[];
  /** The release that brought each younger goal. */
  readonly since?: Readonly<Record<string, string>>;
  /** The first release that is known to lack each dropped goal. */
  readonly until?: Readonly<Record<string, string>>;
}

/** From the plugins' descriptors. */
const GOALS: Readonly<Record<string, Goals>> = {
  "maven-enforcer-plugin": {
    newest: "3.7.0",
    always: ["display-info", "enforce", "help"],
    until: { "enforce-once": "1.4.1" },
  },
  "maven-dependency-plugin": {
    newest: "3.11.0",
    always: `analyze analyze-dep-mgt analyze-duplicate analyze-only analyze-report build-classpath
      copy copy-dependencies get go-offline help list list-repositories properties
      purge-local-repository resolve resolve-plugins sources tree unpack unpack-dependencies`
      .split(/\s+/),
    since: {
      "collect": "2.9",
      "display-ancestors": "2.9",
      "list-classes": "3.1.3",
      "analyze-exclusions": "3.7.0",
      "resolve-sources": "3.7.0",
      "render-dependencies": "3.9.0",
      "add": "3.11.0",
      "remove": "3.11.0",
    },
  },
};

/** An error for each goal that an execution names and the plugin's release lacks, as in Maven. */
export function unknownGoalsOf(module: ModuleContext, key: string, check: string): RuleResult[] {
  const plugin = module.model.at("build", "plugins")?.withKey(pluginKey, key)[0];
  if (!plugin) return [];
  const name = plugin.text("artifactId")!;
  const { newest, always, since = {}, until = {} } = GOALS[name]!;
  const version = plugin.text("version")?.match(/^\d.*/)?.[0] ?? newest;
  if (compareVersions(version, newest) > 0) return [];
  const goals = [
    ...always,
    ...Object.keys(since).filter((goal) => compareVersions(version, since[goal]!) >= 0),
    ...Object.keys(until).filter((goal) => compareVersions(version, until[goal]!) < 0),
  ];
  return plugin.list("executions")
    // Maven looks up a goal without a phase in any build, to learn its default phase.
    .filter((execution) => module.reaches(execution.text("phase") ?? "validate"))
    .flatMap((execution) => execution.list("goals"))
    .filter(({ value = "" }) => !goals.includes(value))
    .map((goal) => {
      const at = module.locationOf(goal);
      const error = new InputError(`${name} ${version} has no goal "${goal.value ?? ""}"`, {
        at,
        hint: suggest(goal.value ?? "", goals) ?? `It has ${goals.join(", ")}.`,
      });
      const execution = { check, rule: WHOLE_CHECK, module: module.id, at };
      return notRun({ ...execution, severity: "error" }, error);
    });
}
