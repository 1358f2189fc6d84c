import type { CheckReport } from "../report/findings/report.ts";
import { planChecks } from "./checking/inputs.ts";
import type { CheckOptions } from "./checking/options.ts";
import { type CheckOutcome, outcomeOf, reportWithChanges } from "./checking/outcome.ts";
import { runChecks } from "./checking/run.ts";
import { onEveryJdk } from "./every_jdk.ts";
import { type OpenWorkspace, type Result, underMaven, type Workspace } from "./workspace.ts";

export { CHECKS } from "../checks/checks.ts";
export { DEFAULT_BASELINE } from "./checking/inputs.ts";
export { KEPT_CHECKS } from "./checking/job.ts";

/**
 * Runs the checks that the POMs configure, or those that the options ask for, on every selected
 * module. A violation is a finding, and no reason to reject: look at `fails`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { check, openWorkspace } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true });
 * const { value: report } = await check(workspace, { checks: ["enforcer"] });
 * assert.deepEqual(report.findings.map(({ rule }) => rule), ["dependencyConvergence"]);
 * assert.ok(report.fails);
 * ```
 *
 * @throws {InputError} If a check that is named has nothing to run. Also if a POM is missing,
 * unless the workspace allows incomplete results.
 */
export async function check(
  workspace: Workspace,
  options: CheckOptions = {},
): Promise<Result<CheckReport>> {
  const chosen = underMaven(workspace, options.mavenVersion);
  const plan = await planChecks(chosen, options);
  const job = async (open: OpenWorkspace) => reportWithChanges(await runChecks(open, plan));
  return await onEveryJdk(chosen, job, verdictIn);
}

/** As `check`, but it does not read the files that are to be replaced. */
export async function checkOutcome(
  workspace: OpenWorkspace,
  options: CheckOptions,
): Promise<Result<CheckOutcome>> {
  const plan = await planChecks(workspace, options);
  const job = async (open: OpenWorkspace) => outcomeOf(await runChecks(open, plan));
  return await onEveryJdk(workspace, job, ({ report }) => verdictIn(report));
}

/** Which rules passed, and which plugins are left to Maven, may differ from one JDK to another. */
function verdictIn({ findings, notRun, fails }: Omit<CheckReport, "changes">) {
  return { findings, notRun, fails };
}
