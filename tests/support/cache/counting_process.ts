// The process of a `Runner` that also tells what each run has taken from the cache.
import { runMain, serve } from "../run_main.ts";
import { countHits } from "./hits.ts";

const hits = countHits();
await serve(async (launch) => {
  for (const kind of Object.keys(hits)) delete hits[kind];
  return { ...await runMain(launch), hits };
});
