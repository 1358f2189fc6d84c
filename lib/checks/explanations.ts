import { type CheckName, CHECKS } from "./checks.ts";
import type { RuleHelp } from "./rule_help.ts";

/** What a built-in rule says about itself. */
export interface RuleExplanation extends RuleHelp {
  /** Such as `enforcer`. */
  readonly check: string;
  /** Such as `bannedDependencies`. */
  readonly rule: string;
}

/** The rule that explains a finding's rule. `api` names each finding's rule after the platform. */
export function explainedRuleOf(id: string): string {
  if (!id.startsWith("api/") || id === "api/merged") return id;
  return /^api\/java-(\d+|N)$/i.test(id) ? "api/java-N" : "api/signature";
}

/** The rules of some checks. Only those checks' code is loaded. */
export async function explanationsOf(checks: Iterable<string>): Promise<RuleExplanation[]> {
  const lists = await Promise.all([...new Set(checks)].map(async (check) => {
    const code = await CHECKS.get(check as CheckName)?.load();
    const helps = code?.HELP ?? await code?.loadHelp?.() ?? {};
    return Object.entries(helps).map(([rule, help]) => ({ check, rule, ...help }));
  }));
  return lists.flat();
}
