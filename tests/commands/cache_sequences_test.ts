import assert from "node:assert/strict";
import { join } from "node:path";
import type { Summary } from "../support/cache/sequences.ts";
import { Folder, REPO } from "../support/folder.ts";

/** How many projects to draw. Each gets about 45 pairs of runs. */
const PROJECTS = Number(Deno.env.get("PROPERTY_RUNS") ?? 6);

Deno.test("after random changes, a run gives the same with the cache as without", async () => {
  using folder = new Folder();
  const script = join(REPO, "tests/support/cache/sequences.ts");
  const permissions = ["-RWES", "--no-prompt"];
  const { out, err } = await folder.deno(["run", ...permissions, script, "1", String(PROJECTS)]);
  assert.equal(err, "");
  const { differences, runs, skipping, byExitCode, hits }: Summary = JSON.parse(out);
  for (const { cached, uncached, ...where } of differences) {
    console.error(where);
    assert.deepEqual(cached, uncached);
    assert.fail(`both runs crash: ${JSON.stringify(cached)}`);
  }
  for (const command of ["deps", "check", "effective", "flatten"]) {
    assert.ok(
      skipping[command]! > PROJECTS / 2,
      `few runs skipped a module: ${JSON.stringify(skipping)}`,
    );
  }
  assert.ok(byExitCode[0]! > runs / 3 && byExitCode[1]! > 0, JSON.stringify(byExitCode));
  for (const kind of ["dependency", "bom", "parent", "file"]) {
    assert.ok(hits[kind]! > runs / 10, `few hits of ${kind}: ${JSON.stringify(hits)}`);
  }
});
