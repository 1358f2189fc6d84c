import { cpSync, existsSync, readFileSync } from "node:fs";
import { delimiter, dirname, join, relative } from "node:path";
import { text, utf8 } from "./changes.ts";

export const REPO = join(import.meta.dirname!, "..", "..");
export const testdata = (...path: string[]) => join(REPO, "testdata", ...path);

export interface Outcome {
  code: number;
  out: string;
  err: string;
  bytes: Uint8Array;
}

/** A temporary folder in which pomtools runs as a process, with a home of its own. */
export class Folder implements Disposable {
  readonly root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "pomtools-" }));
  readonly home = Deno.makeTempDirSync({ prefix: "pomtools-home-" });
  readonly #bin = Deno.makeTempDirSync({ prefix: "pomtools-bin-" });
  readonly env: Record<string, string> = {};

  /** @param content Files, or the name of a folder in testdata to copy. */
  constructor(content: string | Record<string, string | Uint8Array> = {}) {
    if (typeof content === "string") cpSync(testdata(content), this.root, { recursive: true });
    else for (const [name, data] of Object.entries(content)) this.write(name, data);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(name: string, data: string | Uint8Array): void {
    Deno.mkdirSync(dirname(this.path(name)), { recursive: true });
    Deno.writeFileSync(this.path(name), typeof data === "string" ? utf8(data) : data);
  }

  read(name: string): string {
    return text(Deno.readFileSync(this.path(name)));
  }

  /** Every file but git's own, by its path. */
  snapshot(): Record<string, string> {
    const names = filesIn(this.root).map((path) => relative(this.root, path));
    return Object.fromEntries(names.map((name) => [name, this.read(name)]));
  }

  pomtools(...args: string[]): Promise<Outcome> {
    return this.pipe("", ...args);
  }

  pipe(input: string, ...args: string[]): Promise<Outcome> {
    return this.deno(["run", "-A", join(REPO, "cli.ts"), ...args], input);
  }

  async deno([verb, ...args]: string[], input = ""): Promise<Outcome> {
    const config = ["--config", join(REPO, "deno.json")];
    const env = { DENO_DIR: await denoDir(), JAVA_HOME: testdata("jdk"), ...this.env };
    return this.run(Deno.execPath(), [verb!, ...config, ...args], input, env);
  }

  async git(...args: string[]): Promise<string> {
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    const { code, out, err } = await this.run("git", [...identity, ...args], "");
    if (code !== 0) throw new Error(`git ${args.join(" ")}: ${err}`);
    return out;
  }

  async commitAll(): Promise<void> {
    await this.git("init", "-q", "-b", "main");
    await this.git("add", "-A");
    await this.git("commit", "-qm", "state");
  }

  async run(program: string, args: string[], input: string, env = {}): Promise<Outcome> {
    const child = new Deno.Command(program, {
      args,
      cwd: this.root,
      clearEnv: true,
      env: { HOME: this.home, NO_COLOR: "1", PATH: this.#pathWithGitAlone(), ...env },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    await ReadableStream.from(input ? [utf8(input)] : []).pipeTo(child.stdin);
    const { code, stdout, stderr } = await child.output();
    return { code, out: text(stdout), err: text(stderr), bytes: stdout };
  }

  /** An installed Maven would give pomtools the address of a real repository. */
  #pathWithGitAlone(): string {
    if (GIT && [...Deno.readDirSync(this.#bin)].length === 0) {
      Deno.symlinkSync(GIT, join(this.#bin, "git"));
    }
    return this.#bin;
  }

  [Symbol.dispose](): void {
    for (const folder of [this.root, this.home, this.#bin]) {
      Deno.removeSync(folder, { recursive: true });
    }
  }
}

export function filesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].filter(({ name }) => name !== ".git")
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap(({ name, isDirectory }) =>
      isDirectory ? filesIn(join(folder, name)) : join(folder, name)
    );
}

/** Each file's bytes as Latin-1, and each folder as a name with a slash. */
export function listingOf(folder: string, prefix = ""): Record<string, string> {
  const entries = [...Deno.readDirSync(join(folder, prefix))].sort((a, b) =>
    a.name < b.name ? -1 : 1
  );
  return Object.assign(
    {},
    ...entries.map(({ name }) =>
      Deno.statSync(join(folder, prefix, name)).isDirectory
        ? { [`${prefix}${name}/`]: "", ...listingOf(folder, `${prefix}${name}/`) }
        : { [prefix + name]: readFileSync(join(folder, prefix, name), "latin1") }
    ),
  );
}

let cacheFolder: Promise<string> | undefined;

/** The children have another home, but must find the packages that this Deno has cached. */
export function denoDir(): Promise<string> {
  return cacheFolder ??= new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).output()
    .then(({ stdout }) => JSON.parse(text(stdout)).denoDir);
}

const GIT = Deno.env.get("PATH")?.split(delimiter).map((folder) => join(folder, "git")).find(
  existsSync,
);

/** The few tests that need git are skipped without it. */
export const HAS_GIT = GIT !== undefined;

export function recorded(name: string) {
  return JSON.parse(Deno.readTextFileSync(testdata("recorded", `${name}.json`)));
}

/** The JSON of an offline `check`, with its exit code. */
export async function checked(folder: Folder, ...args: string[]) {
  const { out, err, code } = await folder.pomtools("check", "-o", "--format=json", ...args);
  if (!out) throw new Error(err);
  return { ...JSON.parse(out), code, err };
}
