import { join } from "node:path";
import { type Outcome, run, scratchFolder } from "../conformance/maven.ts";

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

/** GNU time, which writes the peak memory of the command after it to a file. */
export const reportingMemory = (report: string) => ["/usr/bin/time", "-f", "%M", "-o", report];

export function megabytesIn(report: string): number {
  return Number(Deno.readTextFileSync(report).trim().split("\n").at(-1)) / 1024;
}

/** Times a whole process. Its output goes to files, since reading a pipe would be timed too. */
export function timed(command: readonly string[], folder: string): Measurement & Outcome {
  using scratch = scratchFolder();
  const report = join(scratch.path, "memory");
  const words = [scratch.path, ...reportingMemory(report), ...command];
  const start = performance.now();
  const { ok, code } = run("sh", ["-c", 'exec "$@" >"$0/out" 2>"$0/err"', ...words], folder);
  const seconds = (performance.now() - start) / 1000;
  const read = (name: string) => Deno.readTextFileSync(join(scratch.path, name));
  return { seconds, megabytes: megabytesIn(report), ok, code, out: read("out"), err: read("err") };
}

export function median(numbers: readonly number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
}

/** The median time and the highest memory. */
export function summaryOf(runs: readonly Measurement[]): Measurement {
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
  };
}
