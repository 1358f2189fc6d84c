import assert from "node:assert/strict";
import * as pomtools from "../../../mod.ts";
import { text } from "../../support/changes.ts";
import { duplicateFinderWith, modulesWith } from "../../support/duplicate_cases.ts";
import { checked, Folder, testdata } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";
import { workspaceIn } from "../../support/workspace.ts";

const { check, fixFindings, formatReport, withChanges, writeChanges } = pomtools;
const open = (folder, options = {}) =>
  pomtools.openWorkspace(folder.root, { offline: true, ...options });
const withLocalRepository = (folder) =>
  workspaceIn(folder, { properties: { "maven.repo.local": folder.path("local") } });
const subjectsOf = ({ findings }) => findings.map(({ subject }) => subject);
const JSON_POM = "repository/org/example/json/1.2/json-1.2.pom";

Deno.test("check gives the command's JSON, and says whether the command would fail", async () => {
  using shop = new Folder("shop");
  const workspace = await open(shop);
  const result = await check(workspace);
  const { code, err: _, ...printed } = await checked(shop);
  const formatted = (await formatReport(result, "json")).replaceAll(`${shop.root}/`, "");
  assert.deepEqual(JSON.parse(formatted), printed);
  assert.deepEqual([subjectsOf(result.value), result.value.fails, code], [
    ["org.example:json"],
    true,
    1,
  ]);
  assert.equal((await check(workspace, { warnOnly: true })).value.fails, false);
  await assert.rejects(check(workspace, { checks: ["enforce"] }), /there is no check "enforce"/);
  await assert.rejects(check(workspace, { checks: ["ban"] }), /check ban has nothing to run/);
});

Deno.test("strict fails a run that has no rule", async () => {
  using shop = new Folder("shop");
  const workspace = await open(shop, { projects: ["api"] });
  assert.equal((await check(workspace)).value.fails, false);
  assert.equal((await check(workspace, { strict: true })).value.fails, true);
});

Deno.test("a baseline is a change, and suppresses findings in memory and on disk", async () => {
  using shop = new Folder("shop");
  const workspace = await open(shop);
  const baseline = shop.path("known.json");
  const { changes } = (await check(workspace, { baseline, updateBaseline: true })).value;
  assert.ok(!("known.json" in shop.snapshot()));
  const { value } = await check(await withChanges(workspace, changes), { baseline });
  assert.deepEqual([value.findings, value.baselined, value.fails], [[], 1, false]);
  await writeChanges(changes);
  assert.equal((await checked(shop, "--baseline=known.json")).baselined, 1);
  assert.deepEqual((await fixFindings(workspace, { baseline })).value.changes, []);
  // The second time, the change replaces a file.
  await writeChanges((await check(workspace, { baseline, updateBaseline: true })).value.changes);
});

Deno.test("fixFindings builds on earlier changes, and writes nothing", async () => {
  using shop = new Folder("shop");
  const before = shop.snapshot();
  const first = await open(shop);
  const edited = await withChanges(first, pomtools.setVersion(first.tree, "2.0"));
  const { changes, remaining } = (await fixFindings(edited)).value;
  assert.deepEqual([remaining.findings, remaining.fails, shop.snapshot()], [[], false, before]);
  await writeChanges((await withChanges(edited, changes)).changes);
  assert.match(shop.read("pom.xml"), /<version>2\.0<[^]*<artifactId>json</);
  assert.equal((await checked(shop)).code, 0);
});

Deno.test("an incomplete check rejects, or else fails and gives no baseline or fix", async () => {
  using shop = new Folder("shop");
  Deno.removeSync(shop.path(JSON_POM));
  await assert.rejects(check(await open(shop)), /cannot find the POM of org\.example:json:1\.2/);
  const workspace = await open(shop, { allowIncomplete: true });
  const options = { warnOnly: true, updateBaseline: true, baseline: shop.path("known.json") };
  const result = await check(workspace, options);
  assert.deepEqual([result.value.fails, result.value.changes], [true, []]);
  assert.deepEqual((await fixFindings(workspace)).value.changes, []);
  for (const format of ["text", "json", "sarif", "github", "junit"]) {
    assert.match(await formatReport(result, format), /cannot find the POM of/, format);
  }
});

Deno.test("no format of the command shows an incomplete run as passed", async () => {
  using shop = new Folder("shop");
  Deno.removeSync(shop.path(JSON_POM));
  const expected = {
    text: /^error: Incomplete: cannot find the POM of/m,
    json: /"missing": \[\s+"cannot find the POM of/,
    sarif: /"executionSuccessful": false[^]*Incomplete: cannot find the POM of/,
    github: /^::error [^:]*::Incomplete: cannot find the POM of/m,
    junit: /<testsuites [^>]*errors="2"[^]*<error message="Incomplete: cannot find the POM of/,
  };
  for (const [format, pattern] of Object.entries(expected)) {
    const flags = ["--warn-only", `--format=${format}`, `--output=report.${format}`];
    assert.equal((await shop.pomtools("check", "-o", ...flags)).code, 2);
    assert.match(shop.read(`report.${format}`), pattern);
  }
  assert.equal(
    pomtools.query(
      pomtools.parse(shop.read("report.junit")),
      "count(//testcase[not(error or skipped)])",
    ),
    0,
  );
});

Deno.test("classes are checked without the POM of the workspace", async () => {
  using shop = new Folder("shop");
  const classpath = ["old", "new"].map((name) => testdata("bytecode", `${name}.jar`));
  const { value } = await check(await open(shop), { classpath });
  assert.deepEqual([value.ran, value.fails], [["duplicates/classpath"], true]);
});

Deno.test("result files are changes, which stay in the project and off its POMs", async () => {
  const projectWith = (resultFile) =>
    new Folder(modulesWith([duplicateFinderWith(x.tags({ resultFile }))]));
  using project = projectWith("found.xml");
  const workspace = await withLocalRepository(project);
  assert.deepEqual((await check(workspace)).value.changes, []);
  const [change] = (await check(workspace, { resultFiles: true })).value.changes;
  assert.equal(change.path, project.path("m0/found.xml"));
  assert.match(text(change.after), /<duplicate-finder-result/);
  for (const [path, problem] of [["../../out.xml", /outside/], ["pom.xml", /would replace/]]) {
    using other = projectWith(path);
    await assert.rejects(check(await withLocalRepository(other), { resultFiles: true }), problem);
  }
});

Deno.test("a signature file holds the classes that it was built from", async () => {
  using folder = new Folder();
  const path = folder.path("app.signature");
  const paths = [testdata("bytecode", "app.jar")];
  const { changes, classCount } = await pomtools.buildSignatureFile(path, { paths });
  await writeChanges(changes);
  const classes = await pomtools.loadSignatures({ paths: [path] });
  assert.deepEqual(classes, await pomtools.loadSignatures({ paths }));
  assert.equal(classes.length, classCount);
  await assert.rejects(pomtools.buildSignatureFile(path, { paths: [path] }), /would replace/);
});
