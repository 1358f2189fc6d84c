// Compares a run of `check` with Maven's checks: by verdict, by rule and by finding.
import { basename } from "node:path";
import type { CheckReport, Finding } from "../../mod.ts";
import { apiKey, forbiddenKey } from "../support/bytecode.ts";
import {
  artifactsIn,
  buildFailureIn,
  type Execution,
  executionsIn,
  forbiddenIn,
  MISMATCHES,
  NAMED_ARTIFACTS,
  pluginsLeftOutIn,
  rulesIn,
  undefinedIn,
} from "./check_logs.ts";
import type { Outcome } from "./maven.ts";
import { Tally } from "./tally.ts";

type Report = Pick<CheckReport, "findings" | "notRun" | "skipped" | "ran">;
type RuleOutcome = "skips" | "passes" | "warns" | "fails";
/** Of two executions of a rule in a module, the outcome that comes later here counts. */
const OUTCOMES: readonly RuleOutcome[] = ["skips", "passes", "warns", "fails"];

/** An enforcer rule, or another check as a whole, in a module. */
interface Rule {
  readonly check: string;
  readonly rule: string;
  readonly module: string;
}

/** Such as `enforcer/requireOS`, or `api`: Maven names no rules within the other checks. */
function idOf({ check, rule }: Pick<Rule, "check" | "rule">): string {
  return check === "enforcer" ? `${check}/${rule[0]!.toLowerCase()}${rule.slice(1)}` : check;
}

/** pomtools reports these rules once for the build, where Maven may repeat them in each module. */
const WHOLE_BUILD = new Set([
  "reactorModuleConvergence",
  "requireEnvironmentVariable",
  "requireJavaVendor",
  "requireJavaVersion",
  "requireMavenVersion",
  "requireNoRepositories",
  "requireOS",
  "requireProfileIdsExist",
]);

function keyOf(rule: Rule): string {
  return `${WHOLE_BUILD.has(rule.rule) ? "*" : rule.module} ${idOf(rule)}`;
}

const idIn = (key: string) => key.split(" ")[1]!;

function worstOf(outcomes: readonly (readonly [Rule, RuleOutcome])[]): Map<string, RuleOutcome> {
  const sorted = outcomes.toSorted(([, a], [, b]) => OUTCOMES.indexOf(a) - OUTCOMES.indexOf(b));
  return new Map(sorted.map(([rule, outcome]) => [keyOf(rule), outcome]));
}

function outcomesOf(execution: Execution): [Rule, RuleOutcome][] {
  const { check, module, failure, text } = execution;
  if (check !== "enforcer") {
    const isSkipped = /skip|Ignoring POM project|No classes found|does not exist/i.test(text);
    return [[{ check, module, rule: "" }, failure ? "fails" : isSkipped ? "skips" : "passes"]];
  }
  return rulesIn(execution).map(({ rule, passed, isWarning }) => [
    { check, module, rule },
    passed ? "passes" : failure && !isWarning ? "fails" : "warns",
  ]);
}

function findingsOf(execution: Execution): string[] {
  const { check, module, text } = execution;
  const within = (rule: string, names: readonly string[]) =>
    names.map((name) => `${keyOf({ check, module, rule })} ${name}`);
  if (check === "dep-mgt") return within("", artifactsIn(text, MISMATCHES));
  if (check === "forbidden") return within("", forbiddenIn(text));
  const missing = undefinedIn(text).map(({ file, key }) => `${file.replace(/\$.*/, "")} ${key}`);
  if (check === "api") return within("", missing);
  return rulesIn(execution).flatMap(({ rule, message }) => {
    const pattern = NAMED_ARTIFACTS.get(rule);
    return pattern ? within(rule, artifactsIn(message, pattern)) : [];
  });
}

/** A finding of ours in the plugin's terms; none if the plugin names no findings for its rule. */
function namesOf(finding: Finding, theirs: ReadonlySet<string>): string[] {
  const { check, rule, subject, file } = finding;
  const key = keyOf(finding);
  if (check === "api") return [`${key} ${basename(file).replace(/[.$].*/, "")} ${apiKey(finding)}`];
  if (check === "forbidden") return forbiddenKeys(finding, theirs, `${key} `);
  const isNamed = check === "dep-mgt" || (check === "enforcer" && NAMED_ARTIFACTS.has(rule));
  return isNamed ? [`${key} ${subject.split(":").slice(0, 2).join(":")}`] : [];
}

/** forbidden-apis gives no line for a declaration or a catch, so either form of a key will do. */
export function forbiddenKeys(
  finding: Finding,
  theirs: ReadonlySet<string>,
  prefix = "",
): string[] {
  const keys = [forbiddenKey(finding, finding.line), forbiddenKey(finding)]
    .map((key) => prefix + key);
  const shared = keys.filter((key) => theirs.has(key));
  return shared.length > 0 ? shared : [keys[0]!];
}

