import assert from "node:assert/strict";
import { join } from "node:path";
import { explainRule, type Match, parse, query } from "../../mod.ts";
import { textLines } from "../../lib/report/findings/text.ts";
import { checked, Folder, REPO } from "../support/folder.ts";
import * as x from "../support/poms.ts";

const ENFORCER = "org.apache.maven.plugins:maven-enforcer-plugin:3.6.3";
const execution = (id: string, goal: string, phase?: string, ...configuration: string[]) =>
  x.nest(
    "execution",
    x.tags({ id, ...phase && { phase } }),
    x.nest("goals", x.tags({ goal })),
    x.nest("configuration", ...configuration),
  );
const bound = (plugin: string, ...executions: string[]) =>
  x.plugin(plugin, x.nest("executions", ...executions));
const enforce = (id: string, phase: string | undefined, ...rules: string[]) =>
  execution(id, "enforce", phase, x.nest("rules", ...rules));
const projectWith = (...body: string[]) => new Folder({ "pom.xml": x.project("app:1", ...body) });
const banning = (excludes: string) => x.nest("bannedDependencies", x.tags({ excludes }));

Deno.test("what is missing stops only the rules that need it, and is all named", async () => {
  using project = projectWith(
    x.dependencies("gone:1", "lost:1"),
    x.plugins(bound(
      ENFORCER,
      enforce("a", undefined, banning("g:gone"), "<dependencyConvergence/><alwaysPass/>"),
      enforce("b", undefined, "<requireSnapshotVersion/>"),
    )),
  );
  const report = await checked(project);
  assert.equal(report.code, 2);
  assert.deepEqual(report.ran, ["enforcer/alwaysPass", "enforcer/requireSnapshotVersion"]);
  assert.deepEqual(report.notRun.map(({ rule, incomplete }) => [rule, incomplete]), [
    ["bannedDependencies", true],
    ["dependencyConvergence", true],
  ]);
  assert.deepEqual(report.findings.map(({ subject }) => subject), ["g:gone:1", "g:app:1"]);
  assert.match(report.missing.join(), /g:gone:1.*g:lost:1/);
  assert.match(report.err, /g:gone:1[^]*g:lost:1[^]*2 errors and 0 warnings from 2 rules/);

  const junit = parse((await project.pomtools("check", "-o", "--format=junit")).out);
  const namesOf = (test: string) =>
    (query(junit, `//testcase[${test}]/@name`) as Match[]).map(({ text }) => text);
  assert.deepEqual(namesOf("not(*)"), ["enforcer/alwaysPass"]);
  assert.deepEqual(namesOf("error"), ["enforcer/dependencyConvergence", "complete"]);
  const sarif = JSON.parse((await project.pomtools("check", "-o", "--format=sarif")).out);
  assert.equal(sarif.runs[0].invocations[0].executionSuccessful, false);
});

