import type { Finding } from "../source/finding.ts";
import type { Location } from "../source/input_error.ts";
import type { Fix, RuleResult } from "./rule_result.ts";

/** A finding, with the edits that could fix it. */
export interface FindingWithFixes {
  readonly finding: Finding;
  readonly fixes: readonly Fix[];
  readonly isAboutWholeBuild?: true;
  readonly value?: string;
}

/**
 * The findings of the rule results, in their order, each once. Two executions may find the same
 * thing, and every module runs a rule that looks at the whole reactor.
 */
export function findingsOf(
  results: readonly RuleResult[],
  lineAt: (at: Location) => string | undefined,
): FindingWithFixes[] {
  const found = new Map<string, FindingWithFixes>();
  for (const result of results) {
    const { check } = result;
    for (const violation of result.violations) {
      const { subject, message, at, paths, cause, className, uses, advice, fixes = [] } = violation;
      const { module = result.module, rule = result.rule, severity = result.severity } = violation;
      const { file, line = 1 } = at;
      const key = [check, rule, module, subject, message, file, line].join("\n");
      if (found.get(key)?.finding.severity === "error") continue;
      const fixable = fixes.length > 0 || violation.isFixable || undefined;
      const details = { excerpt: lineAt(at), paths, cause, className, uses, advice, fixable };
      found.set(key, {
        finding: { check, rule, severity, message, subject, module, file, line, ...details },
        fixes,
        value: violation.value,
        isAboutWholeBuild: violation.isAboutWholeBuild,
      });
    }
  }
  return [...found.values()];
}