/** Why a run of `check --format json` has given no verdict; undefined if it has. */
export function refusalOf({ code, out, err }: Outcome): string | undefined {
  const [first] = out ? (JSON.parse(out) as Report).notRun : [];
  if (first) return `${idOf(first)} is not run: ${first.reason}`;
  return code > 1 || !out ? `exit code ${code}: ${err.trim().slice(0, 300)}` : undefined;
}

export class CheckComparison {
  readonly verdicts: Tally;
  readonly rules = new Tally("Rules with Maven's outcome in a module");
  readonly findings = new Tally("Findings that both sides name");
  /** How many of the compared builds Maven fails. */
  #failing = 0;
  readonly #pluginsLeftOut = new Set<string>();

  constructor(title: string) {
    this.verdicts = new Tally(title);
  }

  /**
   * @param log Maven's, under the extension in java/gates.
   * @param ours A run of `check --strict --format json`.
   * @param planted The rule that both sides have to fail, such as `enforcer/requireOS` or `api`.
   * @returns Whether the build was compared, and not left out.
   */
  add(name: string, log: string, ours: Outcome, planted?: string): boolean {
    const executions = executionsIn(log);
    const failure = executions.find((one) => one.failure)?.failure;
    const report: Report = ours.out
      ? JSON.parse(ours.out)
      : { findings: [], notRun: [], skipped: [], ran: [] };
    const broken = buildFailureIn(log);
    if (broken && !failure) {
      this.verdicts.leaveOut(`${name} [${broken}]`, "Maven cannot build it");
      return false;
    }
    if (executions.length === 0 && report.findings.length === 0) {
      this.verdicts.leaveOut(name, "Maven runs no check on it");
      return false;
    }
    const theirs = worstOf(executions.flatMap(outcomesOf));
    const found = worstOf(
      report.findings.map((one) => [one, one.severity === "error" ? "fails" : "warns"]),
    );
    for (const plugin of pluginsLeftOutIn(log)) this.#pluginsLeftOut.add(plugin);
    if (failure) this.#failing++;
    const failedByBoth = [...theirs.keys()]
      .filter((key) => theirs.get(key) === "fails" && found.get(key) === "fails").map(idIn);
    const difference = refusalOf(ours) ?? verdictDifference(ours, failure, failedByBoth, planted);
    const maven = failure?.replace(/\s+/g, " ").slice(0, 400) ?? "passes";
    this.verdicts.add(name, difference && `${difference}\n    Maven: ${maven}`);
    this.#compareRules(name, report, found, theirs);
    const named = new Set(executions.flatMap(findingsOf));
    this.findings.compareSets(name, report.findings.flatMap((one) => namesOf(one, named)), named);
    return true;
  }

  #compareRules(
    name: string,
    report: Report,
    found: ReadonlyMap<string, RuleOutcome>,
    theirs: ReadonlyMap<string, RuleOutcome>,
  ): void {
    const notRun = new Set(report.notRun.map(keyOf));
    const skipped = new Set(report.skipped.map(keyOf));
    const ran = new Set(report.ran.map((id) => {
      const [check = "", rule = ""] = id.split("/");
      return idOf({ check, rule });
    }));
    for (const key of new Set([...theirs.keys(), ...found.keys(), ...notRun])) {
      const their = theirs.get(key);
      if (their === "skips" && !found.has(key) && !notRun.has(key)) continue;
      const quiet = skipped.has(key) ? "skips" : ran.has(idIn(key)) ? "passes" : "has no such rule";
      let our = notRun.has(key) ? "does not run it" : found.get(key) ?? quiet;
      // Outside the enforcer a warning is not an outcome, and is compared as a finding.
      if (our === "warns" && their === "passes" && !key.includes("/")) our = "passes";
      const difference = `pomtools ${our}, Maven ${their ?? "does not name it"}`;
      this.rules.add(`${name} ${key}`, our === their ? undefined : difference);
    }
  }

  report(): void {
    this.verdicts.report(`Maven fails ${this.#failing}`);
    this.rules.report();
    if (this.findings.total > 0) this.findings.report();
    console.log(`Maven ran without goals of: ${[...this.#pluginsLeftOut].sort().join(", ")}`);
  }
}

/** To fail as Maven does is not enough: it has to be for the same rule in the same module. */
function verdictDifference(
  ours: Outcome,
  failure: string | undefined,
  failedByBoth: readonly string[],
  planted?: string,
): string | undefined {
  if (ours.ok !== !failure) return ours.ok ? "ONLY MAVEN FAILS" : "only pomtools fails";
  if (planted && !failedByBoth.includes(planted)) return `not both fail ${planted}`;
  return failure && failedByBoth.length === 0 ? "both fail, but not for the same rule" : undefined;
}
