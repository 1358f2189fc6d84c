import type { ModelNode } from "../model/node.ts";
import type { Project } from "../resolve/project_builder.ts";
import type { Dependency } from "../resolve/graph/dependency.ts";
import type { Finding } from "../source/finding.ts";
import { InputError, type Location } from "../source/input_error.ts";
import { errorsIn } from "../source/input_errors.ts";

export type Severity = Finding["severity"];

/** What `--fix` may do about a violation. */
export type Fix =
  | { readonly kind: "drop"; readonly node: ModelNode }
  | { readonly kind: "pin"; readonly project: Project; readonly dependency: Dependency };

/** What a rule found, before it is known which check and module it belongs to. */
export interface Violation {
  readonly subject: string;
  readonly message: string;
  readonly at: Location;
  readonly advice?: string;
  readonly paths?: readonly (readonly string[])[];
  readonly cause?: string;
  /** What is wrong with a subject that can be wrong in many ways, for a baseline to record. */
  readonly value?: string;
  /** The class in which the violation was found. */
  readonly className?: string;
  /** Other places with the same cause. */
  readonly uses?: readonly string[];
  readonly fixes?: readonly Fix[];
  /** Stands for `fixes` in a violation that comes from the cache. */
  readonly isFixable?: boolean;
  /** For an execution that covers several rules, the rule that is broken. */
  readonly rule?: string;
  /** For a rule that looks at the whole build, the module at fault. */
  readonly module?: string;
  /** Whether every module would report this, so that only the first does. */
  readonly isAboutWholeBuild?: true;
  readonly severity?: Severity;
}

/** One rule in one module. */
export interface RuleExecution {
  readonly check: string;
  readonly rule: string;
  readonly module: string;
  readonly severity: Severity;
  /** Where the rule is configured. */
  readonly at?: Location;
}

export interface RuleResult extends RuleExecution {
  /** `skipped` is the user's choice, and `not run` is pomtools' inability. Neither is a pass. */
  readonly status: "ran" | "skipped" | "not run";
  readonly reason?: string;
  /** What the rule needed and could not have. With any, the whole run is incomplete. */
  readonly missing?: readonly InputError[];
  readonly violations: readonly Violation[];
  /** The other rules that its violations may name. */
  readonly covers?: readonly string[];
  /** What passed and is still worth reading. */
  readonly remarks?: readonly string[];
  /** A report in the replaced tool's own format, to be written. */
  readonly output?: { readonly path: string; readonly lines: readonly string[] };
}

/** Thrown by a rule that cannot be run on this machine, or not before the build. */
export class NotRun extends Error {
  /** @param violations What the rule found in the part that it could check. */
  constructor(reason: string, readonly violations: readonly Violation[] = []) {
    super(reason);
  }
}

/** Thrown by a rule that a parameter of its own turns off. */
export class Skipped extends Error {}

export type Violations = readonly Violation[] | Promise<readonly Violation[]>;

export async function runRule(
  ruleExecution: RuleExecution,
  rule: () => Violations,
  covers?: readonly string[],
): Promise<RuleResult> {
  try {
    return { ...ruleExecution, status: "ran", violations: await rule(), covers };
  } catch (error) {
    if (error instanceof Skipped) return skipped(ruleExecution);
    return { ...notRun(ruleExecution, error), covers };
  }
}

/** Bad or missing input stops only the rule that needs it. Any other error is a bug, and goes on. */
export function notRun(ruleExecution: RuleExecution, error: unknown): RuleResult {
  const result = { ...ruleExecution, status: "not run", violations: [] } as const;
  if (error instanceof NotRun) {
    return { ...result, reason: error.message, violations: error.violations };
  }
  if (!(error instanceof InputError)) throw error;
  return { ...result, reason: error.problem, missing: errorsIn(error) };
}

export function skipped(ruleExecution: RuleExecution): RuleResult {
  return { ...ruleExecution, status: "skipped", violations: [] };
}
