import { detailsOf, notRunIn, type Report, ruleIdOf, sharedFindings } from "./report.ts";
import { leftToMavenLine, nothingCheckedLine } from "./summary.ts";

/** Workflow commands, which GitHub Actions shows as annotations. */
export function githubLines(report: Report, missing: readonly string[]): string[] {
  const aboutRun = (level: string, text: string | undefined) =>
    text ? [annotation(level, { title: "pomtools check" }, text)] : [];
  return [
    ...sharedFindings(report.findings).map((finding) =>
      annotation(
        finding.severity,
        { file: finding.file, line: finding.line, title: ruleIdOf(finding) },
        [finding.message, ...detailsOf(finding)].join("\n"),
      )
    ),
    ...notRunIn(report).map((rule) =>
      annotation(
        report.strict || rule.incomplete ? "error" : "notice",
        { file: rule.file, line: rule.line, title: ruleIdOf(rule) },
        `Not run: ${rule.reason}`,
      )
    ),
    ...missing.flatMap((problem) => aboutRun("error", `Incomplete: ${problem}`)),
    ...aboutRun(report.fails ? "error" : "warning", nothingCheckedLine(report)),
    ...aboutRun("notice", leftToMavenLine(report)),
  ];
}

function annotation(
  level: string,
  properties: Readonly<Record<string, string | number | undefined>>,
  text: string,
): string {
  const written = Object.entries(properties).filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`);
  return `::${level} ${written.join(",")}::${text.replace(/[%\r\n]/g, encodeURIComponent)}`;
}
