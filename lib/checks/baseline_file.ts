import type { Finding } from "../source/finding.ts";
import { InputError } from "../source/input_error.ts";
import { readJson } from "../source/json.ts";
import type { Source } from "../source/source.ts";

/** Format 2 adds the optional fields of an entry, so a file of format 1 is read in the same way. */
const FORMAT_VERSION = 2;
const REMEDY = "Restore it, or delete it and run --write-baseline.";
const FIELDS = ["check", "rule", "module", "subject"] as const;
export const LISTS = ["classes", "artifacts", "scopes"] as const;

/** What a baseline knows of a finding. It has no line or message, so that both may change. */
export interface BaselineEntry extends Pick<Finding, typeof FIELDS[number]> {
  /** The classes that use the subject. */
  readonly classes?: readonly string[];
  /** The versions of the subject, or else the artifacts that hold or need the subject. */
  readonly artifacts?: readonly string[];
  /** The scopes of those artifacts, unless one has the widest, `compile`. */
  readonly scopes?: readonly string[];
  /** A file's checksum, or a repository's address. */
  readonly value?: string;
  /** Only for a warning, whose entry does not suppress an error. */
  readonly severity?: "warning";
}

export function entryOf(finding: Finding, value?: string): BaselineEntry {
  const { check, rule, module, subject, className, uses = [], paths = [], severity } = finding;
  // The compiler numbers anonymous and local classes anew when the source changes.
  const classes = [className ?? [], uses].flat().map((use) => use.replace(/([#\s]|\$\d).*/s, ""));
  const artifacts = paths.map((path) => path.at(-1)!.split(" ")[0]!)
    .filter((name) => name !== subject)
    .map((name) => name.startsWith(`${subject}:`) ? name : name.split(":", 2).join(":"));
  const scopes = paths.map((path) => / \((\w+)[,)]/.exec(path.at(-1)!)?.[1] ?? "compile");
  const listOf = (names: readonly string[]) =>
    names.length > 0 ? [...new Set(names)].sort() : undefined;
  return {
    check,
    rule,
    module,
    subject,
    classes: listOf(classes),
    artifacts: listOf(artifacts),
    scopes: scopes.includes("compile") ? undefined : listOf(scopes),
    value,
    severity: severity === "warning" ? severity : undefined,
  };
}

export function keyOf(entry: BaselineEntry): string {
  return JSON.stringify(entry, [...FIELDS, ...LISTS, "value", "severity"]);
}

export function readBaseline(source: Source): BaselineEntry[] {
  const errorAt = (
    problem: string,
    offset = 0,
    hint = REMEDY,
  ) => new InputError(problem, { at: source.locate(offset), hint });
  const { version, findings } = readJson(source, "baseline", REMEDY);
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw errorAt(
      `this baseline has format ${version}, which is newer than this pomtools`,
      0,
      "Update pomtools.",
    );
  }
  if ((version !== 1 && version !== FORMAT_VERSION) || !Array.isArray(findings)) {
    throw errorAt("this is not a baseline");
  }
  const bad = findings.findIndex(problemOf);
  if (bad < 0) return findings;
  const offset =
    [...source.text.matchAll(/[[,]\s*(?=\{)/g)].map((one) => one.index + one[0].length)[bad];
  throw errorAt(`finding ${bad + 1} of this baseline ${problemOf(findings[bad])}`, offset);
}

function problemOf(written: unknown): string | undefined {
  const entry: Readonly<Record<string, unknown>> = Object(written);
  const isText = (value: unknown) => typeof value === "string";
  if (!FIELDS.every((field) => isText(entry[field]))) return `needs ${FIELDS.join(", ")}`;
  const badList = LISTS.find((field) => {
    const list = entry[field] ?? [];
    return !Array.isArray(list) || !list.every(isText);
  });
  return badList && `needs a list of names as its ${badList}`;
}

/** Sorted, with an entry on each line, so that branches merge. */
export function baselineLines(entries: readonly BaselineEntry[]): string[] {
  const lines = entries.map(keyOf).sort().map((key, i, all) =>
    `    ${key}${i < all.length - 1 ? "," : ""}`
  );
  return ["{", `  "version": ${FORMAT_VERSION},`, '  "findings": [', ...lines, "  ]", "}"];
}
