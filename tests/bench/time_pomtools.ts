import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { outputOf, pomtoolsCommand, releaseFlag, run, TUNING } from "../conformance/maven.ts";
import { mask } from "../conformance/models.ts";
import type { Tally } from "../conformance/tally.ts";
import { REPO } from "../support/folder.ts";
import { collect, type Job, type Output, type Project } from "./job.ts";
import { OPTIONS } from "./options.ts";
import { type Measurement, summaryOf, timed } from "./timing.ts";

/** `warm` and `empty` are a plain `deno run`, with a cache in that state. */
type Way = "warm" | "empty" | "installed" | "bundle" | "before";

export interface OurTimes {
  readonly warm: Measurement;
  readonly empty: Measurement;
  readonly installed: Measurement;
  readonly bundle: Measurement;
  readonly before?: Measurement;
  readonly floor?: Measurement;
}

const BUNDLE = join(REPO, "dist", "pomtools.js");

export function buildBundle(): void {
  outputOf(run(Deno.execPath(), ["task", "--quiet", "bundle"], REPO));
}

/** A file that has only just changed, as those of a fresh copy have, gets another stamp later. */
const SETTLING_MILLISECONDS = 3000;

/** Runs one job in each way, with a cache for each. */
export class Pomtools {
  constructor(readonly project: Project, readonly job: Job, readonly caches: string) {}

  run(way: Way, flags: readonly string[] = []): Measurement & { output: Output } {
    const cache = join(this.caches, way);
    if (way === "empty" || way === "before") rmSync(cache, { recursive: true, force: true });
    const deno = pomtoolsCommand(...way === "installed" ? TUNING : []);
    const command = [
      "env",
      `POMTOOLS_CACHE=${cache}`,
      ...way === "before"
        ? deno.with(-1, resolve(OPTIONS.before!, "cli.ts"))
        : way === "bundle"
        ? [Deno.execPath(), "run", "-A", BUNDLE]
        : deno,
      ...this.job.args,
      ...flags,
      "-o",
      releaseFlag(),
    ];
    const { seconds, megabytes, ...outcome } = timed(command, this.project.folder);
    // Findings give exit code 1, but so does Deno when it cannot start a program.
    if (outcome.code !== 1 || outcome.out === "") outputOf(outcome);
    return { seconds, megabytes, output: collect(this.project, this.job, outcome) };
  }

  /**
   * The ways take turns, so that a change in the machine's load hits them all alike. An edit comes
   * before each round, so that each cache is one edit behind and the outputs have to be the same.
   *
   * @param afterRound Is given each round's number, so that Maven can take its turns too.
   */
  async time(
    sameOutputs: Tally,
    runs: number,
    afterRound: (round: number) => void,
  ): Promise<OurTimes> {
    await new Promise((done) => setTimeout(done, SETTLING_MILLISECONDS));
    this.#round(sameOutputs);
    const rounds = Array.from({ length: runs }, (_, round) => {
      this.job.edit?.();
      const times = this.#round(sameOutputs);
      afterRound(round);
      return times;
    });
    const of = (way: keyof OurTimes) => summaryOf(rounds.flatMap((round) => round[way] ?? []));
    return {
      warm: of("warm"),
      empty: of("empty"),
      installed: of("installed"),
      bundle: of("bundle"),
      before: OPTIONS.before ? of("before") : undefined,
      floor: this.job.floor && of("floor"),
    };
  }

  #round(sameOutputs: Tally): OurTimes {
    const warm = this.run("warm");
    const empty = this.run("empty");
    const installed = this.run("installed");
    const bundle = this.run("bundle");
    sameOutputs.compare("bundle", textOf(bundle.output), textOf(empty.output));
    sameOutputs.compare("warm", textOf(warm.output), textOf(empty.output));
    sameOutputs.compare("installed", textOf(installed.output), textOf(empty.output));
    const floor = this.job.floor && timed(["env", ...this.job.floor], this.project.folder);
    if (floor) outputOf(floor);
    const before = OPTIONS.before ? this.run("before") : undefined;
    return { warm, empty, installed, bundle, before, floor };
  }
}

function textOf({ code, out, err, files }: Output): string {
  const contents = [...files].flatMap(([path, bytes]) => [path, latin1(bytes)]);
  return mask([code, out, err, ...contents].join("\n"));
}

export const latin1 = (bytes?: Uint8Array): string => new TextDecoder("latin1").decode(bytes);
