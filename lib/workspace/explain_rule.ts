import { CHECKS } from "../checks/checks.ts";
import { explainedRuleOf, explanationsOf, type RuleExplanation } from "../checks/explanations.ts";
import { InputError } from "../source/input_error.ts";
import { suggest } from "../source/suggest.ts";

/**
 * What a rule checks and why, with an example.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { explainRule } from "@pomtools/cli/mod";
 *
 * const [mismatch] = await explainRule("dep-mgt/mismatch");
 * assert.match(mismatch.configuration, /analyze-dep-mgt/);
 * ```
 *
 * @param name `check/rule` as in a finding, the rule alone, or a check, for all its rules.
 * @throws {InputError} If no rule or check has that name.
 */
export async function explainRule(name: string): Promise<RuleExplanation[]> {
  const all = await explanationsOf(CHECKS.keys());
  const namesOf = ({ check, rule }: RuleExplanation) => [check, rule, `${check}/${rule}`];
  // People paste the name with the brackets that the report puts around it.
  const wanted = explainedRuleOf(name.replace(/^\[(.*)\]$/, "$1")).toLowerCase();
  const found = all.filter((one) => namesOf(one).some((own) => own.toLowerCase() === wanted));
  if (found.length > 0) return found;
  throw new InputError(`there is no rule "${name}"`, {
    hint: suggest(name, all.flatMap(namesOf)) ??
      `To list a check's rules, name the check: ${[...CHECKS.keys()].join(", ")}.`,
  });
}
