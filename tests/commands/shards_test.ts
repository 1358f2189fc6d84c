import assert from "node:assert/strict";
import * as fc from "fast-check";
import { testPatterns } from "../../lib/match/test_pattern.ts";
import { splitOf } from "../../lib/testing/shards.ts";
import { decide } from "../../lib/testing/test_filter.ts";
import { openWorkspace, selectTests } from "../../mod.ts";
import { Folder, recorded } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { SET_UPS, setUpTree, SHARD_COUNT, SHARD_VERSIONS } from "../support/shard_cases.ts";

const select = async (folder: Folder, options = {}, more = {}) =>
  await selectTests(await openWorkspace(folder.root, { offline: true, ...more }), options);
const selectedIn = ({ value }) =>
  value.classes.filter(({ selected }) => selected).map(({ name }) => name);
const surefire = (version: string, ...content: string[]) =>
  x.plugin(`org.apache.maven.plugins:maven-surefire-plugin:${version}`, ...content);
const configured = (...content: string[]) => surefire("3.5.4", x.nest("configuration", ...content));
const sources = (folder: string, ...names: string[]) =>
  Object.fromEntries(names.map((name) => [`${folder}/${name}.java`, ""]));
const execution = (goal: string, ...content: string[]) =>
  x.nest("executions/execution", x.nest("goals/goal", goal), ...content);

/** The shards whose excludes files let a class run. */
async function shardsThatRun(folder: Folder, name: string, options = {}) {
  const numbers = [];
  for (const number of [1, 2, 3]) {
    const shard = { number, count: 3 };
    const { value } = await select(folder, { shard, excludes: true, ...options });
    const patterns = value.shard.excludes.split("\n").slice(1)
      .flatMap((line) => testPatterns(line, true));
    if (decide(patterns, `${name}.class`).selected) numbers.push(number);
  }
  return numbers;
}

/** A suite's members and `@Nested` classes are reported under their own names. */
const STARTED_BY = {
  "jupiter.BoxTest$Lid": "jupiter.BoxTest",
  "jupiter.BoxIT$Lid": "jupiter.BoxIT",
  "jupiter.BaseTest$Shared": "jupiter.CrateTest",
  "four.Probe": "four.AllTests",
  "four.AllTests": "four.AllTests",
};
const classesIn = (names: string[]) =>
  [...new Set(names.map((name) => name.split("#")[0]).map((name) => STARTED_BY[name] ?? name))]
    .sort();

for (const version of SHARD_VERSIONS) {
  Deno.test(`tests and shards are those that Surefire ${version} runs`, async () => {
    using tree = new Folder(setUpTree(version, true));
    for (const [i, { name, plain, shards, list }] of recorded("shards")[version].entries()) {
      if (!plain) continue;
      const { runner } = SET_UPS[name];
      const workspace = await openWorkspace(tree.root, { offline: true, projects: [`m${i}`] });
      const listed = selectedIn(await selectTests(workspace, { runner }));
      assert.deepEqual(classesIn(listed), classesIn(plain), name);

      const whole = selectTests(workspace, { runner, shard: { number: 1, count: 1 } });
      if (list) {
        assert.equal((await whole).value.shard.option, list.option, name);
        assert.deepEqual(list.tests, plain, name);
      } else await assert.rejects(whole, /cannot list the tests/, name);

      const fileOf = async (number) => {
        const shard = { number, count: SHARD_COUNT };
        return (await selectTests(workspace, { runner, shard, excludes: true })).value.shard
          .excludes;
      };
      if (!shards) {
        await assert.rejects(fileOf(1), /every shard would run all these tests/, name);
        continue;
      }
      // The files are those that the plugin was given, so its recorded results are theirs.
      for (const [k, { excludes }] of shards.entries()) {
        assert.equal(await fileOf(k + 1), excludes, name);
      }
      const run = new Set(shards.flatMap(({ tests }) => tests));
      assert.deepEqual(plain.filter((test) => !run.has(test)), [], name);
      if (run.size > plain.length) {
        const { warnings } = await selectTests(workspace, { runner });
        assert.match(warnings.map(({ message }) => message).join(), /shards may run tests/, name);
      }
    }
  });
}

