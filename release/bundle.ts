// deno task bundle: writes dist/pomtools.js, one file that needs only Deno.
import { join } from "node:path";
import { deno, DIST } from "./deno.ts";

/** A bundle loads all that it imports in every run. Node's other modules take 10 to 30 ms each. */
const QUICK_TO_LOAD = ["node:buffer", "node:path", "node:sqlite", "node:url"];

const path = join(DIST, "pomtools.js");
const whole = join(DIST, "unminified.js");
deno("bundle", "--quiet", "--output", whole, "cli.ts");
let code = Deno.readTextFileSync(whole);

function replaceOnce(old: string, replacement: string): void {
  const parts = code.split(old);
  if (parts.length !== 2) throw new Error(`The bundle must hold "${old}" once.`);
  code = parts.join(replacement);
}

// Only the keystore libraries call `require`, and only for Node's own modules.
replaceOnce(
  'import { createRequire as __deno_internal_createRequire } from "node:module";\n' +
    "var __require = __deno_internal_createRequire(import.meta.url);",
  "var __require = (name) => process.getBuiltinModule(name);",
);
const slow = [...code.matchAll(/^import .*"(.+)";$/gm)]
  .filter(([, name]) => !QUICK_TO_LOAD.includes(name!));
if (slow.length > 0) throw new Error(`Use process.getBuiltinModule for: ${slow[0]![0]}`);

// The XSLT library would look for its WebAssembly beside the bundle.
const SLOT = "async function getWasmBinary(binaryFile) {";
const wasm = Deno.readFileSync(new URL(import.meta.resolve("libxslt-wasm/output/libxslt.wasm")));
replaceOnce(SLOT, `${SLOT} return Uint8Array.fromBase64("${wasm.toBase64()}");`);

// Deno stores V8's code cache when the event loop turns, and a run may reach its exit before that.
const START = "if (import.meta.main) ";
replaceOnce(START, `await new Promise((resolve) => setTimeout(resolve));\n${START}`);

// Deno reads, hashes and copies the whole file in every run, so its size is time.
Deno.writeTextFileSync(whole, code);
deno("bundle", "--quiet", "--minify", "--output", path, whole);
Deno.removeSync(whole);
if (Deno.build.os !== "windows") Deno.chmodSync(path, 0o755);
