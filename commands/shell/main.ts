import { dirname } from "node:path";
import { absolute, DISK } from "../../lib/host/disk.ts";
import { recoverEdits } from "../../lib/host/journal.ts";
import { isPermissionError } from "../../lib/host/terminal.ts";
import { InputError } from "../../lib/source/input_error.ts";
import { suggest } from "../../lib/source/suggest.ts";
import { COMMON_FLAGS, parseArguments } from "./arguments.ts";
import type { Status } from "./command.ts";
import { helpFor, overview } from "./help.ts";
import { translateOldCommandLine } from "./old_command_lines.ts";
import { note, print, printError, warn } from "./output.ts";
import { COMMANDS } from "./table.ts";

/** As in deno.json, which a packed tarball does not have. */
const VERSION = "0.1.0";

/** Runs a command line and gives its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    printError(explained(error));
    if (args.includes("--debug")) note((error as Error).stack ?? "");
    return 2;
  }
}

async function dispatch(args: readonly string[]): Promise<Status> {
  const [first] = args;
  if (first === "help" && args[1]) return dispatch([args[1], "--help"]);
  if (first === undefined) {
    note(overview().join("\n"));
    throw new InputError("no command was given");
  }
  // As with mvn, flags may come before the command.
  const name = first.startsWith("-") ? args.find((arg) => COMMANDS.has(arg)) : first;
  const entry = COMMANDS.get(name ?? "");
  if (name === undefined || !entry) return await withoutCommand(args);

  const command = (await entry.load()).default;
  const rest = args.toSpliced(args.indexOf(name), 1);
  const { values, operands } = parseArguments(rest, { ...command.flags, ...COMMON_FLAGS }, name);
  if (values.help) return print(helpFor(name, command)), 0;
  const [least, most] = command.arity;
  if (operands.length < least || operands.length > most) {
    const problem = operands.length < least
      ? `${name} needs ${command.operands}`
      : `${name} has no use for "${operands[most]}"`;
    throw new InputError(problem, { hint: `Example: pomtools ${name} ${command.examples[0]}` });
  }
  if ("file" in command.flags) endInterruptedEdits(absolute(String(values.file ?? ".")));
  return await command.run(values, operands);
}

function withoutCommand(args: readonly string[]): Status | Promise<Status> {
  const first = args[0]!;
  if (["help", "--help", "-h"].includes(first)) return print(overview()), 0;
  if (["--version", "-V"].includes(first)) return print([`pomtools ${VERSION}`]), 0;
  const nearest = suggest(first, [...COMMANDS.keys(), "--help", "--version"]);
  const translated = nearest && /^[a-z]/.test(first) ? undefined : translateOldCommandLine(args);
  if (translated) return dispatch(translated);
  throw new InputError(`"${first}" is not a command`, {
    hint: nearest ?? "`pomtools --help` lists the commands.",
  });
}

function endInterruptedEdits(root: string): void {
  warn(
    recoverEdits(DISK.kind(root) === "folder" ? root : dirname(root)).map((message) => ({
      message,
    })),
  );
}

function explained(error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (isPermissionError(error)) return new InputError(error.message);
  return new InputError(`internal error: ${(error as Error).message}`, {
    hint: "This is a bug in pomtools. Please report it with what --debug prints.",
  });
}
