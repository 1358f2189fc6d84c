import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import {
  explainedRuleOf,
  explanationsOf,
  type RuleExplanation,
} from "../../checks/explanations.ts";
import { explanationLines, summaryOf } from "./explanation.ts";
import {
  detailsOf,
  notRunIn,
  type Report,
  ruleIdOf,
  type SharedFinding,
  sharedFindings,
} from "./report.ts";
import { leftToMavenLine, nothingCheckedLine } from "./summary.ts";

/** A SARIF 2.1.0 log. */
export async function sarifLines(report: Report, missing: readonly string[]): Promise<string[]> {
  const reported = [...report.executions, ...report.findings];
  const ids = [...new Set(reported.map(ruleIdOf))];
  const fingerprintOf = fingerprinter();
  const results = sharedFindings(report.findings).map((finding) => ({
    ruleId: ruleIdOf(finding),
    ruleIndex: ids.indexOf(ruleIdOf(finding)),
    level: finding.severity,
    message: messageOf([finding.message, ...detailsOf(finding)].join("\n")),
    locations: [locationOf(finding.file, finding.line, finding.excerpt)],
    partialFingerprints: { "subject/v1": fingerprintOf(finding) },
    properties: { subject: finding.subject, modules: finding.modules },
  }));
  const notification = (level: string, text: string | undefined) =>
    text ? [{ level, message: messageOf(text) }] : [];
  const notifications = [
    ...notRunIn(report).map((rule) => ({
      level: report.strict || rule.incomplete ? "error" : "warning",
      message: messageOf(`${ruleIdOf(rule)} was not run: ${rule.reason}`),
      locations: rule.file ? [locationOf(rule.file, rule.line)] : [],
    })),
    ...missing.flatMap((problem) => notification("error", `Incomplete: ${problem}`)),
    ...notification(report.fails ? "error" : "warning", nothingCheckedLine(report)),
    ...notification("note", leftToMavenLine(report)),
  ];
  const explanations = await explanationsOf(reported.map(({ check }) => check));
  const rules = ids.map((id) =>
    ruleOf(id, explanations.find((one) => ruleIdOf(one) === explainedRuleOf(id)))
  );
  const run = {
    tool: { driver: { name: "pomtools", rules } },
    invocations: [{
      executionSuccessful: notifications.every(({ level }) => level !== "error"),
      toolExecutionNotifications: notifications,
    }],
    results,
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return [JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, null, 2)];
}

function ruleOf(id: string, explanation: RuleExplanation | undefined) {
  if (!explanation) return { id, shortDescription: messageOf(id.replace("/", ": ")) };
  const help = explanationLines(explanation).join("\n");
  return {
    id,
    shortDescription: messageOf(summaryOf(explanation)),
    fullDescription: messageOf(explanation.what),
    help: { ...messageOf(help), markdown: withDoubledBraces(help) },
  };
}

/** Code scanning takes results of one rule with one fingerprint for the same result. */
function fingerprinter(): (finding: SharedFinding) => string {
  const counts = new Map<string, number>();
  return (finding) => {
    const { module, subject, className } = finding;
    const text = `${module} ${subject}${className ? ` in ${className}` : ""}`;
    const key = `${ruleIdOf(finding)} ${text}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count > 1 ? `${text} (${count})` : text;
  };
}

/** In SARIF's plain text, `[text](address)` would be a link. */
function messageOf(text: string): { text: string } {
  return { text: withDoubledBraces(text.replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]")) };
}

/** In a message, `{0}` would be a placeholder (SARIF 2.1.0, 3.11.5). */
function withDoubledBraces(text: string): string {
  return text.replace(/[{}]/g, "$&$&");
}

function locationOf(file: string, startLine = 1, excerpt?: string) {
  const uri = isAbsolute(file)
    ? pathToFileURL(file).href
    : file.split(/[\\/]/).map(encodeURIComponent).join("/");
  const region = { startLine, snippet: excerpt ? { text: excerpt } : undefined };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}
