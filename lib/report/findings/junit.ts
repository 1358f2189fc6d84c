import { attributeText, XML_DECLARATION } from "../../model/write.ts";
import type { Finding } from "../../source/finding.ts";
import { escapeText } from "../../xml/escape.ts";
import { detailsOf, type Report, ruleIdOf, type RuleOutcome } from "./report.ts";
import { nothingCheckedLine } from "./summary.ts";

interface Case {
  readonly module: string;
  readonly name: string;
  readonly outcome?: "failure" | "error" | "skipped";
  readonly body: string;
}

/**
 * A suite for each module, and a case for each rule. Warnings are a case's output. What is missing
 * is a case in error, in a suite of its own, and so is each rule that needed it.
 */
export function junitLines(report: Report, missing: readonly string[]): string[] {
  const { findings, executions, strict } = report;
  const keyOf = (one: Finding | RuleOutcome) => `${one.module} ${ruleIdOf(one)}`;
  const found = Map.groupBy(findings, keyOf);
  const executed = Map.groupBy(executions, keyOf);
  const cases = [...new Set([...executed.keys(), ...found.keys()])]
    .map((key) => caseOf(found.get(key) ?? [], executed.get(key) ?? [], strict));
  if (missing.length > 0) cases.push(incompleteCase(missing));
  if (cases.length === 0) cases.push(nothingCheckedCase(report));
  const lines = [
    XML_DECLARATION,
    `<testsuites${totals("pomtools check", cases)}>`,
    ...[...Map.groupBy(cases, ({ module }) => module)].flatMap(([module, own]) => [
      `  <testsuite${totals(module, own)}>`,
      ...own.map(({ name, body }) =>
        `    <testcase${attributeText({ classname: module, name })}${
          body ? `>${body}</testcase>` : "/>"
        }`
      ),
      "  </testsuite>",
    ]),
    "</testsuites>",
  ];
  // XML cannot hold control characters or lone surrogates, and the names in a class file can.
  return lines.map((line) => line.toWellFormed().replace(/[^\t\n\r -\uFFFD]/g, "\uFFFD"));
}

function incompleteCase(missing: readonly string[]): Case {
  const attributes = attributeText({ message: `Incomplete: ${missing[0]}` });
  const body = `<error${attributes}>${escapeText(missing.join("\n"))}</error>`;
  return { module: "pomtools", name: "complete", outcome: "error", body };
}

/** A report with no case at all would be shown as a pass. */
function nothingCheckedCase(report: Report): Case {
  const outcome = report.strict ? "failure" : "skipped";
  const body = `<${outcome}${attributeText({ message: nothingCheckedLine(report)! })}/>`;
  return { module: "pomtools", name: "configured", outcome, body };
}

function caseOf(
  findings: readonly Finding[],
  executions: readonly RuleOutcome[],
  strict: boolean,
): Case {
  const first = findings[0] ?? executions[0]!;
  const names = { module: first.module, name: ruleIdOf(first) };
  const text = escapeText(
    findings.flatMap((one) => [
      `${one.file}:${one.line}: ${one.severity}: ${one.message}`,
      ...detailsOf(one).map((detail) => `  ${detail}`),
    ]).join("\n"),
  );
  const error = findings.find(({ severity }) => severity === "error");
  const missed = executions.find(({ incomplete }) => incomplete) ??
    executions.find(({ status }) => status === "not run") ??
    (executions.some(({ status }) => status === "ran") ? undefined : executions[0]);
  const message = error?.message ?? (missed?.reason ? `Not run: ${missed.reason}` : "Skipped");
  const attributes = attributeText({ message });
  if (error || missed?.incomplete || (strict && missed?.reason)) {
    const outcome = !error && missed?.incomplete ? "error" : "failure";
    return { ...names, outcome, body: `<${outcome}${attributes}>${text}</${outcome}>` };
  }
  const output = text && `<system-out>${text}</system-out>`;
  if (!missed) return { ...names, body: output };
  return { ...names, outcome: "skipped", body: `<skipped${attributes}/>${output}` };
}

function totals(name: string, cases: readonly Case[]): string {
  const count = (outcome: string) => String(cases.filter((one) => one.outcome === outcome).length);
  return attributeText({
    name,
    tests: String(cases.length),
    failures: count("failure"),
    errors: count("error"),
    skipped: count("skipped"),
  });
}
