// The process of a `Runner`.
import { runMain, serve } from "../run_main.ts";

await serve(runMain);
