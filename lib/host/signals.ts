import { InputError } from "../source/input_error.ts";

/** Each signal that ends a run, with the status that a shell reports for it. */
const STATUSES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
type Signal = keyof typeof STATUSES;

/** Rejects if a signal has come, so that the caller can undo its work. */
export type Checkpoint = () => Promise<void>;

/**
 * Runs an action that Ctrl-C stops only at its checkpoints. Once the action has cleaned up, the
 * signal ends the process.
 *
 * This is for the command line alone. After Deno's first listener, a signal that the process was
 * started to ignore, as under `nohup`, is fatal for good, and a script must not be left so.
 *
 * @param lastWords Called with the error with which the action stopped, before the process ends.
 */
export async function deferringSignals<T>(
  action: (checkpoint: Checkpoint) => Promise<T>,
  onInterrupted?: (error: InputError) => void,
): Promise<T> {
  let received: Signal | undefined;
  const signals: Signal[] = Deno.build.os === "windows"
    ? ["SIGINT"]
    : ["SIGHUP", "SIGINT", "SIGTERM"];
  const listeners = signals.map((signal) => ({ signal, listener: () => received ??= signal }));
  for (const { signal, listener } of listeners) Deno.addSignalListener(signal, listener);
  try {
    return await action(async () => {
      // A signal reaches its listener through another thread and the event loop. On a busy machine
      // the first timer is due before the loop has looked for signals, so a second one follows.
      for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setTimeout(resolve, 1));
      if (received) throw new InputError(`interrupted by ${received}`);
    });
  } catch (error) {
    if (received && error instanceof InputError) onInterrupted?.(error);
    throw error;
  } finally {
    for (const { signal, listener } of listeners) Deno.removeSignalListener(signal, listener);
    if (received) await dieOf(received);
  }
}

/** A shell stops its script only if the command died of the signal, whatever the exit code. */
async function dieOf(signal: Signal): Promise<never> {
  if (Deno.build.os !== "windows") {
    Deno.kill(Deno.pid, signal);
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
  Deno.exit(STATUSES[signal]);
}
