// Preloaded into a warm run, to show that the run has read the cache.
import { countHits } from "../support/cache/hits.ts";
import { logHits } from "./cache_mode.ts";

const hits = countHits();
addEventListener("unload", () => logHits(hits));
