import { formatLocation, type InputError } from "../../source/input_error.ts";
import { counted } from "../text.ts";
import {
  notRunIn,
  oneLine,
  type Report,
  ruleIdOf,
  type RuleOutcome,
  sharedFindings,
} from "./report.ts";

/**
 * What follows the findings on stderr: the rules that were not run, the totals, the baseline,
 * and what is left to Maven.
 *
 * @param options.verbose Whether to list the remarks too.
 * @param options.shown Gives a path as the reader is to see it.
 */
export function summaryLines(
  report: Report,
  { verbose, shown }: { readonly verbose?: boolean; shown(path: string): string },
): string[] {
  const lines = (verbose ? report.remarks : [])
    .map(({ module, message }) => oneLine(`${module}: ok: ${message}`));
  const { stopped = [], other = [] } = Object.groupBy(
    notRunIn(report),
    ({ incomplete }) => incomplete ? "stopped" : "other",
  );
  for (const rule of other) {
    const { file, line, modules, reason } = rule;
    const location = file ? formatLocation({ file: shown(file), line }) : "pomtools";
    const where = modules.length > 1 ? ` in ${modules.length} modules` : "";
    lines.push(oneLine(`${location}: not run: ${ruleIdOf(rule)}${where}: ${reason}`));
  }
  if (stopped.length > 0) {
    const ids = [...new Set(stopped.map(ruleIdOf))];
    lines.push(oneLine(`pomtools: not run: ${ids.join(", ")}: see the error above`));
  }
  lines.push(nothingCheckedLine(report) ?? totalsLine(report));
  if (report.baselined > 0) {
    lines.push(`The baseline suppresses ${counted(report.baselined, "finding")}.`);
  }
  if (report.staleBaselineEntries > 0) {
    const stale = counted(report.staleBaselineEntries, "finding");
    lines.push(`The baseline has ${stale} no longer found, which --write-baseline drops.`);
  }
  return lines.concat(leftToMavenLine(report) ?? []);
}

/** What was not checked, for a text report that is read without stderr beside it. */
export function endingLines(report: Report, missing: readonly InputError[]): string[] {
  const lines = [
    ...notRunIn(report).filter(({ incomplete }) => !incomplete)
      .map((rule) => `not run: ${ruleIdOf(rule)}: ${rule.reason}`),
    ...missing.map(({ problem }) => `error: Incomplete: ${problem}`),
    ...missing.length === 0 ? [nothingCheckedLine(report) ?? []].flat() : [],
  ];
  return [...new Set(lines.map(oneLine))];
}

/** Stands for the totals if no rule ran, since "0 errors" would read as a pass. */
export function nothingCheckedLine(report: Report): string | undefined {
  if (report.ran.length > 0 || report.findings.length > 0) return undefined;
  if (report.executions.length > 0) {
    return ["Nothing was checked.", ...rulesLeftOut(report)].join(" ");
  }
  return "Nothing was checked: the build runs no check that pomtools has. " +
    "--rules FILE runs one all the same.";
}

export function leftToMavenLine({ leftToMaven }: Report): string | undefined {
  return leftToMaven.length > 0 ? `Left to Maven: ${leftToMaven.join(", ")}.` : undefined;
}

function ruleCount({ executions }: Report, status: RuleOutcome["status"]): number {
  return new Set(executions.filter((execution) => execution.status === status).map(ruleIdOf)).size;
}

function rulesLeftOut(report: Report): string[] {
  return (["skipped", "not run"] as const).filter((status) => ruleCount(report, status) > 0)
    .map((status) => `${counted(ruleCount(report, status), "rule")} ${status}.`);
}

function totalsLine(report: Report): string {
  const { findings, executions } = report;
  const shared = sharedFindings(findings);
  const withSeverity = (severity: string) =>
    counted(shared.filter((finding) => finding.severity === severity).length, severity);
  const total = findings.length > shared.length ? ` (${findings.length} findings)` : "";
  const rules = counted(report.ran.length, "rule");
  const modules = counted(new Set(executions.map(({ module }) => module)).size, "module");
  const fixable = shared.filter((finding) => finding.fixable).length;
  return [
    `${withSeverity("error")} and ${withSeverity("warning")}${total} from ${rules} in ${modules}.`,
    ...rulesLeftOut(report),
    ...fixable > 0 ? [`--fix can try to fix ${fixable}.`] : [],
  ].join(" ");
}
