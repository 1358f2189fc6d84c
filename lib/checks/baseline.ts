import type { Finding } from "../source/finding.ts";
import { type BaselineEntry, entryOf, keyOf, LISTS } from "./baseline_file.ts";
import type { FindingWithFixes } from "./findings.ts";
import type { RuleResult } from "./rule_result.ts";

export interface BaselineResult {
  /** The new findings, which the baseline does not have. */
  readonly added: Finding[];
  /** The findings that the baseline suppresses. */
  readonly known: Finding[];
  /** Entries whose rule ran on their module and no longer finds them. */
  readonly stale: BaselineEntry[];
  /** What a baseline that is written now holds: every finding, and the entries not looked for. */
  entries(): BaselineEntry[];
}

/** An entry suppresses one finding, so a second finding of the same kind is new. */
export function applyBaseline(
  found: readonly FindingWithFixes[],
  entries: readonly BaselineEntry[],
  results: readonly RuleResult[],
): BaselineResult {
  const matches = matchesOf(found, entries);
  const { added = [], known = [] } = Object.groupBy(
    found.map(({ finding }) => finding),
    (finding) => matches.has(finding) ? "known" : "added",
  );
  const used = new Set(matches.values());
  const checked = checkedRulesOf(results);
  const { stale = [], notChecked = [] } = Object.groupBy(
    entries.filter((entry) => !used.has(entry)),
    (entry) => checked.has(ruleKeyOf(entry)) ? "stale" : "notChecked",
  );
  const rewritten = ({ finding, value }: FindingWithFixes) =>
    entryOf({ ...finding, module: matches.get(finding)?.module ?? finding.module }, value);
  return { added, known, stale, entries: () => [...found.map(rewritten), ...notChecked] };
}

/** The entry that suppresses each finding. Closer fits go first, so that no entry is wasted. */
function matchesOf(
  found: readonly FindingWithFixes[],
  entries: readonly BaselineEntry[],
): Map<Finding, BaselineEntry> {
  const matches = new Map<Finding, BaselineEntry>();
  if (entries.length === 0) return matches;
  const subjectKeyOf = ({ check, rule, subject }: BaselineEntry) => `${check} ${rule} ${subject}`;
  const unused = Map.groupBy(entries, subjectKeyOf);
  for (const mustBeEqual of [true, false]) {
    for (const { finding, value, isAboutWholeBuild } of found) {
      if (matches.has(finding)) continue;
      const wanted = entryOf(finding, value);
      const candidates = unused.get(subjectKeyOf(wanted)) ?? [];
      // A finding about the whole build is reported in the first module, which -pl changes.
      const index = candidates.findIndex((entry) =>
        (isAboutWholeBuild || entry.module === wanted.module) && covers(entry, wanted) &&
        (!mustBeEqual || keyOf(entry) === keyOf(wanted))
      );
      if (index >= 0) matches.set(finding, candidates.splice(index, 1)[0]!);
    }
  }
  return matches;
}

/** Whether a finding has nothing beyond what an entry recorded. Format 1 recorded no details. */
function covers(entry: BaselineEntry, finding: BaselineEntry): boolean {
  const hasAll = (list: typeof LISTS[number]) =>
    !entry[list] || finding[list]?.every((name) => entry[list]!.includes(name));
  return LISTS.every(hasAll) && (entry.value ?? finding.value) === finding.value &&
    (entry.severity !== "warning" || finding.severity === "warning");
}

function ruleKeyOf({ check, rule, module }: Pick<Finding, "check" | "rule" | "module">): string {
  return `${check} ${rule} ${module}`;
}

/** The rules of which every execution in a module ran. */
function checkedRulesOf(results: readonly RuleResult[]): Set<string> {
  const { ran = [], other = [] } = Object.groupBy(
    results,
    ({ status }) => status === "ran" ? "ran" : "other",
  );
  const ruleKeysOf = (list: readonly RuleResult[]) =>
    new Set(
      list.flatMap((one) =>
        [one.rule, ...one.covers ?? []].map((rule) => ruleKeyOf({ ...one, rule }))
      ),
    );
  return ruleKeysOf(ran).difference(ruleKeysOf(other));
}
