#!/usr/bin/env -S deno run -A --unstable-lazy-dynamic-imports --v8-flags=--max-semi-space-size=8
/**
 * The `pomtools` command line. `pomtools --help` lists the commands.
 *
 * @module
 */
import { main } from "./commands/shell/main.ts";

if (import.meta.main) Deno.exit(await main(Deno.args));
