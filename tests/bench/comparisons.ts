// Compares the output of pomtools with that of Maven, mostly as the conformance suites do.
import { type CheckReport, parse } from "../../mod.ts";
import { CheckComparison } from "../conformance/check_comparison.ts";
import { artifactsIn, NAMED_ARTIFACTS } from "../conformance/check_logs.ts";
import { canonical } from "../conformance/checks_suite.ts";
import { elementsById } from "../conformance/model_suite.ts";
import { printedDifference } from "../conformance/models.ts";
import { Tally } from "../conformance/tally.ts";
import type { MavenJob, Output } from "./job.ts";

/** Compares the values that two maps have under each key. */
function compareEach<T>(
  title: string,
  ours: ReadonlyMap<string, T>,
  theirs: ReadonlyMap<string, T>,
  compare: (tally: Tally, key: string, our: T, their: T) => void,
): Tally[] {
  const tally = new Tally(title);
  for (const key of new Set([...theirs.keys(), ...ours.keys()])) {
    if (!ours.has(key)) tally.add(key, "only theirs");
    else if (!theirs.has(key)) tally.add(key, "only ours");
    else compare(tally, key, ours.get(key)!, theirs.get(key)!);
  }
  return [tally];
}

/** @param contentOf What has to be the same in a file of both sides. */
export function sameFiles(
  contentOf: (bytes: Uint8Array, path: string) => unknown,
): MavenJob["compare"] {
  return (ours, theirs) =>
    compareEach(
      "Files",
      ours.files,
      theirs.files,
      (tally, path, our, their) =>
        tally.compare(path, contentOf(our, path), contentOf(their, path)),
    );
}

export function sameText(ours: Output, theirs: Output): Tally[] {
  const tally = new Tally("Outputs");
  tally.compare("the output", ours.out.trim(), theirs.out.trim());
  return [tally];
}

export function sameEffectivePoms(ours: Output, theirs: Output): Tally[] {
  const printed = /<\?xml[^]*<\/projects?>/.exec(theirs.out)?.[0] ?? "";
  return compareEach(
    "Effective models",
    elementsById(ours.out),
    elementsById(printed),
    (tally, id, our, their) => tally.add(id, printedDifference(our, their)),
  );
}

export function sameFlattenedPoms(ours: Output, theirs: Output): Tally[] {
  return compareEach(
    "Flattened POMs",
    ours.files,
    theirs.files,
    (tally, path, our, their) =>
      tally.add(path, printedDifference(parse(our, path).root, parse(their, path).root)),
  );
}

export function sameTrees(ours: Output, theirs: Output): Tally[] {
  const byRoot = (text: string) =>
    new Map(text.trim().split(/\n(?=\w)/).map((tree) => [tree.split("\n")[0]!, tree.trim()]));
  const logged = goalsIn(theirs.out).flatMap(({ text }) =>
    text.match(/(?<=^\[INFO\] )(?:[\w.-]+:[\w.-]+:\S+|[| ]*[+\\]- .*)$/gm) ?? []
  );
  return compareEach(
    "Trees",
    byRoot(ours.out),
    byRoot(logged.join("\n")),
    (tally, root, our, their) => tally.compare(root, our, their),
  );
}

/** What each goal has logged, with its plugin's prefix and its module. */
function goalsIn(log: string): { plugin: string; module: string; text: string }[] {
  return log.split(/^(?=\[INFO\] -+< \S+ >-+$)/m).slice(1).flatMap((build) => {
    const module = /< (\S+) >/.exec(build)![1]!;
    return build.split(/^\[INFO\] --- /m).slice(1)
      .map((text) => ({ plugin: text.split(":")[0]!, module, text }));
  });
}

const CHECKS: Readonly<Record<string, string>> = {
  "enforcer": "enforcer",
  "duplicate-finder": "duplicates",
  "missinglink": "links",
  "forbiddenapis": "forbidden",
  "animal-sniffer": "api",
};

/** For goals that are set to warn, so that none of them fails. */
export const SAME_CHECKS = {
  ourFlags: ["--strict", "--format=json"],
  compare(ours: Output, theirs: Output): Tally[] {
    // The marks of the extension in java/gates, which the timed Maven runs without.
    const marked = goalsIn(theirs.out).map(({ plugin, module, text }) => {
      const end = JSON.stringify({ check: CHECKS[plugin], module, failure: "" });
      return `[CHECK BEGINS]${text}\n[CHECK ENDS] ${end}`;
    });
    const comparison = new CheckComparison("Verdicts");
    comparison.add("the build", [...marked, "BUILD SUCCESS"].join("\n"), {
      ...ours,
      out: JSON.stringify(splitFindings(ours, theirs).report),
    });
    const resultFiles = sameFiles((bytes) => canonical(parse(bytes).root))(ours, theirs);
    return [
      comparison.verdicts,
      comparison.rules,
      ...[comparison.findings, ...resultFiles].filter(({ total }) => total > 0),
    ];
  },
  remark(ours: Output, theirs: Output): string {
    const { extras } = splitFindings(ours, theirs);
    return [extras > 0 && `but ${extras} more convergence findings`, linksRemark(ours, theirs)]
      .filter(Boolean).join("; ");
  },
};

/**
 * pomtools looks on below an artifact that does not converge, where the enforcer stops. In a module
 * in which both fail the rule, its further findings are counted and not compared.
 */
function splitFindings(ours: Output, theirs: Output): { report: CheckReport; extras: number } {
  const rule = "dependencyConvergence";
  const named = new Map(
    goalsIn(theirs.out).filter(({ plugin }) => plugin === "enforcer")
      .map(({ module, text }) => [module, artifactsIn(text, NAMED_ARTIFACTS.get(rule)!)]),
  );
  const report = JSON.parse(ours.out) as CheckReport;
  const findings = report.findings.filter((finding) => {
    const their = named.get(finding.module) ?? [];
    return finding.rule !== rule || their.length === 0 || their.includes(finding.subject);
  });
  return { report: { ...report, findings }, extras: report.findings.length - findings.length };
}

/** `links` follows methods where missinglink follows whole classes, so their findings differ. */
function linksRemark(ours: Output, theirs: Output): string {
  if (!goalsIn(theirs.out).some(({ plugin }) => plugin === "missinglink")) return "";
  const { findings } = JSON.parse(ours.out) as CheckReport;
  const our = new Set(
    findings.filter(({ rule }) => /^missing-(class|supertype)$/.test(rule))
      .map(({ subject }) => subject),
  );
  const their = new Set(theirs.out.match(/(?<=Problem: Class not found: )\S+/g));
  return `but \`links\` names ${our.size} missing classes and missinglink ${their.size}, ` +
    `${our.intersection(their).size} of them the same`;
}