Deno.test("a class keeps its shard whatever else a job sees, and an unknown one runs in all", async () => {
  const names = ["a/ATest", "a/BTest", "b/a/ATest", "é/ÉTest", "RootTest"];
  using few = new Folder({ "pom.xml": x.project("a:1"), ...sources("src/test/java", ...names) });
  using many = new Folder({
    ...few.snapshot(),
    ...sources("src/test/java", "AaTest", "a/AbTest"),
    "target/test-classes/a/GoneTest.class": "",
    "target/surefire-reports/TEST-a.BTest.xml": '<testsuite time="9">',
  });
  for (const name of names) {
    const numbers = await shardsThatRun(few, name);
    assert.equal(numbers.length, 1, name);
    assert.deepEqual(await shardsThatRun(many, name), numbers, name);
    assert.deepEqual(await shardsThatRun(few, `${name}$StaticTest`), [], name);
  }
  assert.deepEqual(await shardsThatRun(few, "x/a/ATest"), [1, 2, 3]);
  assert.equal((await shardsThatRun(many, "a/GoneTest")).length, 1);
});

Deno.test("the hash spreads classes evenly, and nested classes go with their outer class", () => {
  fc.assert(
    fc.property(
      fc.stringMatching(/^[a-z]{1,8}$/),
      fc.integer({ min: 2, max: 8 }),
      (word, count) => {
        const shardOf = splitOf([], count, new Map());
        const names = Array.from({ length: 200 * count }, (_, i) => `com.${word}.Case${i}Test`);
        const shards = [...Map.groupBy(names, (name) => shardOf(name)).values()];
        assert.equal(shards.length, count);
        assert.ok(shards.every(({ length }) => length > 140 && length < 260));
        assert.equal(shardOf(`${names[0]}$A$B`), shardOf(names[0]));
      },
    ),
    { seed: 16, numRuns: 30 },
  );
});

Deno.test("reports balance an excludes file, whichever of their classes a job sees", async () => {
  const report = (name, time) => [`kept/TEST-${name}.xml`, `<testsuite time="${time}">`];
  using project = new Folder({
    "pom.xml": x.project("a:1"),
    ...sources("src/test/java", "BTest", "CTest", "DTest"),
    ...Object.fromEntries(
      Object.entries({ SlowIT: 99, ATest: 9, BTest: 8, CTest: 2, DTest: 1 })
        .map(([name, time]) => report(name, time)),
    ),
  });
  const reports = [project.path("kept")];
  for (const [name, number] of [["BTest", 2], ["CTest", 3], ["DTest", 3]]) {
    assert.deepEqual(await shardsThatRun(project, name, { reports }), [number]);
  }
});

Deno.test("one file serves modules that exclude different classes", async () => {
  using tree = new Folder({
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("plain", "nested", "own")),
    "plain/pom.xml": x.project("plain:1"),
    "nested/pom.xml": x.project("nested:1", x.plugins(configured("<excludes><e/></excludes>"))),
    "own/pom.xml": x.project("own:1", x.plugins(configured(x.tags({ excludesFile: "no.txt" })))),
    "own/no.txt": "**/Slow*",
    ...sources("plain/src/test/java", "ATest", "Helper", "SameTest"),
    ...sources("nested/src/test/java", "BTest", "Holder", "SameTest"),
    ...sources("own/src/test/java", "CTest"),
  });
  const expected = { "ATest$T": 0, "Helper$T": 0, "BTest$T": 1, "Holder$T": 1, "SameTest$T": 1 };
  for (const [name, count] of Object.entries(expected)) {
    assert.equal((await shardsThatRun(tree, name)).length, count, name);
  }
  const { code, err } = await tree.pomtools("tests", "-o", "--shard=1/2", "--excludes");
  assert.equal(code, 0);
  assert.match(err, /every shard would run all these tests of g:own, as <excludesFile> beats/);
  assert.match(err, /shards may run tests of g:plain that \*\*\/\*\$\* excludes/);
});