Deno.test("a missing parent or plugin POM reaches the report too", async () => {
  using orphan = projectWith(x.parent("gone:1"));
  const { code, out } = await orphan.pomtools("check", "-o", "--format=junit");
  assert.deepEqual([code, /<error message="Incomplete: .*g:gone:1/.test(out)], [2, true], out);
  using banning = projectWith(x.plugins(x.plugin("com.inteligr8:ban-maven-plugin:1.0.0")));
  const report = await checked(banning);
  assert.deepEqual([report.code, report.ran], [2, ["ban/dependency"]]);
  assert.match(report.missing.join(), /ban-maven-plugin/);
});

Deno.test("--strict does not pass the rules that tiles may add", async () => {
  using project = projectWith(x.plugins(
    bound(ENFORCER, enforce("a", undefined, "<alwaysPass/>")),
    x.plugin("io.repaint.maven:tiles-maven-plugin:2.40", x.tags({ extensions: "true" })),
  ));
  const { code, notRun } = await checked(project, "--strict");
  assert.deepEqual([code, /tiles-maven-plugin adds/.test(notRun[0].reason)], [1, true]);
});

Deno.test("a rule with a bad parameter hides no other rule's finding", async () => {
  using project = projectWith(x.plugins(bound(
    ENFORCER,
    enforce("a", undefined, "<requireProperty/>", "<alwaysFail/>"),
  )));
  const { code, findings, notRun } = await checked(project);
  assert.deepEqual([code, findings[0].rule, notRun[0].rule], [2, "alwaysFail", "requireProperty"]);
});

Deno.test("--phase counts the executions that Maven would run on its way there", async () => {
  using project = projectWith(x.plugins(
    bound(
      ENFORCER,
      enforce("early", undefined, "<alwaysPass/>"),
      enforce("late", "verify", "<requireReleaseVersion/>"),
      enforce("shipping", "deploy", "<alwaysFail/>"),
      enforce("site", "pre-site", "<requireSnapshotVersion/>"),
    ),
    // This goal has no default phase, so Maven never runs the execution.
    bound(
      "org.apache.maven.plugins:maven-dependency-plugin:3.8.1",
      execution("m", "analyze-dep-mgt"),
    ),
  ));
  const ran = async (...flags: string[]) =>
    (await checked(project, ...flags)).ran.map((id) => id.split("/")[1]).join(" ");
  assert.equal(await ran("--phase=package"), "alwaysPass");
  assert.equal(await ran("--phase=verify"), "alwaysPass requireReleaseVersion");
  assert.equal(await ran("--phase=site"), "requireSnapshotVersion");
  assert.equal(
    await ran(),
    "alwaysPass requireReleaseVersion alwaysFail requireSnapshotVersion mismatch excluded",
  );
  const { code, err } = await project.pomtools("check", "-o", "--phase=verfy");
  assert.deepEqual([code, /Did you mean verify/.test(err)], [2, true]);
});

Deno.test("--phase leaves out a plugin without executions, unless its check is named", async () => {
  using project = projectWith(x.plugins(
    x.plugin(ENFORCER, x.nest("configuration", x.nest("rules", "<alwaysFail/>"))),
  ));
  assert.deepEqual((await checked(project, "--phase=verify")).ran, []);
  assert.equal((await checked(project, "--phase=verify", "enforcer")).code, 1);
});

Deno.test("the report ends with the well-known checks that are left to Maven", async () => {
  using project = projectWith(x.plugins(
    bound(ENFORCER, enforce("a", undefined, "<alwaysPass/>")),
    bound("org.apache.maven.plugins:maven-checkstyle-plugin:3.6.0", execution("c", "check")),
    bound("org.apache.rat:apache-rat-plugin:0.16.1", execution("r", "check", "deploy")),
    bound("com.diffplug.spotless:spotless-maven-plugin:2.43.0", execution("s", "apply")),
    bound(
      "org.apache.maven.plugins:maven-pmd-plugin:3.26.0",
      execution("p", "check", "verify", "<skip>true</skip>"),
    ),
  ));
  const all = await checked(project, "--strict");
  assert.deepEqual([all.code, all.leftToMaven], [0, ["Checkstyle", "RAT"]]);
  assert.ok(all.err.endsWith("\nLeft to Maven: Checkstyle, RAT.\n"), all.err);
  assert.deepEqual((await checked(project, "--phase=verify")).leftToMaven, ["Checkstyle"]);
});

Deno.test("a run in which no rule ran reads as no pass, in any format", async () => {
  using none = projectWith();
  using skipped = projectWith(x.plugins(bound(ENFORCER, enforce("a", undefined, "<alwaysFail/>"))));
  const { err } = await skipped.pomtools("check", "-o", "-Denforcer.skip");
  assert.equal(err, "Nothing was checked. 1 rule skipped.\n");
  for (const format of ["text", "sarif", "github", "junit"]) {
    await none.pomtools("check", "-o", "--format", format, "--output", "report");
    assert.match(none.read("report"), /Nothing was checked/, format);
  }
});

Deno.test("a release of a plugin that was never compared with is named", async () => {
  using project = projectWith(x.plugins(
    bound(
      "org.apache.maven.plugins:maven-dependency-plugin:99.0",
      execution("m", "analyze-dep-mgt", "verify"),
    ),
  ));
  const { code, err } = await checked(project);
  assert.equal(code, 0);
  assert.match(err, /^pom.xml:\d+:\d+: warning: .*maven-dependency-plugin .* takes 99.0 for 3/);
});

Deno.test("SARIF and annotations give paths from the top of the git repository", async () => {
  const twice = (id: string) =>
    enforce(id, undefined, `<alwaysFail><message>{0}</message></alwaysFail>\n`);
  using folder = new Folder({
    ".git/HEAD": "",
    "server/pom.xml": x.project("app:1", x.plugins(bound(ENFORCER, twice("a"), twice("b")))),
  });
  const cli = ["run", "-A", "--config", join(REPO, "deno.json"), join(REPO, "cli.ts")];
  const inServer = (format: string) =>
    new Deno.Command(Deno.execPath(), {
      args: [...cli, "check", "-o", "--format", format],
      cwd: folder.path("server"),
    }).output().then(({ stdout }) => new TextDecoder().decode(stdout));
  assert.match(await inServer("github"), /^::error file=server\/pom.xml,/);
  const [{ results, tool }] = JSON.parse(await inServer("sarif")).runs;
  assert.equal(results[0].locations[0].physicalLocation.artifactLocation.uri, "server/pom.xml");
  assert.match(results[0].message.text, /help: \{\{0\}\}/);
  const fingerprints = results.map(({ partialFingerprints }) => partialFingerprints["subject/v1"]);
  assert.deepEqual(fingerprints, ["g:app g:app", "g:app g:app (2)"]);
  const [explanation] = await explainRule("alwaysFail");
  assert.equal(tool.driver.rules[0].fullDescription.text, explanation.what);
  assert.match(tool.driver.rules[0].help.text, /<alwaysFail/);
});

Deno.test("--explain tells of a rule, lists a check's rules, and needs no project", async () => {
  using empty = new Folder();
  const explain = (name: string) => empty.pomtools("check", "--explain", name);
  assert.match(
    (await explain("[policy/unlisted]")).out,
    /^policy\/unlisted\n\nEach [^]*Why: [^]*<product/,
  );
  assert.deepEqual((await explain("dep-mgt")).out.match(/^\S+/gm), [
    "dep-mgt/mismatch:",
    "dep-mgt/excluded:",
    "dep-mgt/unmanaged:",
  ]);
  assert.equal((await explainRule("api/java18"))[0].rule, "signature");
  assert.equal((await explainRule("api/java-8"))[0].rule, "java-N");
  const { code, err } = await explain("missmatch");
  assert.deepEqual([code, /Did you mean mismatch/.test(err)], [2, true]);
});

Deno.test("the examples of ban, policy and dep-mgt give their findings", async () => {
  for (const check of ["ban", "policy", "dep-mgt"]) {
    for (const { rule, configuration, finding } of await explainRule(check)) {
      using shop = new Folder("shop");
      const add = (before: string, xml: string) =>
        shop.write("pom.xml", shop.read("pom.xml").replace(before, xml + before));
      let flags = configuration.split(" ").slice(2);
      if (check === "policy") {
        shop.write("policy.xml", configuration);
        flags = ["--policy=policy.xml"];
      } else if (configuration.startsWith("<")) {
        const plugin = check === "ban"
          ? configuration
          : bound("org.apache.maven.plugins:maven-dependency-plugin:3.8.1", configuration);
        add("<profiles>", x.plugins(plugin));
        const exclusions = x.nest(
          "exclusions",
          x.nest("exclusion", x.tags({ groupId: "org.example", artifactId: "json" })),
        );
        add("</dependencies>", x.dependency("org.example:payments:2.0", exclusions));
        flags = [];
      }
      const messages = (await checked(shop, ...flags)).findings
        .filter((one) => one.check === check && one.rule === rule).map(({ message }) => message);
      assert.ok(messages.includes(finding), `${rule}: ${messages}`);
    }
  }
});

Deno.test("colour marks a finding's place, severity and rule, and changes no text", () => {
  const finding = {
    ...{ check: "c", rule: "r", severity: "warning", module: "g:a", subject: "s" } as const,
    ...{ message: "m", file: "pom.xml", line: 3 },
  };
  assert.deepEqual(textLines([finding], (text, colour) => `<${colour}>${text}`), [
    "<bold>pom.xml:3: <yellow>warning: m <dim>[c/r]",
  ]);
});
