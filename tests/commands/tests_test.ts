import assert from "node:assert/strict";
import * as fc from "fast-check";
import { testPatterns } from "../../lib/match/test_pattern.ts";
import { shardsOf } from "../../lib/testing/shards.ts";
import { testOption } from "../../lib/testing/test_option.ts";
import { Folder, recorded } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { outerOf, RUNNER_VERSIONS, runnerOf, selectionTree } from "../support/selection_cases.ts";

const linesOf = async (folder: Folder, ...args: string[]) =>
  (await folder.pomtools("tests", "-o", ...args)).out.trimEnd().split("\n");

/** Only the artifactIds decide on the provider, so any jar stands in for JUnit. */
const stubs = (...ids: string[]) =>
  ids.map((id) =>
    x.dependency(`${id}:1`, x.tags({ scope: "system", systemPath: "${basedir}/../kit.jar" }))
  );
const JUPITER = stubs("junit-platform-commons", "junit-jupiter-engine");
const ENGINES = [...JUPITER, ...stubs("junit-vintage-engine")];

Deno.test("tests names the classes that Surefire and Failsafe run", async () => {
  using tree = new Folder(selectionTree(RUNNER_VERSIONS[0], ...ENGINES));
  const listed = async (...args) =>
    JSON.parse((await linesOf(tree, "--format=json", ...args)).join("")).tests;
  const ours = { surefire: await listed(), failsafe: await listed("--failsafe") };
  for (const version of RUNNER_VERSIONS) {
    recorded("selection")[version].forEach(([name, real], i) => {
      const own = ours[runnerOf(name)].filter(({ module }) => module === `g:m${i}`);
      assert.deepEqual(own.map((one) => outerOf(one.name)), real, `${version}: ${name}`);
    });
  }
});

Deno.test("--explain names what decided on each class", async () => {
  using tree = new Folder(selectionTree("3", ...ENGINES));
  const lines = await linesOf(tree, "--explain", "-pl", "m0");
  for (
    const line of [
      "+ shop.CartTest: included by **/*Test.java (default)",
      "- shop.Holder$StaticTest: excluded by **/*$* (default)",
      "- shop.Sample: no include fits",
      "- shop.TestData: included by **/Test*.java (default), but it is abstract or has no tests that an engine runs",
    ]
  ) assert.ok(lines.includes(line), line);
  assert.ok(
    (await linesOf(tree, "--explain", "-pl", "m11")).includes(
      "- other.shop.CartTest: excluded by other/** (excludes.txt:1)",
    ),
  );
  assert.ok(
    (await linesOf(tree, "--explain", "-pl", "m0", "-DskipTests")).every((line) => line[0] === "-"),
  );
  assert.deepEqual(await linesOf(tree, "-pl", "m0", "-Dtest=Cart*#rem*,Outer*"), [
    "shop.CartTest#removes",
    "shop.OuterTest",
  ]);
  assert.deepEqual(
    await linesOf(tree, "-pl", "m0", "--failsafe", "-Dit.test=ITLogin", "-Dtest=Cart*"),
    ["shop.ITLogin"],
  );
});

Deno.test("beside Jupiter, JUnit 4 needs its engine before 3.6", async () => {
  for (const version of RUNNER_VERSIONS) {
    using tree = new Folder(selectionTree(version, ...JUPITER));
    assert.deepEqual(
      await linesOf(tree, "-pl", "m0"),
      recorded("selection")[`${version} without Vintage`],
    );
  }
});

