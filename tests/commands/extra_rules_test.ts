// deno test -A --no-check THIS_FILE -- --every-release: compares all that was recorded, and counts.
import assert from "node:assert/strict";
import { check } from "../../mod.ts";
import { FAMILIES } from "../support/extra_rules/families.ts";
import { answerOf, type Family, moduleName, reactorOf } from "../support/extra_rules/situations.ts";
import { Folder, recorded } from "../support/folder.ts";
import { workspaceIn } from "../support/workspace.ts";

const EVERY_RELEASE = Deno.args.includes("--every-release");

/** Each matches `SITUATION, RELEASE: OUR ANSWER for MAVEN'S`. docs/compatibility.md gives the reasons. */
const DIFFERENCES = [
  /^direct only(, late)?, 1\.[467]\.?\d?(@3\.[01]\.0)?: warn g:new for pass$/,
  /^byte-order mark, .*: fail A:2 for pass$/,
  /^leftovers in target, late, .*: not run for pass$/,
  /^parsed,? (new array|cast|constant|type argument|any package), .*: not run for /,
  // Both fail the build.
  /^transitive, the same version, .*: fail for error$/,
  /^(diverges, no property|Latin-1 as UTF-8), .*: error for fail$/,
  // Those releases of the enforcer have other default excludes.
  /^default excludes, .*@3\.[01]\.0: fail \.gitattributes for /,
];

interface Comparison {
  readonly label: string;
  readonly module: string;
  readonly expected: string;
}

/** By default each situation runs with one release, and with those around a change of its answer. */
function comparisonsOf(name: string, { situations, releases }: Family): Comparison[] {
  const real = recorded(name);
  return Object.keys(situations).flatMap((situation, s) => {
    const changesAt = (r: number) => r > 0 && real[situation][releases[r]] !== undefined;
    let expected = "";
    return releases.flatMap((release, r) => {
      expected = real[situation][release] ?? expected;
      const isWanted = EVERY_RELEASE || r === s % releases.length || changesAt(r) ||
        changesAt(r + 1);
      return isWanted
        ? { label: `${situation}, ${release}`, module: moduleName(r, s), expected }
        : [];
    });
  });
}

async function ourAnswers(family: Family, modules: readonly string[]): Promise<string[]> {
  using folder = new Folder(reactorOf(family, (module) => modules.includes(module)));
  const { value } = await check(await workspaceIn(folder, { allowIncomplete: true }));
  return modules.map((name) => {
    const isOwn = ({ module }: { module: string }) => module === `g:${name}`;
    const reason = value.notRun.find(isOwn)?.reason;
    if (reason) return /rule's Java parser|counts if a plugin/.test(reason) ? "not run" : "error";
    assert.ok(value.executions.some(isOwn), name);
    const findings = value.findings.filter(isOwn);
    if (findings.length === 0) return "pass";
    const verdict = findings.some(({ severity }) => severity === "error") ? "fail" : "warn";
    return answerOf(verdict, findings.flatMap(family.blamedBy));
  });
}

for (const [name, family] of Object.entries(FAMILIES)) {
  Deno.test(`the rules of other libraries answer as in Maven: ${name}`, async () => {
    const all = comparisonsOf(name, family);
    const ours = await ourAnswers(family, all.map(({ module }) => module));
    const others = all.flatMap(({ label, expected }, i) =>
      ours[i] === expected ? [] : `${label}: ${ours[i]} for ${expected}`
    );
    if (EVERY_RELEASE) console.log(`${all.length - others.length} of ${all.length} agree`, others);
    assert.deepEqual(others.filter((one) => !DIFFERENCES.some((known) => known.test(one))), []);
  });
}
