// Counts what this process takes from the cache, so that no test of the cache passes without it.
import { Database } from "../../../lib/host/cache/database.ts";
import { IncrementalRun } from "../../../lib/workspace/incremental/incremental_run.ts";

/** The entries by their key's first word, and as `module` each result that was restored. */
export type Hits = Record<string, number>;

export function count(counts: Record<string, number>, name: string | number): void {
  counts[name] = (counts[name] ?? 0) + 1;
}

export function countHits(): Hits {
  const hits: Hits = {};
  const { get } = Database.prototype;
  Database.prototype.get = function (key) {
    const value = get.call(this, key);
    // The key starts with the version of pomtools' code.
    if (value) count(hits, key.split(" ")[1]!);
    return value;
  };
  const { results } = IncrementalRun.prototype;
  IncrementalRun.prototype.results = function () {
    const { restore } = this.job;
    this.job.restore = (stored) => {
      count(hits, "module");
      return restore(stored);
    };
    return results.call(this);
  };
  return hits;
}
