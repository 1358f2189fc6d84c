import type { RuleExplanation } from "../../checks/explanations.ts";
import { ruleIdOf } from "./report.ts";

/** The first sentence of what a rule checks. */
export function summaryOf({ what }: RuleExplanation): string {
  return what.trim().replace(/\s+/g, " ").replace(/(?<=\.) (?=[A-Z`]).*/, "");
}

/** One rule's whole help as Markdown, which reads well as plain text too. */
export function explanationLines({ what, why, configuration, finding }: RuleExplanation): string[] {
  const block = (text: string) => text.trim().split("\n").map((line) => `    ${line}`.trimEnd());
  return [
    ...wrapped(what),
    "",
    ...wrapped(`Why: ${why}`),
    "",
    "Example:",
    "",
    ...block(configuration),
    ...finding ? ["", "It reports:", "", ...block(finding)] : [],
  ];
}

/** One rule in full, or else a line for each. */
export function explainLines(rules: readonly RuleExplanation[]): string[] {
  const [only, other] = rules;
  if (only && !other) return [ruleIdOf(only), "", ...explanationLines(only)];
  return rules.map((rule) => `${ruleIdOf(rule)}: ${summaryOf(rule)}`);
}

/** A paragraph in lines that fit a terminal. */
function wrapped(text: string): string[] {
  return text.trim().replace(/\s+/g, " ").match(/\S.{0,78}(?= |$)|\S+/g) ?? [];
}
