import assert from "node:assert/strict";
import Ajv from "ajv-draft-04";
import * as fc from "fast-check";
import { type Match, parse, query } from "../../mod.ts";
import { enforcing, graphsEnforcing } from "../support/enforcer_cases.ts";
import { checked, Folder, HAS_GIT, testdata } from "../support/folder.ts";
import { graphProject } from "../support/graph_cases.ts";
import * as x from "../support/poms.ts";

const CONVERGENCE = "<dependencyConvergence/>";
const NASTY = 'a <b> & "c" 100%\n::error::x [y](z)';

/** A reactor with the graph cases' repository, whose root enforces some rules. */
function tree(modules: Record<string, string>, ...rules: string[]): Folder {
  const all = graphsEnforcing([rules.join("")]);
  return new Folder({
    ...Object.fromEntries(Object.entries(all).filter(([path]) => !path.endsWith("pom.xml"))),
    "pom.xml": String(all["pom.xml"]).replace(
      /<modules>.*<\/modules>/,
      x.modules(...Object.keys(modules)),
    ),
    ...Object.fromEntries(
      Object.entries(modules).map((
        [name, body],
      ) => [`${name}/pom.xml`, x.project(name, x.parent("root:1"), body)]),
    ),
  });
}

const banning = (pattern: string, message = "") =>
  x.nest("bannedDependencies", x.tags({ excludes: pattern, message }));
const nasty = () =>
  tree(
    { a: x.dependencies("wants2:1") },
    banning("g:leaf", `<![CDATA[${NASTY}]]>`),
    "<evaluateBeanshell/>",
    "<alwaysPass/>",
  );

Deno.test("a finding shows the line that brought the problem in, the path and the remedy", async () => {
  using project = tree(
    { a: x.dependencies("far2:1"), b: x.dependencies("a:1") },
    banning("g:leaf", "Use twig."),
  );
  const { out, err, code } = await project.pomtools("check", "-o");
  assert.equal(
    out,
    [
      "a/pom.xml:4: error: g:leaf:2 is banned by the pattern g:leaf [enforcer/bannedDependencies]",
      `  4 | ${x.dependencies("far2:1")}`,
      "  path: g:a:1 > g:far2:1 > g:wants2:1 > g:leaf:2",
      "  modules: g:a, g:b",
      "  help: Use twig. Exclude g:leaf from this dependency, or manage it to a version that is allowed.\n",
    ].join("\n"),
  );
  assert.deepEqual([code, err], [
    1,
    "1 error and 0 warnings (2 findings) from 1 rule in 3 modules.\n",
  ]);
  assert.deepEqual(
    (await checked(project, "-pl", "b")).findings.map((
      { module, paths },
    ) => [module, paths[0].length]),
    [["g:b", 5]],
  );
});

Deno.test("a missing POM is no pass", async () => {
  using project = new Folder({
    "pom.xml": x.project("a:1", x.dependencies("none:1"), enforcing(CONVERGENCE)),
  });
  for (const flags of [[], ["--write-baseline"], ["--fix"]]) {
    const { code, err } = await project.pomtools("check", "-o", ...flags);
    assert.deepEqual([code, /cannot find the POM of g:none:1/.test(err)], [2, true]);
  }
  assert.deepEqual(Object.keys(project.snapshot()), ["pom.xml"]);
});

Deno.test("SARIF is valid against its schema", async () => {
  using project = nasty();
  await project.pomtools("check", "-o", "--format=sarif", "--output=out/check.sarif");
  const log = JSON.parse(project.read("out/check.sarif"));
  const schema = JSON.parse(Deno.readTextFileSync(testdata("sarif", "sarif-schema-2.1.0.json")));
  const validate = new Ajv({ strict: false, unicodeRegExp: false, validateFormats: false }).compile(
    schema,
  );
  assert.ok(validate(log), JSON.stringify(validate.errors));
  assert.ok(!validate({ ...log, runs: [{ results: [] }] }));
  const [{ results: [result], invocations }] = log.runs;
  assert.deepEqual([result.ruleId, result.locations[0].physicalLocation.artifactLocation.uri], [
    "enforcer/bannedDependencies",
    "a/pom.xml",
  ]);
  assert.match(result.message.text, /\\\[y\\\]\(z\)/);
  assert.match(invocations[0].toolExecutionNotifications[0].message.text, /BeanShell/);
});

