import { join, resolve } from "node:path";
import { foldersAbove } from "../source/files.ts";
import { InputError } from "../source/input_error.ts";
import { absolute, DISK, realPathOf, workingFolder } from "./disk.ts";
import { environmentVariables, mayRead } from "./system.ts";

/** The variables that point git at one repository. Git sets some of them for its hooks. */
const REPOSITORY_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

/** The top of the git work tree that holds a path, found without running git. */
export function workTreeOf(path: string): string | undefined {
  return foldersAbove(path).find(hasRepository);
}

function hasRepository(folder: string): boolean {
  return mayRead(join(folder, ".git")) && DISK.kind(join(folder, ".git")) !== undefined;
}

/** A git work tree, in which commands run from the top. */
export class WorkTree {
  /** @param variables What to set `REPOSITORY_VARIABLES` to. The others of them are unset. */
  private constructor(
    readonly top: string,
    private readonly variables: Record<string, string> = {},
  ) {}

  /** The work tree that holds a folder. Its `top` is a real path. */
  static async holding(folder: string): Promise<WorkTree> {
    const real = realPathOf(folder);
    const inherited = environmentVariables();
    // With GIT_DIR alone, git takes whatever folder it runs in for the top. A `.git` knows better.
    const honoured = inherited.GIT_WORK_TREE ||
      (inherited.GIT_DIR && !workTreeOf(join(real, ".git")));
    const variables = Object.fromEntries(
      REPOSITORY_VARIABLES.filter((name) => honoured && inherited[name])
        .map((name) => [name, absolute(inherited[name]!)]),
    );
    const start = new WorkTree(honoured ? workingFolder() : real, variables);
    const top = (await start.git("rev-parse", "--show-toplevel")).replace(/\r?\n$/, "");
    return new WorkTree(resolve(top), variables);
  }

  /** The submodule at a path, if it is checked out. */
  submodule(path: string): WorkTree | undefined {
    return hasRepository(path) ? new WorkTree(path) : undefined;
  }

  async hasCommit(id: string): Promise<boolean> {
    return (await this.command(["cat-file", "-e", `${id}^{commit}`]).output()).success;
  }

  command(args: string[], options: Deno.CommandOptions = { stdin: "null" }): Deno.Command {
    const inherited = Object.entries(environmentVariables());
    const others = inherited.filter(([name]) => !REPOSITORY_VARIABLES.includes(name));
    const environment = others.length < inherited.length &&
      { clearEnv: true, env: { ...Object.fromEntries(others), ...this.variables } };
    return new Deno.Command("git", { args, cwd: this.top, ...environment, ...options });
  }

  /** What a git command prints. */
  async git(...args: string[]): Promise<string> {
    let output;
    try {
      output = await this.command(args).output();
    } catch (cause) {
      if (!(cause instanceof Deno.errors.NotFound)) throw cause;
      throw new InputError("cannot run git", {
        hint: "Install git, or put it on the PATH.",
        cause,
      });
    }
    if (output.success) return new TextDecoder().decode(output.stdout);
    const [said] = new TextDecoder().decode(output.stderr).replace(/^fatal: /, "").split("\n");
    throw new InputError(`git ${args[0]} failed: ${said || "the two commits share no history"}`, {
      at: { file: this.top },
      hint: "Check the reference. A shallow clone may need `git fetch --unshallow`.",
    });
  }

  /** One git process for all the blobs, as a large reactor has thousands of POMs. */
  async readBlobs(ids: readonly string[]): Promise<Map<string, Uint8Array>> {
    const child = this.command(["cat-file", "--batch"], { stdin: "piped", stdout: "piped" })
      .spawn();
    const [{ stdout }] = await Promise.all([
      child.output(),
      new Blob(ids.map((id) => `${id}\n`)).stream().pipeTo(child.stdin),
    ]);
    let at = 0;
    return new Map(ids.map((id) => {
      const start = stdout.indexOf(0x0A, at) + 1;
      const size = Number(new TextDecoder().decode(stdout.subarray(at, start)).split(" ")[2] ?? -1);
      at = start + size + 1;
      return [id, stdout.subarray(start, start + size)];
    }));
  }
}
