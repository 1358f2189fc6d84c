// `--cache none` and `--cache warm`: the two must give a suite the same figures.
import { join } from "node:path";
import type { Hits } from "../support/cache/hits.ts";

export const CACHE_MODES = ["none", "warm"];
/** The commands that can be run twice, since they edit no POM. */
const REPEATABLE = ["check", "classpath", "deps", "effective", "eval", "flatten", "plan"];

/** Undefined if pomtools uses the user's cache as it is. */
export const cacheMode = (): string | undefined => Deno.env.get("REFEREE_CACHE");
const hitsFile = () => join(Deno.env.get("POMTOOLS_CACHE")!, "hits.jsonl");

/** Gives pomtools an empty cache. Disposing of the result tells what the warm runs took from it. */
export function useCacheMode(mode: string): Disposable {
  const folder = Deno.makeTempDirSync({ prefix: "pomtools-cache-" });
  Deno.env.set("REFEREE_CACHE", mode);
  Deno.env.set("POMTOOLS_CACHE", folder);
  Deno.writeTextFileSync(hitsFile(), "");
  return {
    [Symbol.dispose]() {
      if (mode === "warm") reportHits();
      Deno.removeSync(folder, { recursive: true });
    },
  };
}

/** @param run Runs a command with more options for Deno, and more flags for pomtools. */
export function inCacheMode<T>(command: string, run: (options: string[], flags: string[]) => T): T {
  if (cacheMode() === "none") return run([], ["--no-cache"]);
  if (cacheMode() !== "warm" || !REPEATABLE.includes(command)) return run([], []);
  // A file gets another stamp two seconds after its last change, and a suite has just made its files.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2200);
  run([], []);
  return run(["--preload", join(import.meta.dirname!, "log_hits.ts")], []);
}

export function logHits(hits: Hits): void {
  Deno.writeTextFileSync(hitsFile(), `${JSON.stringify(hits)}\n`, { append: true });
}

function reportHits(): void {
  const runs = Deno.readTextFileSync(hitsFile()).split("\n").filter(Boolean)
    .map((line): Hits => JSON.parse(line));
  const warm = runs.filter((hits) => Object.keys(hits).length > 0);
  const byKind = Map.groupBy(runs.flatMap((hits) => Object.entries(hits)), ([kind]) => kind);
  const totals = [...byKind].map(([kind, counts]) =>
    `${kind} ${counts.reduce((sum, [, count]) => sum + count, 0)}`
  );
  console.log(`${warm.length} of ${runs.length} warm runs read the cache: ${totals.join(", ")}`);
  if (warm.length === 0) Deno.exitCode = 1;
}
