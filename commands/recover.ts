import { type InterruptedEdit, type Recovery, runRecovery } from "../lib/host/recover.ts";
import { writeOut } from "../lib/host/terminal.ts";
import { counted } from "../lib/report/text.ts";
import { InputError } from "../lib/source/input_error.ts";
import { command } from "./shell/command.ts";
import { diffOf, EDIT_FLAGS } from "./shell/editing.ts";
import { note, print, printJson, shown, withShownFile } from "./shell/output.ts";
import { TREE_FLAGS } from "./shell/tree_flags.ts";

const ACTIONS = ["finish", "undo", "discard"] as const;
const PAST_TENSE = { finish: "Finished", undo: "Undid", discard: "Discarded" };
const NOTHING = "No edit is unfinished.";

export default command({
  operands: "",
  arity: [0, 0],
  about:
    "Lists the files of an edit whose process was killed, and exits with 1 if they are half\n" +
    "edited. --finish and --undo change nothing if you have changed or reverted one since.",
  examples: ["", "--undo", "--finish --dry-run"],
  flags: {
    finish: { help: "Write the files that the edit had not reached" },
    undo: { help: "Restore the files that it had written" },
    discard: { help: "Leave the files as they are, and delete the journal and temporary files" },
    ...EDIT_FLAGS,
    file: TREE_FLAGS.file,
    offline: TREE_FLAGS.offline,
    "no-cache": { ...TREE_FLAGS["no-cache"], unlisted: true },
  },
  async run(flags) {
    const { "dry-run": dryRun, file: root = "." } = flags;
    const [action, another] = ACTIONS.filter((name) => flags[name]);
    if (another) throw new InputError("--finish, --undo and --discard do not go together");
    const recovery = await runRecovery(root, { action, dryRun, deferSignals: true });
    const { edits, changes } = recovery;
    const diff = action && dryRun ? await diffOf(changes, root) : undefined;
    if (flags.format === "json") printJson(recoveryJson(recovery, diff));
    else if (!action) printEdits(edits);
    else {
      if (diff) writeOut(diff);
      else print(changes.map(({ path }) => shown(path)));
      const verb = dryRun ? "Would change" : `${PAST_TENSE[action]} the edit. Changed`;
      note(edits.length === 0 ? NOTHING : `${verb} ${counted(changes.length, "file")}.`);
    }
    return !action && edits.some(({ unfinished }) => unfinished) ? 1 : 0;
  },
});

function printEdits(edits: readonly InterruptedEdit[]): void {
  const files = edits.flatMap((edit) => edit.files);
  print(files.map(({ file, state }) => `${state.padEnd(8)}  ${shown(file)}`));
  note(edits.length === 0 ? NOTHING : adviceFor(edits.filter(({ unfinished }) => unfinished)));
}

function adviceFor(unfinished: readonly InterruptedEdit[]): string {
  if (unfinished.length === 0) {
    return "The files are not half edited. --discard, or the next edit, deletes what is left over.";
  }
  const states = unfinished.flatMap(({ files }) => files).map(({ state }) => state);
  return states.includes("changed") || states.includes("reverted")
    ? "Files have been changed or reverted since. Put them right, then pass --discard."
    : "The edit is unfinished. Pass --finish or --undo.";
}

function recoveryJson({ edits, changes }: Recovery, diff: Uint8Array | undefined) {
  return {
    edits: edits.map(({ journal, unfinished, files }) => (
      { journal: shown(journal), unfinished, files: files.map(withShownFile) }
    )),
    files: changes.map(({ path }) => shown(path)),
    diff: diff && new TextDecoder().decode(diff),
  };
}
