import { planFixes } from "../checks/fixes.ts";
import type { FindingWithFixes } from "../checks/findings.ts";
import type { CheckReport } from "../report/findings/report.ts";
import { counted } from "../report/text.ts";
import { type Change, changesFrom, type Edit } from "../source/change.ts";
import { planChecks } from "./checking/inputs.ts";
import type { CheckOptions } from "./checking/options.ts";
import { type CheckOutcome, outcomeOf, reportWithChanges } from "./checking/outcome.ts";
import { type CheckRun, runChecks } from "./checking/run.ts";
import { withChanges } from "./with_changes.ts";
import { openedWorkspace, type OpenWorkspace, type Result, type Workspace } from "./workspace.ts";

/** What `fixFindings` could do, and what it could not. */
export interface FixReport {
  /** The edits of the POMs, for `writeChanges` or `withChanges`. */
  readonly changes: Change[];
  /** What `check` reports once the edits are applied. */
  readonly remaining: CheckReport;
  /** If some fixes were not safe, a sentence that says how many and why. */
  readonly declined?: string;
}

/** One round drops duplicates and the next pins; the rest are for what those two uncover. */
const MAX_ROUNDS = 5;
const MAX_REASONS = 3;

/**
 * Pins diverging dependencies in `dependencyManagement` and drops exact duplicates, in memory,
 * until nothing more can be fixed without changing a classpath under some profile. A finding that
 * the baseline suppresses is left alone.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { fixFindings, openWorkspace } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true });
 * const { value: { changes, remaining } } = await fixFindings(workspace);
 * assert.equal(changes.length, 1);
 * assert.deepEqual(remaining.findings, []);
 * ```
 *
 * @throws {InputError} As `check` does. With a POM missing, nothing is fixed.
 */
export async function fixFindings(
  workspace: Workspace,
  options: CheckOptions = {},
): Promise<Result<FixReport>> {
  const { changes, last, declined } = await fixInRounds(openedWorkspace(workspace), options);
  const result = reportWithChanges(last, true);
  return { ...result, value: { changes, remaining: result.value, declined } };
}

/** As `fixFindings`, for the command. A dry run reports the findings as they are before any fix. */
export async function fixOutcome(
  workspace: OpenWorkspace,
  options: CheckOptions,
  isDryRun: boolean,
): Promise<Result<CheckOutcome & Omit<FixReport, "remaining">>> {
  const { changes, first, last, declined } = await fixInRounds(workspace, options);
  const result = isDryRun ? outcomeOf(first) : outcomeOf(last, true);
  return { ...result, value: { ...result.value, changes, declined } };
}

async function fixInRounds(workspace: OpenWorkspace, options: CheckOptions) {
  const plan = await planChecks(workspace, options);
  const first = await runChecks(workspace, plan);
  const changes = new Map<string, Change>();
  let last = first;
  let objections: readonly string[] = [];
  // With a POM missing, nobody knows what Maven resolves, so no pin is safe.
  for (let round = 0; round < MAX_ROUNDS && last.missing.length === 0; round++) {
    const fixes = fixableIn(last).flatMap((found) => found.fixes);
    const { workspace: current } = last;
    const preview = async (edits: readonly Edit[]) =>
      openedWorkspace(await withChanges(current, changesFrom(edits))).session.poms.disk;
    const planned = await planFixes(fixes, last, preview);
    objections = planned.objections;
    const added = changesFrom(planned.edits);
    if (added.length === 0) break;
    for (const change of added) {
      changes.set(change.path, { ...changes.get(change.path) ?? change, after: change.after });
    }
    const changed = await withChanges(workspace, [...changes.values()]);
    last = await runChecks(openedWorkspace(changed), plan);
  }
  const left = fixableIn(last).length;
  const reasons = last.missing.length > 0 ? ["the check is incomplete"] : [...new Set(objections)];
  const reason = reasons.slice(0, MAX_REASONS).join("; ") || "their fixes did not settle them";
  const declined = left > 0 ? `Left ${counted(left, "finding")} for you: ${reason}.` : undefined;
  return { changes: [...changes.values()], first, last, declined };
}

function fixableIn({ found, baselined }: CheckRun): FindingWithFixes[] {
  const added = new Set(baselined.added);
  return found.filter(({ finding, fixes }) => fixes.length > 0 && added.has(finding));
}