Deno.test("users' text stays text in annotations, JUnit XML and the log", async () => {
  using project = nasty();
  const output = async (format, ...more) =>
    (await project.pomtools("check", "-o", "--format", format, ...more)).out;
  const [error, notice, ...rest] = (await output("github")).trimEnd().split("\n");
  assert.match(
    error,
    /^::error file=a\/pom.xml,line=4,title=enforcer\/bannedDependencies::g:leaf:2 .*%0Ahelp: .*100%25 ::error::x/,
  );
  assert.deepEqual([notice.startsWith("::notice file=pom.xml,"), rest], [true, []]);
  assert.doesNotMatch(await output("text"), /^\s*::/m);

  const junit = parse(await output("junit"));
  assert.equal(query(junit, "concat(/*/@tests, ' ', /*/@failures, ' ', /*/@skipped)"), "6 1 2");
  assert.ok(
    (query(junit, "//testcase[@classname='g:a']/failure") as Match[])[0].text.includes(
      NASTY.replace("\n", " "),
    ),
  );
  assert.equal(query(parse(await output("junit", "--strict")), "count(//failure)"), 3);
});

Deno.test("a baseline suppresses what it holds, wherever the lines move, and nothing new", async () => {
  using project = tree(
    { a: x.dependencies("leaf:1"), b: x.dependencies("extra:1") },
    banning("g:leaf,g:extra"),
  );
  const baseline = ["--baseline", "known.json"];
  assert.equal((await project.pomtools("check", "-o", "--write-baseline", "known.json")).code, 0);
  const written = project.read("known.json");
  assert.deepEqual(JSON.parse(written), {
    version: 2,
    findings: [["g:a", "g:leaf:1"], ["g:b", "g:extra:1"]].map(([module, subject]) => ({
      check: "enforcer",
      rule: "bannedDependencies",
      module,
      subject,
    })),
  });
  project.write(
    "a/pom.xml",
    project.read("a/pom.xml").replace("<dependencies>", "\n\n<dependencies>"),
  );
  project.write("known.json", `\uFEFF${written.replaceAll("\n", "\r\n")}`);
  const moved = await checked(project, ...baseline);
  assert.deepEqual([moved.code, moved.findings, moved.baselined], [0, [], 2]);

  project.write("b/pom.xml", x.project("b", x.parent("root:1"), x.dependencies("leaf:1")));
  const changed = await checked(project, ...baseline);
  assert.deepEqual([changed.code, changed.findings.map(({ module }) => module)], [1, ["g:b"]]);
  assert.match(changed.err, /1 finding no longer found/);
  // A run on one module leaves the others' entries alone.
  await checked(project, ...baseline, "--write-baseline", "-pl", "b");
  assert.deepEqual(JSON.parse(project.read("known.json")).findings.map(({ subject }) => subject), [
    "g:leaf:1",
    "g:leaf:1",
  ]);
});

Deno.test("a file that is no baseline is refused, and not written over", async () => {
  using project = tree({ a: "" }, "<alwaysFail/>");
  const cases = {
    '{\n"version": 1,,': /^b.json:2:\d+: .*not valid JSON/,
    '{"version": 3, "findings": []}': /format 3, which is newer/,
    '{"name": "app"}': /not a baseline/,
    '{"version": 1, "findings": [\n{"check": 1}]}': /^b.json:2:1: finding 1/,
  };
  for (const [content, expected] of Object.entries(cases)) {
    project.write("b.json", content);
    const { code, err } = await project.pomtools(
      "check",
      "-o",
      "--baseline=b.json",
      "--write-baseline",
    );
    assert.deepEqual([code, expected.test(err), project.read("b.json")], [2, true, content], err);
  }
});

Deno.test("--fix pins in the highest POM where that changes no classpath", async () => {
  const diverging = x.dependencies("wants1:1", "wants2:1");
  using agreed = tree({ a: diverging, b: diverging }, CONVERGENCE);
  assert.deepEqual((await checked(agreed, "--fix")).files, ["pom.xml"]);
  using split = tree({ a: diverging, b: x.dependencies("leaf:2") }, CONVERGENCE);
  const fixed = await checked(split, "--fix");
  assert.deepEqual([fixed.files, fixed.findings, fixed.code], [["a/pom.xml"], [], 0]);
  assert.deepEqual((await checked(split, "--fix")).files, []);
});

