import assert from "node:assert/strict";
import { join } from "node:path";
import { Folder, REPO } from "../support/folder.ts";

const SEED = "20261";

Deno.test("no failed read or request turns a failing check green, or changes a tree", async () => {
  using folder = new Folder();
  const script = join(REPO, "tests", "support", "fault_injection.ts");
  const { out, err } = await folder.deno(["run", "-A", script, SEED]);
  assert.ok(out, err);
  const { deps, ban, bytecode, deniedDeps, deniedBan } = JSON.parse(out);

  assert.deepEqual([deps.code, ban.code, bytecode.code], [0, 1, 1]);
  assert.match(deps.out, /outer:jar:1\.1[^]*inner:jar:2[^]*installed:jar:2[^]*bad:jar:1-SNAPSHOT/);
  const rulesIn = (report) => JSON.parse(report.out).findings.map(({ rule }) => rule);
  assert.deepEqual([rulesIn(ban), rulesIn(bytecode)], [["bannedDependencies"], [
    "enforceBytecodeVersion",
  ]]);
  for (const { runs, wrong } of [deps, ban, bytecode]) {
    assert.ok(runs > 50);
    assert.deepEqual(wrong, []);
  }
  // A file that is said not to exist does change the answer, and the test has to see that.
  for (const { wrong } of [deniedDeps, deniedBan]) {
    assert.match(
      wrong.join("\n"),
      /denial at GET g\/inner[^]*denial at statSync project.app.marker/,
    );
  }
});
