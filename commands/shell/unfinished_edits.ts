import {
  recoverEdits,
  sideBeforeEditing,
  unfinishedEditWarnings,
} from "../../lib/host/recovery.ts";
import { describeEdit } from "../../lib/host/unfinished_edit.ts";
import type { CommandLine } from "./command_line.ts";
import { note, warn } from "./output.ts";

/** An edit must not start from half-edited files. Any other run only reports them. */
export async function dealWithUnfinishedEdits({ command, values }: CommandLine): Promise<void> {
  const root = String(values.file ?? ".");
  const edits = command.editsInPlace ? command.editsInPlace(values) : "dry-run" in command.flags;
  if (!edits || values["dry-run"]) return warn(await unfinishedEditWarnings(root));
  let waits = 0;
  const waiting = () => {
    if (waits++ === 0) note("Waiting for another edit of these files to end.");
  };
  const recovered = await recoverEdits(root, sideBeforeEditing, { waiting, deferSignals: true });
  warn(
    recovered.filter(({ written }) => written.length > 0)
      .map(({ edit }) => ({ message: `${describeEdit(edit)}, and has now been undone` })),
  );
}