Deno.test(
  "--fix keeps the file's style and a version's property, and drops only exact duplicates",
  { ignore: !HAS_GIT },
  async () => {
    using project = tree({ a: "" }, CONVERGENCE, "<banDuplicatePomDependencyVersions/>");
    const item = (id) => `\t\t${x.dependency(id)}`;
    const pom = (...lines) =>
      [
        "<project>",
        `\t<modelVersion>4.0.0</modelVersion>${x.parent("root:1")}<artifactId>a</artifactId>`,
        `\t${x.properties({ l: "1" })}`,
        ...lines,
        "\t</dependencies>",
        "</project>",
      ].join("\r\n");
    const kept = ["leaf:${l}", "wants2:1", "extra:1", "extra:2"].map(item);
    const before = pom("\t<dependencies>", ...kept, item("wants2:1"));
    project.write("a/pom.xml", before);
    await project.commitAll();
    const dry = await project.pomtools("check", "-o", "--fix", "--dry-run");
    assert.deepEqual([dry.code, project.read("a/pom.xml")], [1, before]);
    await project.run("git", ["apply"], dry.out);
    const pin = ["<groupId>g</groupId>", "<artifactId>leaf</artifactId>", "<version>${l}</version>"]
      .map((line) => `\t\t\t\t${line}`);
    assert.equal(
      project.read("a/pom.xml"),
      pom(
        "\t<dependencyManagement>",
        "\t\t<dependencies>",
        "\t\t\t<dependency>",
        ...pin,
        "\t\t\t</dependency>",
        "\t\t</dependencies>",
        "\t</dependencyManagement>",
        "\t<dependencies>",
        ...kept,
      ),
    );
    assert.deepEqual((await checked(project)).findings.map(({ subject }) => subject), ["g:extra"]);
  },
);

Deno.test("--fix overrides an inherited version, but not an entry that says more", async () => {
  for (const [extra, left] of [["", 0], [x.tags({ scope: "runtime" }), 1]] as const) {
    using project = tree({ a: x.dependencies("leaf:3", "wants1:1") }, CONVERGENCE);
    const management = x.managed(x.dependency("leaf:2", extra));
    project.write("pom.xml", project.read("pom.xml").replace("<build>", `${management}<build>`));
    const { findings, files } = await checked(project, "--fix");
    assert.deepEqual([findings.length, files], [left, left ? [] : ["a/pom.xml"]]);
    const { out, err } = await project.pomtools("check", "--fix");
    assert.equal(err.includes("Left 1 finding for you: a pin would"), left === 1);
    assert.doesNotMatch(out + err, /--fix can/);
  }
});

Deno.test("--fix puts no pin where a BOM would inherit it", async () => {
  using project = tree(
    { "a": x.dependencies("wants1:1", "wants2:1"), "our-bom": x.POM_PACKAGING },
    CONVERGENCE,
  );
  assert.deepEqual((await checked(project, "--fix")).files, ["a/pom.xml"]);
});

Deno.test("in a module's own folder, a missing sibling leads to -pl", async () => {
  using project = tree({ a: "", b: x.dependencies("a:1") }, CONVERGENCE);
  assert.match((await project.pomtools("check", "-o", "-f", "b")).err, /with -pl :b\./);
});

Deno.test("--fix never changes what a module resolves", async () => {
  const uses = fc.shuffledSubarray([
    "wants1:1",
    "wants2:1",
    "far2:1",
    "selfish:1",
    "ping:1",
    "leaf:3",
    "extra:2",
    "renumbered:2",
  ], { minLength: 2, maxLength: 4 });
  for (const lists of await fc.sample(fc.tuple(uses, uses, uses), { seed: 5, numRuns: 5 })) {
    const [a, b, c] = lists.map((ids, i) => x.dependencies(...ids, ...i === 2 ? ["a:1"] : []));
    using project = tree({ a, b, c }, CONVERGENCE);
    const resolved = async () => (await project.pomtools("deps", "-o", "--list")).out;
    const before = await resolved();
    assert.deepEqual((await checked(project, "--fix")).findings, [], JSON.stringify(lists));
    assert.equal(await resolved(), before);
  }
});

