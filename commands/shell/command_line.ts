import { InputError } from "../../lib/source/input_error.ts";
import { suggest } from "../../lib/source/suggest.ts";
import { argumentTokensOf, COMMON_FLAGS, parseArguments } from "./arguments.ts";
import type { Command, Flags, Values } from "./command.ts";
import { COMMANDS } from "./table.ts";

export interface CommandLine {
  readonly name: string;
  readonly command: Command;
  readonly values: Values<Flags>;
  readonly operands: string[];
}

/** What a command line asks for: a command, or else the overview or the version. */
export async function readCommandLine(
  args: readonly string[],
): Promise<CommandLine | "overview" | "version"> {
  const [first = "", second] = args;
  if (first === "help" && second && !second.startsWith("-")) {
    return readCommandLine([second, "--help"]);
  }
  const found = await findCommand(args);
  if (found && !(found instanceof InputError)) {
    const { name, command, index } = found;
    const flags = { ...command.flags, ...COMMON_FLAGS };
    return { name, command, ...parseArguments(args.toSpliced(index, 1), flags, name) };
  }
  if (["help", "--help", "-h"].includes(first)) return "overview";
  if (asksForVersion(args)) return "version";

  const nearest = suggest(first, [...COMMANDS.keys(), "--help", "--version"]);
  const { translateOldCommandLine } = await import("./old_command_lines.ts");
  let translated;
  try {
    translated = nearest && /^[a-z]/.test(first) ? undefined : translateOldCommandLine(args);
  } catch (error) {
    throw found ?? error;
  }
  if (translated) return readCommandLine(translated);
  throw found ?? new InputError(`"${first}" is not a command`, {
    hint: nearest ?? "`pomtools --help` lists the commands.",
  });
}

/** `--version`, `-v` or `-V`, perhaps with more of Maven's options, as in `-B -V`. */
function asksForVersion(args: readonly string[]): boolean {
  const names = argumentTokensOf(args, {}).map((token) =>
    token.kind === "option" && (token.option.value || !token.value) ? token.option.long : undefined
  );
  const isVersion = (name?: string) => name === "version" || name === "show-version";
  return ["--version", "-V"].includes(args[0]!) || (names.every(Boolean) && names.some(isVersion));
}

/**
 * As with mvn, flags may come before the command. Each command has its own flags, so a word is the
 * command only if, by that command's flags, nothing but flags and their values precede it.
 *
 * @returns An error if some word names a command, but none stands in a command's place.
 */
async function findCommand(
  args: readonly string[],
): Promise<{ name: string; command: Command; index: number } | InputError | undefined> {
  let problem: InputError | undefined;
  for (const [index, name] of (args[0]?.startsWith("-") ? args : args.slice(0, 1)).entries()) {
    const command = (await COMMANDS.get(name)?.load())?.default;
    if (!command) continue;
    const flags = { ...command.flags, ...COMMON_FLAGS };
    const last = argumentTokensOf(args.slice(0, index + 1), flags).at(-1)!;
    if (last.kind === "option") {
      problem ??= new InputError(
        `no command was given, as "${name}" is the value of ${last.word.text}`,
        {
          hint: "`pomtools --help` lists the commands.",
        },
      );
      continue;
    }
    try {
      const [stray] = parseArguments(args.slice(0, index), flags, name).operands;
      if (stray === undefined) return { name, command, index };
      problem ??= new InputError(`"${stray}" is not a command`, {
        hint: suggest(stray, COMMANDS.keys()) ?? "Only flags may come before the command.",
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem = error;
    }
  }
  return problem;
}
