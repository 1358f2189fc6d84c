import { baselineLines } from "../../checks/baseline_file.ts";
import { type CheckReport, reportOf } from "../../report/findings/report.ts";
import type { Change } from "../../source/change.ts";
import type { Finding } from "../../source/finding.ts";
import { InputError } from "../../source/input_error.ts";
import { inputsOf, refuseOutside, replacesInput } from "../derived.ts";
import { activeModules } from "../projects.ts";
import type { Result } from "../workspace.ts";
import type { CheckRun } from "./run.ts";

/** A file that a run makes. It replaces whatever is at its path. */
export interface OutputFile {
  readonly path: string;
  readonly lines: readonly string[];
}

/** A report with the files to write, which have not been compared with the disk yet. */
export interface CheckOutcome {
  readonly report: Omit<CheckReport, "changes">;
  readonly resultFiles: readonly OutputFile[];
  readonly newBaseline?: OutputFile & { readonly size: number };
}

/** @param afterFixing Whether the fixes have been tried, so that what is left is not fixable. */
export function outcomeOf(run: CheckRun, afterFixing = false): Result<CheckOutcome> {
  const { plan: { options, baseline }, baselined, missing } = run;
  const entries = options.updateBaseline ? baselined.entries() : [];
  // An incomplete run would drop the entries that it could not find again.
  const newBaseline = baseline && options.updateBaseline && missing.length === 0
    ? { path: baseline.path, lines: baselineLines(entries), size: entries.length }
    : undefined;
  const findings = (newBaseline ? [] : baselined.added)
    .map((finding): Finding => afterFixing ? { ...finding, fixable: undefined } : finding)
    .map((finding): Finding => options.warnOnly ? { ...finding, severity: "warning" } : finding);
  const report = reportOf(run.results, {
    findings,
    strict: options.strict ?? false,
    leftToMaven: run.leftToMaven,
    isComplete: missing.length === 0,
    baselined: baselined.known.length,
    staleBaselineEntries: options.updateBaseline || missing.length > 0 ? 0 : baselined.stale.length,
  });
  return run.workspace.result({ report, resultFiles: resultFilesOf(run), newBaseline }, missing);
}

function resultFilesOf({ results, plan, workspace }: CheckRun): OutputFile[] {
  const outputsOf = (name: string) =>
    results.flatMap(({ check, output }) => check === name && output ? output : []);
  const linksReports = outputsOf("links");
  if (linksReports.length > 1) {
    throw new InputError("--write-report takes one module", { hint: "Choose it with -pl." });
  }
  const configured = plan.options.resultFiles ? outputsOf("duplicates") : [];
  if (configured.length > 0 && !plan.options.allowOutside) {
    const folders = [
      workspace.root.folder,
      ...activeModules(workspace).map(({ folder }) => folder),
    ];
    refuseOutside(configured.map(({ path }) => path), folders, workspace.host.realPath);
  }
  return [...configured, ...linksReports];
}

/** The report for a script, with the files to write as changes to what is there now. */
export function reportWithChanges(run: CheckRun, afterFixing = false): Result<CheckReport> {
  const result = outcomeOf(run, afterFixing);
  const { report, resultFiles, newBaseline } = result.value;
  refuseReplacingInputs(run, resultFiles);
  const { host, files } = run.workspace;
  const changes = [...resultFiles, ...newBaseline ? [newBaseline] : []]
    .map(({ path, lines }): Change => ({
      path: host.absolute(path),
      before: files.read(path),
      after: new TextEncoder().encode(`${lines.join("\n")}\n`),
    }));
  return { ...result, value: { ...report, changes } };
}

function refuseReplacingInputs(run: CheckRun, outputs: readonly OutputFile[]): void {
  if (outputs.length === 0) return;
  const { workspace, plan, projects } = run;
  const { realPath } = workspace.host;
  const { rulesFiles = [], policies = [], forbiddenSignatures = [], platforms = [] } = plan.options;
  const named = [rulesFiles, policies, forbiddenSignatures, platforms, plan.baseline?.path ?? []];
  const inputs = new Set([...inputsOf(workspace, projects), ...named.flat()].map(realPath));
  const clash = outputs.find(({ path }) => inputs.has(realPath(path)));
  if (clash) throw replacesInput(clash.path);
}