Deno.test("a rule of the user's own sees each module's graph, and only a flag can name it", async () => {
  using project = tree({ a: x.dependencies("wants2:1") }, '<mine implementation="rule.ts"/>');
  project.write(
    "rule.ts",
    `export default { name: "shallow", check: ({ dependencies }) =>
    dependencies.filter((one) => !one.direct && one.artifactId === "extra").map((dependency) => ({ dependency, message: "too deep" })) };`,
  );
  assert.deepEqual((await checked(project)).findings, []);
  project.write("pom.xml", project.read("pom.xml").replace(/<mine .*?>/, "<alwaysPass/>"));
  const [{ check, rule, subject, file, line, paths }] =
    (await checked(project, "--rule=rule.ts")).findings;
  assert.deepEqual([check, rule, subject, file, line, paths[0].length], [
    "custom",
    "shallow",
    "g:extra:1",
    "a/pom.xml",
    4,
    4,
  ]);
  const broken = {
    "export const a = 1;": /does not export a rule/,
    "export default {": /cannot load/,
    'export default { name: "r", check() {} };': /must return a list/,
    'export default { name: "r", check() { throw new Error("oops"); } };':
      /^rule.ts: the rule r failed on g:root: oops/,
  };
  for (const [code, expected] of Object.entries(broken)) {
    project.write("rule.ts", code);
    assert.match((await project.pomtools("check", "-o", "--rule=rule.ts")).err, expected);
  }
});

Deno.test("the policy's most specific pattern wins, and a restricted version needs its scope", async () => {
  using project = new Folder(graphProject());
  project.write(
    "policy.xml",
    `<products>
    <product name="leaf">
      <version pattern="*" status="prohibited.not.investigated" level="warn"/>
      <version pattern="1*" status="prohibited.removed" comment="take 2"/>
      <version pattern="1.5" status="approved.mainstream" comment="long term"/>
      <version pattern="2" status="approved.restricted"><scope name="first"/><scope name="app"/></version>
    </product>
    <product name="g:ex*"><version pattern="2" status="approved"/></product>
  </products>`,
  );
  const run = (...args) =>
    checked(
      project,
      "policy",
      "--policy=policy.xml",
      "-pl",
      "nearest,first,optional,root-management,types",
      ...args,
    );
  const { findings, remarks, code } = await run();
  assert.deepEqual(
    findings.map(({ module, rule, severity, subject }) =>
      `${module} ${rule} ${severity} ${subject}`
    ),
    [
      "g:nearest prohibited error g:leaf:1",
      "g:first unlisted warning g:extra:1",
      "g:optional restricted error g:leaf:2",
      "g:optional unlisted warning g:extra:1",
      "g:root-management prohibited warning g:leaf:3",
      "g:root-management unlisted warning g:extra:1",
      "g:types prohibited error g:leaf:1",
      "g:types prohibited error g:leaf:1",
    ],
  );
  assert.deepEqual([findings[0].message, code], [
    "g:leaf:1 is prohibited.removed by the pattern 1*: take 2",
    1,
  ]);
  assert.match(remarks.at(-1).message, /g:leaf:1.5 is approved.mainstream .*long term/);
  assert.ok(!(await run("--policy-scope=app")).findings.some(({ rule }) => rule === "restricted"));
  for (
    const [version, expected] of [
      ['pattern="1" status="fine"', /neither approved/],
      [
        'patern="1"',
        /Did you mean pattern/,
      ],
      ['pattern="1"', /needs a status/],
      ['pattern="[1,2)" status="approved"', /no range/],
    ]
  ) {
    project.write("policy.xml", `<product name="a">\n<version ${version}/></product>`);
    const { err } = await project.pomtools("check", "-o", "--policy=policy.xml");
    assert.ok(err.startsWith("policy.xml:2:1: ") && expected.test(err), err);
  }
});

Deno.test("the help lists each flag under its check, and the permissions as Deno's", async () => {
  using folder = new Folder();
  const sections = (await folder.pomtools("check", "--help")).out.split("\n\n");
  const headingsOf = (flag) =>
    sections.filter((section) => section.includes(`\n  ${flag} `))
      .map((section) => section.split(":")[0]);
  assert.deepEqual(["--rules", "--roots", "--release", "--strict"].map(headingsOf), [
    ["enforcer"],
    ["links"],
    ["forbidden", "api"],
    ["Flags"],
  ]);
  assert.match(sections.at(-1), /^Deno's permissions .*not of pomtools.*\n {2}-RE/);
});
