// deno task compile [TARGET]...: writes a binary for each platform to dist/.
import { join } from "node:path";
import { deno, DIST } from "./deno.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];

for (const target of Deno.args.length > 0 ? Deno.args : TARGETS) {
  const output = join(DIST, `pomtools-${target}`);
  deno(
    "compile",
    "--quiet",
    "-A",
    "--v8-flags=--max-semi-space-size=8",
    "--exclude-unused-npm",
    "--target",
    target,
    "--output",
    output,
    "cli.ts",
  );
}
