import { isLazy, ModelNode } from "../../model/node.ts";
import { digestOf } from "../../source/cache.ts";
import { InputError } from "../../source/input_error.ts";
import { Source } from "../../source/source.ts";
import type { RunInputs } from "../../workspace/host.ts";
import { UNLOGGED } from "../disk.ts";
import type { Invocation } from "../invocation.ts";
import { noteRead } from "../read_log.ts";
import type { FileFacts, FileRecord } from "./file_facts.ts";
import type { Readings } from "./readings.ts";
import { isSameState } from "./stamps.ts";

interface InputRecord {
  /** Update policies, build time stamps and a policy's dates all turn at midnight. */
  readonly day: string;
  /** The environment variables that were read. Their values may be secrets. */
  readonly variables: readonly string[];
  readonly digestOfValues: string;
  readonly files: FileRecord;
}

/**
 * What a run of the command line depends on, apart from the POMs of its reactor.
 *
 * @param commandLine The command with its flags and operands.
 * @param invocation One whose reading of variables no listener hears.
 */
export function runInputs(
  commandLine: unknown,
  invocation: Invocation,
  readings: Readings,
  facts: FileFacts,
): RunInputs {
  const { systemProperties, rareProperty, startTime } = invocation.environment;
  const day = `${startTime!.toDateString()} ${startTime!.getUTCDate()}`;
  const digestOfValues = (names: readonly string[]) =>
    digestOf(JSON.stringify(
      names.map((
        name,
      ) => [
        systemProperties.get(name) ?? rareProperty?.(name),
        invocation.machineProperties.get(name),
      ]),
    ));
  return {
    key: () => digestOf(JSON.stringify([commandLine, setUpOf(invocation)], asPlainValue)),
    takeOut: (path) => facts.takeOut(path),
    isSameState,
    async record(): Promise<InputRecord | undefined> {
      const files = facts.record();
      if (!files || readings.hasListedVariables) return undefined;
      const variables = [...readings.variables];
      return { day, variables, digestOfValues: await digestOfValues(variables), files };
    },
    async adopt(stored) {
      const record = stored as InputRecord;
      if (record.day !== day) return false;
      if (record.digestOfValues !== await digestOfValues(record.variables)) return false;
      const read = unlessUnreadable(() => facts.adopt(record.files, UNLOGGED));
      if (!read) return false;
      read.forEach(noteRead);
      for (const name of record.variables) readings.variables.add(name);
      return true;
    },
  };
}

/** All that the options, the settings and the machine have come to, but for the variables. */
function setUpOf({ installations, machineProperties, environment, ...rest }: Invocation) {
  const { release, systemProperties, startTime: _startTime, secrets: _secrets, ...others } =
    environment;
  // The search for other JDKs goes along the PATH. Other variables count only if they are read.
  const counts = (name: string) => !name.startsWith("env.") || name === "env.PATH";
  const properties = [...systemProperties, ...machineProperties].filter(([name]) => counts(name));
  return [rest, installations.maven, others, release.version, properties];
}

function asPlainValue(_key: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  if (value instanceof Source) return [value.path, value.text];
  if (!(value instanceof ModelNode)) return value;
  // The one lazy value is the address of `central`, which comes from a file of Maven's.
  const { name, attributes, children, location } = value;
  return [name, isLazy(value) ? null : value.value, attributes, children, location];
}

function unlessUnreadable<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
