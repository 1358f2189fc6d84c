// Shows, without Maven, that the benchmarks' comparisons can fail.
import { deepEqual } from "node:assert/strict";
import * as x from "../support/poms.ts";
import { SAME_CHECKS, sameEffectivePoms, sameFlattenedPoms, sameTrees } from "./comparisons.ts";
import type { MavenJob, Output } from "./job.ts";

const output = (out: string, files: Record<string, string> = {}): Output => ({
  ok: true,
  code: 0,
  out,
  err: "",
  files: new Map(
    Object.entries(files).map(([path, text]) => [path, new TextEncoder().encode(text)]),
  ),
});

const logOf = (plugin: string, text: string) =>
  output(`\n[INFO] ---< g:a >---\n[INFO] --- ${plugin}:1:goal (id) @ a ---\n${text}\n[INFO] \n`);

/** Only the first of our outputs may agree with Maven's. */
function expectFirstAgrees(compare: MavenJob["compare"], theirs: Output, ours: Output[]): void {
  const agreements = ours.map((one) => compare(one, theirs).every(({ passes }) => passes));
  deepEqual(agreements, ours.map((_, i) => i === 0));
}

Deno.test("a benchmark notices another dependency tree", () => {
  expectFirstAgrees(
    sameTrees,
    logOf("dependency", "[INFO] g:a:jar:1\n[INFO] \\- g:b:jar:1:compile"),
    ["g:a:jar:1\n\\- g:b:jar:1:compile\n", "g:a:jar:1\n\\- g:b:jar:2:compile\n", "g:a:jar:1\n", ""]
      .map((text) => output(text)),
  );
});

Deno.test("a benchmark notices another effective or flattened POM", () => {
  const pom = x.project("a:1");
  expectFirstAgrees(
    sameEffectivePoms,
    output(`[INFO]\n<?xml version="1.0"?>\n${pom}\n[INFO]`),
    [pom, x.project("a:2"), x.project("b:1")].map((text) => output(text)),
  );
  expectFirstAgrees(sameFlattenedPoms, output("", { flat: pom }), [
    output("", { flat: pom }),
    output("", { flat: x.project("a:2") }),
    output(""),
  ]);
});

Deno.test("a benchmark notices other findings", () => {
  const finding = { check: "enforcer", rule: "bannedDependencies", module: "g:a" };
  const reportOf = (...subjects: string[]) =>
    output(JSON.stringify({
      findings: subjects.map((subject) => ({ ...finding, severity: "warning", subject })),
      notRun: [],
      skipped: [],
      ran: ["enforcer/bannedDependencies"],
    }));
  expectFirstAgrees(
    SAME_CHECKS.compare,
    logOf("enforcer", "Rule 0: BannedDependencies failed with message:\n g:b:jar:1 <--- banned"),
    [reportOf("g:b:1"), reportOf("g:c:1"), reportOf()],
  );
});
