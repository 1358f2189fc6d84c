import type { Printable } from "../printable.ts";
import type { Report } from "./report.ts";
import { type Paint, textLines } from "./text.ts";

/** The formats of a check's report. */
export type ReportFormat = "text" | "json" | "sarif" | "github" | "junit";

/** How a report is to be printed. */
export interface Appearance {
  /** Gives a path as the reader is to see it. */
  shown(path: string): string;
  /** Gives a path from the top of the git repository, if there is one. */
  inRepository(path: string): string | undefined;
  readonly paint?: Paint;
}

/** A report in each of its formats. Only the format that is used gets loaded. */
export function printableReport(
  report: Report,
  { shown, inRepository, paint }: Appearance,
): Required<Pick<Printable, ReportFormat>> {
  const forPeople = () => withPaths(report, shown);
  const forGitHub = () => withPaths(report, (path) => inRepository(path) ?? shown(path));
  return {
    text: () => textLines(forPeople().findings, paint),
    json() {
      const { findings, notRun, skipped, ran, remarks, baselined, leftToMaven } = forPeople();
      return { findings, notRun, skipped, ran, remarks, baselined, leftToMaven };
    },
    sarif: async (missing) => (await import("./sarif.ts")).sarifLines(forGitHub(), missing),
    github: async (missing) => (await import("./github.ts")).githubLines(forGitHub(), missing),
    junit: async (missing) => (await import("./junit.ts")).junitLines(forPeople(), missing),
  };
}

function withPaths(report: Report, pathOf: (path: string) => string): Report {
  const paths = new Map<string, string>();
  const withPath = <T extends { readonly file?: string }>(item: T): T => ({
    ...item,
    file: item.file && paths.getOrInsertComputed(item.file, pathOf),
  });
  return {
    ...report,
    findings: report.findings.map(withPath),
    notRun: report.notRun.map(withPath),
    skipped: report.skipped.map(withPath),
    executions: report.executions.map(withPath),
  };
}
