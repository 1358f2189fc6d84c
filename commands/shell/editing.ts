import { join, sep } from "node:path";
import { derivedFiles } from "../../lib/host/derived_files.ts";
import { absolute, DISK, workingFolder } from "../../lib/host/disk.ts";
import { workTreeOf } from "../../lib/host/work_tree.ts";
import { writeOut } from "../../lib/host/terminal.ts";
import { linesIn } from "../../lib/report/printable.ts";
import { counted } from "../../lib/report/text.ts";
import type { Change, Removal } from "../../lib/source/change.ts";
import { foldersAbove } from "../../lib/source/files.ts";
import type { InputError } from "../../lib/source/input_error.ts";
import { portablePath } from "../../lib/source/paths.ts";
import { failIfIncomplete } from "../../lib/workspace/workspace.ts";
import type { Flags, Values } from "./command.ts";
import { FORMAT_FLAG, note, print, printError, shown } from "./output.ts";

export const EDIT_FLAGS = {
  "dry-run": { help: "Write nothing; print a diff that `git apply` accepts" },
  ...FORMAT_FLAG,
} as const satisfies Flags;

/** What an edit has to say besides the files that it changed. */
export interface EditReport {
  readonly lines?: readonly string[];
  readonly json?: object;
  /** What the edit needed and could not have. It fails the run, as in `printResult`. */
  readonly missing?: readonly InputError[];
}

/** Writes the changes and reports them, or prints them as a diff. */
export async function finishEdit(
  changes: readonly (Change | Removal)[],
  flags: Values<typeof EDIT_FLAGS> & { readonly file?: string },
  report: EditReport = {},
): Promise<void> {
  const asJson = flags.format === "json";
  const done = await writeOrDiff(changes, flags, asJson, report.lines);
  const { missing = [] } = report;
  const json = () => ({ ...report.json, ...done });
  if (asJson) print(await linesIn("json", { json }, missing.map(({ problem }) => problem)));
  failIfIncomplete(missing);
}

/**
 * Writes the changes, or with `--dry-run` makes their diff.
 *
 * @param quiet Whether the caller prints the result, rather than this.
 * @param lines Printed once the changes are written.
 */
export async function writeOrDiff(
  changes: readonly (Change | Removal)[],
  flags: { readonly "dry-run"?: boolean; readonly file?: string },
  quiet: boolean,
  lines: readonly string[] = [],
): Promise<{ files: string[]; diff?: string }> {
  const diff = flags["dry-run"] ? await diffOf(changes, flags.file) : undefined;
  if (!diff) await write(changes, flags.file ?? ".");
  if (!quiet) {
    if (diff) writeOut(diff);
    else print(lines);
    const [verb, past] = changes.some(({ after }) => after)
      ? ["change", "Changed"]
      : ["delete", "Deleted"];
    const count = counted(changes.length, "file");
    note(
      changes.length === 0 ? "Nothing to change." : `${diff ? `Would ${verb}` : past} ${count}.`,
    );
  }
  const files = changes.map(({ path }) => shown(path));
  return { files, diff: diff && new TextDecoder().decode(diff) };
}

/**
 * The diff's paths are relative to the top of the git work tree, or else to the working or the
 * project folder.
 */
export async function diffOf(
  changes: readonly (Change | Removal)[],
  root = "pom.xml",
): Promise<Uint8Array> {
  const { diffBytes } = await import("../../lib/report/diff.ts");
  const real = changes.map((change) => ({ ...change, path: DISK.identity(change.path) }));
  const first = real[0]?.path ?? "";
  const candidates = [
    workTreeOf(first),
    DISK.identity(workingFolder()),
    ...foldersAbove(join(DISK.identity(absolute(root)), "pom.xml")),
    ...foldersAbove(first),
  ];
  const base = candidates.find((folder) =>
    folder && real.every(({ path }) => path.startsWith(join(folder, sep)))
  );
  return diffBytes(real, (path) => portablePath(base!, path));
}

export const OUTPUT_FLAG = {
  output: { value: "FILE", help: "Write to this file instead of stdout" },
} as const satisfies Flags;

export const OUTSIDE_FLAG = {
  "allow-outside": { help: "Let a POM place files outside its project" },
} as const satisfies Flags;

/** @param rewrites Files that the run has read and is meant to replace. */
export async function printOrWrite(
  lines: readonly string[],
  path: string | undefined,
  rewrites: readonly string[] = [],
): Promise<void> {
  if (!path) return print(lines);
  const after = new TextEncoder().encode(`${lines.join("\n")}\n`);
  await write(derivedFiles([{ path, after }], rewrites));
}

/** Writes all the changes, or after a failure or Ctrl-C none. */
export async function write(changes: readonly (Change | Removal)[], root?: string): Promise<void> {
  if (changes.length === 0) return;
  const { deferringSignals } = await import("../../lib/host/signals.ts");
  const { applyChanges } = await import("../../lib/host/write_changes.ts");
  await deferringSignals((checkpoint) => applyChanges(changes, { checkpoint, root }), printError);
}