Deno.test("--excludes writes its file, and refuses where the plugin would not obey it", async () => {
  using project = new Folder({
    "pom.xml": x.project("a:1"),
    "methods.txt": "ATest#one",
    ...sources("src/test/java", "ATest", "BTest"),
  });
  const tests = (...args) => project.pomtools("tests", "-o", "--excludes", ...args);
  assert.equal((await tests("--shard=1/2", "--output=shard.txt")).out, "");
  const json = JSON.parse((await tests("--shard=1/2", "--format=json")).out);
  assert.equal(json.excludes, project.read("shard.txt"));
  assert.match((await tests()).err, /needs a shard/);
  const options = { shard: { number: 99, count: 99 }, excludes: true };
  for (
    const [name, value, message] of [
      ["test", "ATest", /-Dtest replaces all excludes/],
      ["surefire.suiteXmlFiles", "all.xml", /suite files take no excludes/],
      ["surefire.excludesFile", "shard.txt", /is itself a shard's/],
      ["surefire.includesFile", "methods.txt", /would lose nested tests/],
    ]
  ) await assert.rejects(select(project, options, { properties: { [name]: value } }), message);
  const { warnings } = await select(project, options, { properties: { failIfNoTests: "true" } });
  assert.match(warnings[0].message, /failIfNoTests will fail/);
  project.write("pom.xml", x.project("a:1", x.plugins(surefire("2.12.4"))));
  await assert.rejects(select(project, options), /too old/);
});

Deno.test("the sources of every compiled folder count, by the classes that they declare", async () => {
  const added = execution("add-test-source", x.nest("configuration/sources/source", "src/it"));
  using project = new Folder({
    "pom.xml": x.project(
      "a:1",
      x.plugins(x.plugin("org.codehaus.mojo:build-helper-maven-plugin:3.6.0", added)),
    ),
    "src/it/ExtraTest.java": "package far.away; class ExtraTest {} class SecondTest {}",
    "src/test/kotlin/Many.kt": "package k\n\ninternal class OneTest {\n  class InnerTest\n}\n",
  });
  const all = ["far.away.ExtraTest", "far.away.SecondTest", "k.OneTest"];
  assert.deepEqual(selectedIn(await select(project)), all);
  assert.equal(
    (await select(project, { shard: { number: 1, count: 1 } })).value.shard.option,
    all.join(),
  );
});

Deno.test("a source that is newer than the classes is listed, and stops a list for -Dtest", async () => {
  using tree = new Folder({
    ...setUpTree("3.5.4", true),
    ...sources("m0/src/test/java", "plain/PojoTest"),
    "m0/src/test/java/NewTest.java": "class NewTest {}",
  });
  const first = { projects: ["m0"] };
  const result = await select(tree, {}, first);
  assert.deepEqual(selectedIn(result), ["NewTest", "plain.PojoTest"]);
  assert.match(result.warnings[0].message, /in g:m0, src\/test\/java\/.* names of their sources/);
  await assert.rejects(select(tree, { shard: { number: 1, count: 2 } }, first), /cannot list/);
});

Deno.test("a list for -Dtest is refused where it would not run what a plain build runs", async () => {
  const generator = x.plugin("g:tool:1", execution("make", "<phase>generate-test-sources</phase>"));
  const second = execution("test", "<id>b</id>", x.nest("configuration/includes/i", "**/Probe*"));
  using project = new Folder({
    "src/test/java/ATest.java": "class ATest { @Nested class InnerTest {} }",
    "src/test/java/Probe.java": "",
  });
  const shard = { number: 1, count: 1 };
  for (
    const [plugin, message] of [
      [generator, /tool:make may add test sources/],
      [configured("<excludes><e/></excludes>"), /nested in ATest have not been compiled/],
      [surefire("3.5.4", second), /each of its executions would run/],
      [configured(x.nest("suiteXmlFiles/f", "all.xml")), /suiteXmlFiles/],
      [surefire("2.22.2"), /would leave out the tests within ATest/],
    ]
  ) {
    project.write("pom.xml", x.project("a:1", x.plugins(plugin)));
    await assert.rejects(select(project, { shard }), message);
  }
  project.write("pom.xml", x.project("a:1"));
  const many = Array.from({ length: 700 }, (_, i) => `class ${"A".repeat(200)}${i}Test {}`);
  project.write("src/test/java/Many.java", many.join("\n"));
  await assert.rejects(select(project, { shard }), /too long for one argument/);
});

Deno.test("releases that the recording lacks have their own providers and their own faults", async () => {
  const moduleOf = (name) => ({ projects: [`m${Object.keys(SET_UPS).indexOf(name)}`] });
  const shard = { number: 1, count: 1 };
  using early = new Folder(setUpTree("3.0.0-M4", true));
  assert.deepEqual(selectedIn(await select(early, {}, moduleOf("TestNG beside Jupiter"))), [
    "testng.NextTest",
  ]);
  const mixed = selectedIn(await select(early, {}, moduleOf("JUnit 4 beside Jupiter's API")));
  assert.ok(mixed.includes("jupiter.BoxTest") && !mixed.includes("four.FourTest"));
  const properties = { "surefire.excludes": "**/Pojo*" };
  assert.deepEqual(selectedIn(await select(early, {}, { projects: ["m0"], properties })), [
    "plain.PojoTest",
  ]);
  for (const [version, message] of [["3.0.0-M5", /would leave out/], ["3.6.0", /runs no test/]]) {
    using tree = new Folder(setUpTree(version, true));
    await assert.rejects(select(tree, { shard }, moduleOf("Jupiter")), message);
  }
});