Deno.test("shards are balanced by the reports, and an empty one selects nothing", async () => {
  const report = (seconds) =>
    `<?xml version="1.0"?>\n<testsuite name="n" time="${seconds}" tests="1">`;
  using tree = new Folder({
    ...selectionTree("3", ...ENGINES),
    "m0/target/surefire-reports/TEST-shop.OuterTest$Inner.xml": report("1,200.5"),
    "m0/target/surefire-reports/TEST-shop.CartTest.xml": report("2"),
    "m0/target/surefire-reports/TEST-shop.TestPrices.xml": report("1"),
    "m0/target/surefire-reports/TEST-shop.OrderTests.xml": "",
    "kept/a/TEST-shop.OldTestCase.xml": report("50"),
    "kept/b/TEST-shop.OuterTest.xml": report("1"),
    "kept/b/TEST-shop.CartTest.xml": report("1"),
  });
  const shard = async (...args) =>
    (await linesOf(tree, "-pl", "m0", "--shard", ...args)).join("\n");
  assert.equal(await shard("1/2", "--reports", "m0"), "shop.OuterTest");
  assert.match(
    await shard("2/2", "--reports", "m0"),
    /^other\.shop\.CartTest,%regex\[shop\/CartTest\.class\],shop\.OldTestCase,/,
  );
  assert.equal(await shard("1/2", "--reports", "kept"), "shop.OldTestCase");
  assert.equal(await shard("50/50"), "NoTestInThisShard");
  assert.equal((await tree.pomtools("tests", "--shard", "0/2")).code, 2);
});

Deno.test("the shards' patterns take each class exactly once", () => {
  const name = fc.array(fc.constantFrom("a", "b", "A$B"), { minLength: 1, maxLength: 3 }).map((
    parts,
  ) => parts.join("."));
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.tuple(name, fc.nat(99)), { selector: ([one]) => one }),
      fc.integer({ min: 1, max: 5 }),
      (timed, count) => {
        const all = timed.map(([name]) => ({ name }));
        const shards = shardsOf(all.map(({ name }) => name), count, new Map(timed));
        const options = shards.map((names) =>
          testPatterns(testOption(names.map((name) => ({ name })), all), false)
        );
        for (const { name } of all) {
          const path = `${name.replaceAll(".", "/")}.class`;
          assert.equal(
            options.filter((patterns) => patterns.some((one) => one.fitsClass(path))).length,
            1,
            name,
          );
        }
        const loads = shards.map((names) =>
          names.reduce((sum, one) => sum + new Map(timed).get(one), 0)
        );
        assert.ok(Math.max(...loads) - Math.min(...loads) <= 100);
      },
    ),
    { seed: 7, numRuns: 200 },
  );
});

Deno.test("sources stand in for classes that are not there, and bad patterns are refused at their line", async () => {
  const surefire = (configuration) =>
    x.project(
      "app:1",
      x.plugins(
        x.plugin(
          "org.apache.maven.plugins:maven-surefire-plugin:3",
          x.nest("configuration", configuration),
        ),
      ),
    );
  using project = new Folder({
    "pom.xml": surefire(x.tags({ groups: "fast" })),
    "src/test/java/a/OneTest.java": "",
    "src/test/java/a/Helper.java": "",
    "src/test/kotlin/a/TwoTest.kt": "",
  });
  const { out, err } = await project.pomtools("tests", "-o");
  assert.equal(out, "a.OneTest\na.TwoTest\n");
  assert.match(err, /not been compiled[^]*groups is not applied/);
  assert.match(
    (await project.pomtools("tests", "-o", "-Dtest=com.acme.*")).err,
    /write com\/acme\/\*/,
  );
  for (
    const [configuration, message] of [
      [x.nest("includes/include", "%regex[a{1,2}]"), /no comma/],
      [x.nest("includes/include", "%regex[(a]"), /\(a/],
      [x.nest("excludes/exclude", "!A"), /has a !/],
      [x.tags({ includesFile: "absent.txt" }), /no includesFile/],
    ]
  ) {
    project.write("pom.xml", surefire(configuration));
    const { code, err } = await project.pomtools("tests", "-o");
    assert.equal(code, 2);
    assert.match(err, /^pom\.xml:4:/m);
    assert.match(err, message);
  }
});
