import type { RuleResult } from "../../checks/rule_result.ts";
import type { Change } from "../../source/change.ts";
import type { Finding } from "../../source/finding.ts";

/** One rule in one module. */
export interface ConfiguredRule {
  /** Such as `enforcer`. */
  readonly check: string;
  /** Such as `bannedDependencies`. */
  readonly rule: string;
  /** `groupId:artifactId`. */
  readonly module: string;
  /** Why the rule could not be run. */
  readonly reason?: string;
  /** Set if the reason is an input that is missing or bad, which makes the run incomplete. */
  readonly incomplete?: true;
  /** The file that configures the rule, if there is one. */
  readonly file?: string;
  /** The line in that file. */
  readonly line?: number;
}

/** What became of one rule in one module. */
export interface RuleOutcome extends ConfiguredRule {
  /** `skipped` is the user's choice, and `not run` is pomtools' inability. Neither is a pass. */
  readonly status: "ran" | "skipped" | "not run";
}

/** What `check` gives. The first seven fields are those of `pomtools check --format json`. */
export interface CheckReport {
  /** The violations that no baseline suppresses. */
  readonly findings: Finding[];
  /** The rules that could not be run, each with its `reason`. */
  readonly notRun: ConfiguredRule[];
  /** The rules that the configuration turns off. */
  readonly skipped: ConfiguredRule[];
  /** The rules that ran in some module, such as `enforcer/bannedDependencies`. */
  readonly ran: string[];
  /** What passed and is still worth reading, such as a policy's approvals. */
  readonly remarks: { readonly check: string; readonly module: string; readonly message: string }[];
  /** How many findings the baseline suppresses. */
  readonly baselined: number;
  /** The well-known checks that the build has and pomtools does not run, such as `Checkstyle`. */
  readonly leftToMaven: string[];
  /** Whether the command would fail: for an error, for what is missing, or because of `strict`. */
  readonly fails: boolean;
  /** Whether a rule that was not run counts as a failure. */
  readonly strict: boolean;
  /** How many entries of the baseline are no longer found. */
  readonly staleBaselineEntries: number;
  /** Every rule in every module, in the order of the run. */
  readonly executions: RuleOutcome[];
  /** The files that `updateBaseline`, `resultFiles` and `linksReport` ask for, for `writeChanges`. */
  readonly changes: Change[];
}

/** The part of a report that the formats print. */
export type Report = Omit<CheckReport, "changes">;

export function reportOf(
  results: readonly RuleResult[],
  run:
    & Pick<Report, "findings" | "strict" | "baselined" | "staleBaselineEntries" | "leftToMaven">
    & { readonly isComplete: boolean },
): Report {
  const { findings, strict, baselined, staleBaselineEntries, leftToMaven, isComplete } = run;
  const executions = results.map(({ check, rule, module, reason, missing, at, status }) => (
    {
      check,
      rule,
      module,
      reason,
      ...missing && { incomplete: true as const },
      file: at?.file,
      line: at?.line,
      status,
    }
  ));
  const withStatus = (wanted: RuleOutcome["status"]) =>
    executions.flatMap(({ status, ...rule }) => status === wanted ? rule : []);
  const notRun = withStatus("not run");
  const isUnproven = executions.length === 0 || notRun.length > 0;
  const hasError = findings.some(({ severity }) => severity === "error");
  return {
    findings,
    notRun,
    skipped: withStatus("skipped"),
    ran: [...new Set(executions.filter(({ status }) => status === "ran").map(ruleIdOf))],
    remarks: results.flatMap(({ check, module, remarks = [] }) =>
      remarks.map((message) => ({ check, module, message }))
    ),
    baselined,
    leftToMaven,
    fails: hasError || !isComplete || (strict && isUnproven),
    strict,
    staleBaselineEntries,
    executions,
  };
}

/** One problem on one line, which several modules may have. */
export interface SharedFinding extends Finding {
  readonly modules: readonly string[];
  /** The subjects of all the findings that share a cause. */
  readonly subjects: readonly string[];
}

export function ruleIdOf({ check, rule }: Pick<Finding, "check" | "rule">): string {
  return `${check}/${rule}`;
}

export function sharedFindings(findings: readonly Finding[]): SharedFinding[] {
  const keyOf = (one: Finding) =>
    [
      one.check,
      one.severity,
      ...one.cause ? [one.cause] : [one.rule, one.message, one.file, one.line],
    ].join("\n");
  return [...Map.groupBy(findings, keyOf).values()]
    .map((same) => ({
      ...same[0]!,
      modules: [...new Set(same.map(({ module }) => module))],
      subjects: [...new Set(same.map(({ subject }) => subject))],
    }));
}

/** The rules that were not run, each once, at the first of its modules. */
export function notRunIn({ executions }: Report): (RuleOutcome & { readonly modules: string[] })[] {
  const notRun = executions.filter(({ status }) => status === "not run");
  return [...Map.groupBy(notRun, (one) => `${ruleIdOf(one)} ${one.reason}`).values()]
    .map((same) => ({ ...same[0]!, modules: [...new Set(same.map(({ module }) => module))] }));
}

const MAX_LISTED = 4;

/** What follows a finding's message, a line each. */
export function detailsOf(finding: Finding & Partial<SharedFinding>): string[] {
  const {
    paths = [],
    uses = [],
    modules = [],
    subject,
    subjects = [subject],
    advice,
    message,
  } = finding;
  const rest = (all: readonly unknown[], where = "") =>
    all.length > MAX_LISTED ? [`and ${all.length - MAX_LISTED} more${where}`] : [];
  const inLine = (all: readonly string[]) => [...all.slice(0, MAX_LISTED), ...rest(all)].join(", ");
  const inLines = (
    label: string,
    all: readonly string[],
  ) => [
    ...all.slice(0, MAX_LISTED).map((one) => `${label}: ${one}`),
    ...rest(all, " in --format json"),
  ];
  const hasNames = subjects.length > 1 || (finding.cause && !message.includes(subject));
  return [
    ...hasNames ? [`names: ${inLine(subjects)}`] : [],
    ...inLines("also", uses.slice(1)),
    ...inLines("path", paths.map((path) => path.join(" > "))),
    ...modules.length > 1 ? [`modules: ${inLine(modules)}`] : [],
    ...advice ? [`help: ${advice}`] : [],
  ].map(oneLine);
}

/** Users' text cannot start a line of its own, or move a terminal's cursor. */
export function oneLine(text: string): string {
  return text.replace(/\s*[\p{Cc}\u2028\u2029]+\s*/gu, " ");
}
