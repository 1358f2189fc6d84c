import { startReadLog } from "../../lib/host/read_log.ts";
import { clearProgress, isPermissionError } from "../../lib/host/terminal.ts";
import { InputError } from "../../lib/source/input_error.ts";
import { unlessBroken } from "../../lib/source/input_errors.ts";
import type { Status } from "./command.ts";
import { type CommandLine, readCommandLine } from "./command_line.ts";
import { note, noteEvenIfQuiet, print, printError, setQuiet } from "./output.ts";
import { COMMANDS } from "./table.ts";

/** As in deno.json, which a packed tarball does not have. */
const VERSION = "0.1.0";

const help = () => import("./help.ts");

/** Runs a command line and gives its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  let debug: boolean | undefined;
  let settingsFiles: string[] = [];
  try {
    if (args.length === 0) {
      note((await help()).overview().join("\n"));
      throw new InputError("no command was given");
    }
    await refuseMavenGoals(args);
    const line = await readCommandLine(args);
    if (typeof line === "string") {
      print(line === "overview" ? (await help()).overview() : [`pomtools ${VERSION}`]);
      return 0;
    }
    const { values } = line;
    settingsFiles = [values.settings, values["global-settings"]].filter(Boolean).map(String);
    debug = Boolean(values.debug || values.errors);
    setQuiet(values);
    if (values.help || values.version) {
      print(
        values.help ? (await help()).helpFor(line.name, line.command) : [`pomtools ${VERSION}`],
      );
      return 0;
    }
    // Loaded only now, so that the help and the version start fast.
    const { withStandingOptions } = await import("./standing_options.ts");
    const whole = unlessBroken(
      // doctor reads those options again, and reports what is wrong with them.
      line.name === "doctor" ? () => {} : undefined,
      () => "file" in line.command.flags ? withStandingOptions(line) : line,
    ) ?? line;
    debug = Boolean(whole.values.debug || whole.values.errors);
    if (whole.values["show-version"]) noteEvenIfQuiet(`pomtools ${VERSION}`);
    return endedAsAsked(await run(whole), whole);
  } catch (error) {
    const problem = explained(error);
    printError(problem);
    const { isAboutSetUp } = await import("../../lib/host/doctor/setup_errors.ts");
    if (isAboutSetUp(problem, settingsFiles)) {
      noteEvenIfQuiet("  `pomtools doctor`, with the same options, shows the set-up and tries it.");
    }
    // After a crash before the flags are known, nobody could ask for the trace.
    if (debug ?? !(error instanceof InputError)) noteEvenIfQuiet((error as Error).stack ?? "");
    return 2;
  } finally {
    clearProgress();
  }
}

async function refuseMavenGoals(args: readonly string[]): Promise<void> {
  if (COMMANDS.has(args[0]!) || args.every((arg) => arg.startsWith("-"))) return;
  const error = (await import("./maven_goals.ts")).mavenGoalError(args);
  if (error) throw error;
}

async function run(typed: CommandLine): Promise<Status> {
  const parameters = typed.values.define ? await import("./typed_parameters.ts") : undefined;
  const line = parameters?.withTypedOperand(typed) ?? typed;
  const { name, command, operands } = line;
  const [least, most] = command.arity;
  if (operands.length < least || operands.length > most) {
    const problem = operands.length < least
      ? `${name} needs ${command.operands}`
      : `${name} has no use for "${operands[most]}"`;
    throw new InputError(problem, { hint: `Example: pomtools ${name} ${command.examples[0]}` });
  }
  if ("file" in command.flags && name !== "recover") {
    await (await import("./unfinished_edits.ts")).dealWithUnfinishedEdits(line);
  }
  startReadLog();
  const { withModulesListed } = await import("./standing_options.ts");
  const listed = await withModulesListed(line);
  const { values } = await parameters?.withTypedFlags(listed) ?? listed;
  return await command.run(values, operands);
}

/**
 * With `-fn`, a rule that fails does not fail Maven, unless `-ff` or `-fae` is given too. Only
 * `check` stands for such goals: what the other commands' exit codes say is their answer.
 */
function endedAsAsked(status: Status, { name, values }: CommandLine): Status {
  if (status !== 1 || !values["fail-never"] || values["fail-fast"] || values["fail-at-end"]) {
    return status;
  }
  const outcome = name === "check" ? "makes the exit code 0" : "acts only on check";
  noteEvenIfQuiet(`${name} failed. -fn (--fail-never) ${outcome}.`);
  return name === "check" ? 0 : status;
}

function explained(error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (isPermissionError(error)) return new InputError(error.message);
  return new InputError(`internal error: ${(error as Error).message}`, {
    hint: "This is a bug in pomtools. Please report it with what --debug prints.",
  });
}
