import type { CheckName } from "./checks.ts";
import type { ModuleContext } from "./module_context.ts";
import { notRun, type RuleResult } from "./rule_result.ts";

/** On a part of the classpath, these would report every class of the rest as missing. */
const NEED_WHOLE_CLASSPATH: readonly CheckName[] = ["links", "forbidden", "api"];

/** Stands for all the rules of a check that stopped before it knew its rules. */
export const WHOLE_CHECK = "configuration";

/** Stands for the rules of any check that a module's model would have told of. */
export const WHOLE_BUILD = { check: "all", rule: WHOLE_CHECK, severity: "error" } as const;

/**
 * Runs one check on one module. A rule that lacks a POM is not run. It is then tried on the part of
 * the graph that is known, to report what it finds there and what else it lacks.
 */
export async function runCheck(
  name: CheckName,
  check: (module: ModuleContext) => Promise<RuleResult[]>,
  module: ModuleContext,
): Promise<RuleResult[]> {
  const attempt = async (context: ModuleContext) => {
    try {
      return await check(context);
    } catch (error) {
      const execution = { check: name, rule: WHOLE_CHECK, module: module.id };
      return [notRun({ ...execution, severity: "error" }, error)];
    }
  };
  const results = await attempt(module);
  if (!results.some(({ missing }) => missing)) return results;
  const partial = await attempt(module.withPartialGraphs());
  if (partial.length !== results.length) return results;
  return results.map((result, i) => {
    if (!result.missing) return result;
    const { violations, missing = [] } = partial[i]!;
    return {
      ...result,
      violations: NEED_WHOLE_CLASSPATH.includes(name) ? [] : violations,
      missing: [...result.missing, ...missing],
    };
  });
}
