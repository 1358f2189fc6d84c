import { join } from "node:path";
import { utf8 } from "../changes.ts";
import { denoDir, type Outcome, REPO, testdata } from "../folder.ts";
import type { Launch } from "./stage.ts";

export type Printed = Omit<Outcome, "bytes">;

const PERMISSIONS = [
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-sys",
  "--allow-net=127.0.0.1,localhost",
];

/** A process that runs pomtools many times, one run at a time, and can reach only loopback. */
export class Runner implements AsyncDisposable {
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #output: ReadableStreamDefaultReader<string>;

  private constructor(readonly child: Deno.ChildProcess) {
    this.#input = child.stdin.getWriter();
    this.#output = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  }

  static async start(script = join(import.meta.dirname!, "runner_process.ts")): Promise<Runner> {
    return new Runner(
      new Deno.Command(Deno.execPath(), {
        args: ["run", "--no-prompt", ...PERMISSIONS, "--config", join(REPO, "deno.json"), script],
        clearEnv: true,
        env: { DENO_DIR: await denoDir(), NO_COLOR: "1" },
        stdin: "piped",
        stdout: "piped",
      }).spawn(),
    );
  }

  deps(launch: Launch): Promise<Printed> {
    return this.run({ ...launch, args: ["deps", ...launch.args] });
  }

  async run<T = Printed>({ cwd, args, env }: Launch): Promise<T> {
    const launch = { cwd, args, env: { JAVA_HOME: testdata("jdk"), ...env } };
    await this.#input.write(utf8(`${JSON.stringify(launch)}\n`));
    let line = "";
    while (!line.endsWith("\n")) {
      const { value } = await this.#output.read();
      if (value === undefined) throw new Error(`pomtools crashed in: ${args.join(" ")}`);
      line += value;
    }
    return JSON.parse(line);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#input.close();
    await this.child.status;
    await this.#output.cancel();
  }
}
