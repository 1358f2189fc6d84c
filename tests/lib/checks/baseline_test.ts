import assert from "node:assert/strict";
import * as fc from "fast-check";
import { applyBaseline } from "../../../lib/checks/baseline.ts";
import { baselineLines, entryOf, readBaseline } from "../../../lib/checks/baseline_file.ts";
import { Source } from "../../../lib/source/source.ts";
import { checked, Folder } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";

const USE = {
  check: "forbidden",
  rule: "main",
  module: "g:a",
  subject: "java.lang.System#exit(int)",
  severity: "error",
  message: "",
  file: "A.java",
  line: 1,
};
const fileOf = (text: string) => readBaseline(new Source("b.json", text));
const recorded = (...findings) =>
  fileOf(baselineLines(findings.map((one) => entryOf(one))).join("\n"));
const apply = (findings, entries) =>
  applyBaseline(findings.map((finding) => ({ finding, fixes: [] })), entries, []);
const isNew = (before, after) => apply([after], recorded(before)).added.length > 0;

Deno.test("an entry suppresses a use only in the classes that it recorded", () => {
  const use = (className: string, ...uses: string[]) => ({ ...USE, className, uses });
  assert.ok(isNew(use("a.Old"), use("a.New")));
  assert.ok(isNew(use("a.Old"), use("a.Old$Inner")));
  assert.ok(!isNew(use("a.Old$1"), use("a.Old$2")));
  const both = use("a.One", "a.One#m (One.java:3) in g:a", "a.Two#m (Two.java:4) in g:a");
  assert.ok(!isNew(both, use("a.Two", "a.Two#other (Two.java:9) in g:a")));
  assert.ok(isNew(use("a.One"), both));
});

Deno.test("an entry suppresses only the versions, holders and severity that it recorded", () => {
  const ending = (subject: string, ...names: string[]) => (
    { ...USE, subject, paths: names.map((name) => ["g:a:1", name]) }
  );
  const versions = (...all: number[]) =>
    ending("g:json", ...all.map((one) => `g:json:${one} (test)`));
  assert.ok(isNew(versions(1, 2), versions(1, 2, 3)));
  assert.ok(!isNew(versions(1, 2, 3), versions(3, 1)));
  assert.ok(!isNew(ending("a.B", "g:x:1", "g:y:1"), ending("a.B", "g:x:2", "g:y:1")));
  assert.ok(isNew(ending("a.B", "g:x:1", "g:y:1"), ending("a.B", "g:x:1", "g:z:1")));
  const banned = (remark: string) => ending("g:json:1", `g:json:1${remark}`);
  assert.ok(isNew(banned(" (test)"), banned("")));
  assert.ok(isNew(banned(" (test, managed from 2)"), banned(" (runtime)")));
  assert.ok(!isNew(banned(" (managed from 2)"), banned(" (test)")));
  assert.ok(isNew({ ...USE, severity: "warning" }, USE));
  assert.ok(!isNew(USE, { ...USE, severity: "warning" }));
});

Deno.test("an entry of format 1 suppresses one use in any class, and is rewritten with it", () => {
  const entries = fileOf(JSON.stringify({ version: 1, findings: [entryOf(USE)] }));
  const [first, second] = ["a.One", "a.Two"].map((className) => ({ ...USE, className }));
  assert.deepEqual(apply([first, second], entries).added, [second]);
  assert.deepEqual(apply([first], entries).entries()[0].classes, ["a.One"]);
  assert.throws(
    () => fileOf(JSON.stringify({ version: 2, findings: [{ ...entryOf(USE), classes: "a.One" }] })),
    /finding 1 .* list of names as its classes/,
  );
});

Deno.test("a baseline suppresses its own findings in any order, and not one more", () => {
  const finding = fc.record({
    module: fc.constantFrom("g:a", "g:b"),
    severity: fc.constantFrom("error", "warning"),
    uses: fc.subarray(["a.A", "a.B", "a.C"]),
  }).map((own) => ({ ...USE, ...own }));
  fc.assert(
    fc.property(fc.array(finding), finding, (findings, more) => {
      const entries = recorded(...findings);
      assert.deepEqual(apply(findings.toReversed(), entries).added, []);
      assert.equal(apply([more, ...findings], entries).added.length, 1);
    }),
    { seed: 1 },
  );
});

Deno.test("another checksum or another address is a new finding", async () => {
  const pom = (url: string) =>
    x.project("app:1", x.nest("repositories/repository", x.tags({ id: "own", url })));
  const checksum = x.nest("requireFileChecksum", x.tags({ file: "a", type: "md5", checksum: "0" }));
  using project = new Folder({
    "pom.xml": pom("file:///one"),
    "a": "one",
    "rules.xml": x.nest("rules", checksum, "<requireNoRepositories/>"),
  });
  const run = (flag: string) => checked(project, "--rules=rules.xml", flag);
  await run("--write-baseline=b.json");
  assert.equal((await run("--baseline=b.json")).baselined, 2);
  project.write("pom.xml", pom("file:///two"));
  project.write("a", "two");
  assert.equal((await run("--baseline=b.json")).findings.length, 2);
});

Deno.test("a finding about the whole build stays suppressed and in place under -pl", async () => {
  using project = new Folder({
    "pom.xml": x.project("root:1", x.tags({ packaging: "pom" }), x.modules("core")),
    "core/pom.xml": x.project("core", x.parent("root:1")),
    "rules.xml": "<rules><requireJavaVersion><version>99</version></requireJavaVersion></rules>",
  });
  const run = (...flags: string[]) => checked(project, "--rules=rules.xml", ...flags);
  await run("--write-baseline=b.json");
  const written = project.read("b.json");
  const { code, baselined } = await run("--baseline=b.json", "-pl", "core");
  assert.deepEqual([code, baselined], [0, 1]);
  await run("--write-baseline=b.json", "-pl", "core");
  assert.equal(project.read("b.json"), written);
});
