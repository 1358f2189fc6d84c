import { createInterface } from "node:readline";
import process from "node:process";
import { main } from "../../commands/shell/main.ts";
import type { Launch } from "./setup/stage.ts";

/**
 * Runs a command line in this process. The working folder and the environment belong to the whole
 * process, so a test must not call this itself.
 */
export async function runMain({ cwd, args, env }: Launch) {
  const printed = { out: "", err: "" };
  using stack = new DisposableStack();
  for (const [stream, name] of [[Deno.stdout, "out"], [Deno.stderr, "err"]] as const) {
    const { writeSync } = stream;
    stack.defer(() => stream.writeSync = writeSync);
    stream.writeSync = (bytes) => {
      printed[name] += new TextDecoder().decode(bytes);
      return bytes.length;
    };
  }
  for (const name of Object.keys(Deno.env.toObject())) Deno.env.delete(name);
  for (const [name, value] of Object.entries(env)) Deno.env.set(name, value);
  Deno.chdir(cwd);
  const code = await main(args);
  Deno.chdir(import.meta.dirname!);
  return { code, ...printed };
}

/** Runs one command line for each line of the input, and prints each outcome as a line. */
export async function serve(run: (launch: Launch) => Promise<unknown>): Promise<never> {
  for await (const line of createInterface({ input: process.stdin })) {
    const bytes = new TextEncoder().encode(`${JSON.stringify(await run(JSON.parse(line)))}\n`);
    for (let done = 0; done < bytes.length;) done += Deno.stdout.writeSync(bytes.subarray(done));
  }
  Deno.exit();
}
