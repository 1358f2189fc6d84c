import assert from "node:assert/strict";
import * as fc from "fast-check";
import { nextVersion } from "../../../lib/version/bump.ts";
import { compareNumeric } from "../../../lib/version/numeric.ts";
import { admits } from "../../../lib/version/range.ts";
import { compareAsResolver } from "../../../lib/version/resolver_order.ts";
import { compareVersions } from "../../../mod.ts";
import { inputError } from "../../support/changes.ts";
import { recorded } from "../../support/folder.ts";
import { anyVersion } from "../../support/version_cases.ts";

const { order, ranges, resolverOrder } = recorded("versions");

Deno.test("versions order as in Maven", () => {
  for (const [a, b, sign] of order) assert.equal(compareVersions(a, b), sign, `${a} against ${b}`);
});

Deno.test("the resolver's order is that of Maven's resolver", () => {
  for (const [a, b, sign] of resolverOrder) {
    assert.equal(compareAsResolver(a, b), sign, `${a} against ${b}`);
  }
});

Deno.test("ranges admit what Maven's do", () => {
  for (const [range, version, verdict] of ranges) {
    if (verdict === null) {
      assert.throws(() => admits(range, version), inputError(/bad version range/));
    } else assert.equal(admits(range, version), verdict, `${version} in ${range}`);
  }
});

Deno.test("swapping two versions reverses their order", async () => {
  await fc.assert(
    fc.property(
      anyVersion,
      anyVersion,
      (a, b) => compareVersions(a, b) + compareVersions(b, a) === 0,
    ),
    { seed: 4, numRuns: 1000 },
  );
});

Deno.test("steps lead to the next version", () => {
  for (
    const [from, step, to] of [
      ["1.2.3", { bump: "major" }, "2.0.0"],
      ["1.9.3-SNAPSHOT", { bump: "minor" }, "1.10.0-SNAPSHOT"],
      ["4.2.8.Final", { bump: "patch", snapshot: true }, "4.2.9.Final-SNAPSHOT"],
      ["1", { bump: "patch" }, "1.0.1"],
      ["2024.01.5", { bump: "minor" }, "2024.02.0"],
      ["1.0-rc1-SNAPSHOT", { release: true }, "1.0-rc1"],
      ["1.0", { release: true }, "1.0"],
      ["1.0-SNAPSHOT", { snapshot: true }, "1.0-SNAPSHOT"],
    ]
  ) assert.equal(nextVersion(from, step), to);
  assert.throws(() => nextVersion("main", { bump: "major" }), inputError(/cannot bump "main"/));
});

Deno.test("the short way for plain numbers agrees with both full orders", async () => {
  const part = fc.constantFrom("0", "0", "00", "1", "01", "2", "10", "999999999999999");
  const numeric = fc.array(part, { minLength: 1, maxLength: 4 }).map((all) => all.join("."));
  // So many digits are beyond the short way.
  const padded = (version) => "0".repeat(16) + version;
  await fc.assert(
    fc.property(numeric, numeric, (a, b) => {
      assert.equal(compareNumeric(padded(a), padded(b)), undefined);
      assert.equal(compareNumeric(a, b), compareVersions(padded(a), padded(b)));
      assert.equal(compareNumeric(a, b), compareAsResolver(padded(a), padded(b)));
    }),
    { seed: 3, numRuns: 500 },
  );
});
