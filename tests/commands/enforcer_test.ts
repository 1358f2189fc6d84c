import assert from "node:assert/strict";
import {
  enforcerWith,
  enforcing,
  GRAPH_RULES,
  graphsEnforcing,
  LENIENT_XSL,
  POM_RULES,
  pomRulesProject,
} from "../support/enforcer_cases.ts";
import { checked, Folder, recorded } from "../support/folder.ts";
import { graphProject } from "../support/graph_cases.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";

const MAVEN = recorded("enforcer");
const artifactIdOf = ({ module }) => module.split(":")[1];
const rulesOf = ({ findings }) => findings.map(({ rule, severity }) => `${rule} ${severity}`);
const single = (...body) => new Folder({ "pom.xml": x.project("app:1", ...body) });

Deno.test("the rules on graphs fail in the modules that the plugin fails", async () => {
  const marked = GRAPH_RULES.map((rule, i) => rule.replace(/>/, `><message>#${i}#</message>`));
  for (const [i, rule] of marked.entries()) {
    using project = new Folder(graphsEnforcing([rule]));
    const { findings } = await checked(project);
    assert.deepEqual([...new Set(findings.map(artifactIdOf))], MAVEN.graphs[i], rule);
    assert.ok(findings.every(({ advice }) => advice.startsWith(`#${i}#`)));
  }
});

Deno.test("the rules on a POM, its files and the machine fail where the plugin's do", async () => {
  using project = new Folder(pomRulesProject());
  const { findings, notRun } = await checked(
    project,
    `--java-version=${MAVEN.java}`,
    "--maven-version=3.9.16",
    "-Djava.vendor=Somebody",
  );
  const failing = new Set(findings.map(artifactIdOf));
  POM_RULES.forEach(([rule, body], i) =>
    assert.equal(failing.has(`m${i}`), MAVEN.poms[i][1], `${rule}${body}`)
  );
  assert.deepEqual(notRun, []);
  assert.ok(findings.every(({ line, excerpt }) => line > 0 && excerpt.startsWith("<")));
});

Deno.test("dep-mgt finds what analyze-dep-mgt does", async () => {
  using project = new Folder(graphProject());
  const result = await checked(project, "dep-mgt", "-Dmdep.analyze.ignore.direct=false");
  const lines = result.findings.map((one) =>
    `${artifactIdOf(one)} ${one.rule} ${one.subject.replace(/:[^:]*$/, "")}`
  );
  assert.deepEqual([lines.sort(), result.code], [MAVEN.depMgt.toSorted(), 0]);
  const failing = await checked(
    project,
    "dep-mgt",
    "-Dmdep.analyze.ignore.direct=false",
    "-Dmdep.analyze.failBuild",
  );
  assert.equal(failing.code, 1);
  assert.ok((await checked(project, "dep-mgt")).findings.length < lines.length);
});

Deno.test("--require-managed wants every version in dependencyManagement", async () => {
  using project = single(x.managed("a:1", "b:1"), x.dependencies("a", "b:1", "c:2"));
  const { findings, code } = await checked(project, "--require-managed");
  assert.deepEqual(findings.map(({ subject, advice }) => [subject, advice]), [
    ["g:b", "Remove it: dependencyManagement gives 1."],
    ["g:c", "Move it to dependencyManagement."],
  ]);
  assert.equal(code, 1);
});

Deno.test("level, fail, skip and the choice of rules act as in the plugin", async () => {
  using project = single(x.plugins(enforcerWith(
    "<rules><alwaysFail><level>WARN</level></alwaysFail></rules>",
    "<rules><requireSnapshotVersion/><alwaysPass/></rules>",
    "<skip>true</skip><rules><requirePrerequisite/></rules>",
    "<fail>false</fail><rules><requireProperty><property>p</property></requireProperty></rules>",
  )));
  const all = await checked(project);
  assert.deepEqual(rulesOf(all), [
    "alwaysFail warning",
    "requireSnapshotVersion error",
    "requireProperty warning",
  ]);
  assert.deepEqual([all.code, all.skipped.map(({ rule }) => rule)], [1, ["requirePrerequisite"]]);
  for (
    const flag of [
      "-Denforcer.skip",
      "-Denforcer.fail=false",
      "-Denforcer.skipRules=RequireSnapshotVersion",
      "-Denforcer.rules=alwaysPass",
      "--warn-only",
    ]
  ) {
    assert.equal((await checked(project, flag)).code, 0, flag);
  }
});

Deno.test("an execution that is off, or only managed, is not run unless it is asked for", async () => {
  const plugin = enforcerWith("<rules><alwaysFail/></rules>");
  using off = single(x.plugins(plugin.replace("<goals>", "<phase>none</phase><goals>")));
  assert.deepEqual([(await checked(off)).code, (await checked(off, "--strict")).code], [0, 1]);
  const configured = x.plugin(
    "org.apache.maven.plugins:maven-enforcer-plugin:3",
    x.nest("configuration/rules", "<alwaysFail/>"),
  );
  using managed = single(x.nest("build/pluginManagement/plugins", configured));
  assert.deepEqual([(await checked(managed)).code, (await checked(managed, "enforcer")).code], [
    0,
    1,
  ]);
  using unbound = single(x.plugins(configured));
  assert.equal((await checked(unbound)).code, 1);
  const { code, err } = await off.pomtools("check", "enforcer");
  assert.deepEqual([code, /nothing to run/.test(err)], [2, true]);
});

Deno.test("a rule that needs a JVM or a build is not run, which fails only with --strict", async () => {
  using project = single(
    x.plugins(
      enforcerWith(
        x.nest(
          "rules",
          "<evaluateBeanshell><condition>1</condition></evaluateBeanshell>",
          '<mine implementation="a.Mine"/>',
          "<requireMavenVersion><version>3</version></requireMavenVersion>",
          "<requireFilesSize/>",
        ),
      ).replace("<goals>", "<phase>verify</phase><goals>")
        .replace("<executions>", `${x.dependencies("our-rules:1")}$&`),
    ),
  );
  const { notRun, code, ran } = await checked(project);
  assert.deepEqual([notRun.map(({ rule }) => rule), code, ran], [
    ["evaluateBeanshell", "mine", "requireMavenVersion", "requireFilesSize"],
    0,
    [],
  ]);
  assert.equal((await checked(project, "--strict")).code, 1);
  project.write("target/app-1.jar", "x".repeat(10_001));
  project.write(
    ".mvn/wrapper/maven-wrapper.properties",
    "distributionUrl=https\\://example.com/apache-maven-2.2.1-bin.zip\r\n",
  );
  const { findings } = await checked(project);
  assert.deepEqual(findings.map(({ message }) => message), [
    "Maven 2.2.1, from the wrapper, is not 3 or later",
    "target/app-1.jar has 10001 bytes, more than 10000",
  ]);
});

Deno.test("a slip in a rule is an error with its line", async () => {
  const slips = {
    "<bannedDependencies>\n<exclude>g</exclude></bannedDependencies>":
      /has no parameter <exclude>\n.*excludes/,
    "\n<dependencyConvergance/>": /no rule.*\n.*dependencyConvergence/,
    "<bannedDependencies><excludes>\n<e>g::1</e></excludes></bannedDependencies>": /an empty part/,
    "<bannedDependencies><excludes>\n<e>g:a:[2,1]</e></excludes></bannedDependencies>":
      /bad version range/,
    "<requireProperty><property>p</property>\n<regex>a**</regex></requireProperty>": /to repeat/,
    "\n<requireJavaVersion/>": /needs <version>/,
    "<alwaysFail>\n<level>warn</level></alwaysFail>": /Did you mean WARN/,
    "<requireFilesSize>\n<maxsize>1k</maxsize></requireFilesSize>": /whole number/,
    "<externalRules>\n<location>none.xml</location></externalRules>": /cannot find none.xml/,
  };
  await Promise.all(
    Object.entries(slips).map(async ([rule, expected]) => {
      const pom = x.project(
        "app:1",
        enforcing(rule).replace("\n<executions>", "<executions>").replace(
          /\n(?=<(goals|configuration)>)/g,
          "",
        ),
      );
      using project = new Folder({ "pom.xml": pom });
      const { code, err } = await project.pomtools("check");
      assert.deepEqual(
        [code, /^pom.xml:4:1: /.test(err), expected.test(err)],
        [2, true, true],
        err,
      );
    }),
  );
});

Deno.test("rules on the whole build name each module at fault, once", async () => {
  const snapshots = x.nest("releases/enabled", "false");
  const repository = (id, extra = "") =>
    x.nest("repository", x.tags({ id, url: "file:///r" }), extra);
  using project = new Folder({
    "pom.xml": x.project(
      "root:1",
      x.POM_PACKAGING,
      x.modules("a", "b", "c"),
      enforcing(
        "<reactorModuleConvergence/>",
        "<requireProfileIdsExist/>",
        x.nest(
          "requireNoRepositories",
          x.tags({ allowedRepositories: "ours", allowSnapshotRepositories: "true" }),
        ),
      ),
    ),
    "a/pom.xml": x.project(
      "a:2",
      x.parent("root:1"),
      x.nest(
        "repositories",
        repository("ours"),
        repository("nightly", snapshots),
        repository("theirs"),
      ),
    ),
    "b/pom.xml": x.project(
      "b",
      x.parent("root:1"),
      x.dependencies("a:2"),
      x.profiles(x.profile("fast")),
    ),
    "c/pom.xml": x.project("c:1"),
  });
  const { findings } = await checked(project, "-Pfast,fats");
  assert.deepEqual(
    findings.map(({ module, subject, file, line }) => `${module} ${subject} ${file}:${line}`),
    [
      "g:a g:a a/pom.xml:2",
      "g:b g:a b/pom.xml:4",
      "g:c g:c c/pom.xml:2",
      "g:root fats pom.xml:9",
      "g:a theirs a/pom.xml:8",
    ],
  );
});

Deno.test("snapshots are found among dependencies and as the parent", async () => {
  using project = new Folder({
    "pom.xml": x.project("root:1-SNAPSHOT", x.POM_PACKAGING, x.modules("a", "b")),
    "a/pom.xml": x.project("a", x.parent("root:1-SNAPSHOT")),
    "b/pom.xml": x.project("b:1", x.parent("root:1-SNAPSHOT"), x.dependencies("a:1-SNAPSHOT")),
    "rules.xml": x.nest("enforcer/rules/requireReleaseDeps/onlyWhenRelease", "true"),
  });
  const { findings } = await checked(project, "--rules", "rules.xml");
  assert.deepEqual(findings.map(({ message }) => message), [
    "g:a:1-SNAPSHOT is a snapshot",
    "the parent g:root:1-SNAPSHOT is not a release",
  ]);
});

Deno.test("externalRules come from a plugin's jar, or from a module that is not built", async () => {
  const rules = x.nest("enforcer/rules/requireProperty/property", "${project.artifactId}.owner");
  const from = (id, name) =>
    enforcing(x.nest("externalRules/location", `classpath:team/${name}`)).replace(
      "<executions>",
      `${x.dependencies(id)}<executions>`,
    );
  using project = new Folder({
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("rules", "a", "b")),
    "rules/pom.xml": x.project("rules:1"),
    "rules/src/main/resources/team/own.xml": rules,
    "a/pom.xml": x.project("a:1", from("rules:1", "own.xml")),
    "b/pom.xml": x.project("b:1", from("packed:1", "packed.xml")),
    "local/g/packed/1/packed-1.pom": x.project("packed:1"),
    "local/g/packed/1/packed-1.jar": zipOf({ "team/packed.xml": rules }),
  });
  const { findings } = await checked(project, "-Dmaven.repo.local=local");
  assert.deepEqual(findings.map(({ subject, file }) => [subject, file]), [
    ["a.owner", "rules/src/main/resources/team/own.xml"],
    ["b.owner", "b/pom.xml"],
  ]);
});

Deno.test("a stylesheet cannot reach other files", async () => {
  using project = single(
    enforcing(x.nest("externalRules", x.tags({ location: "r.xml", xsltLocation: "t.xsl" }))),
  );
  project.write("r.xml", x.nest("enforcer/rules", "<alwaysFail/>"));
  for (
    const extra of [
      '<xsl:include href="r.xml"/>',
      `<xsl:variable name="v" select="document ('r.xml')"/>`,
    ]
  ) {
    project.write("t.xsl", LENIENT_XSL.replace("\n", `\n${extra}`));
    assert.match((await project.pomtools("check")).err, /^t.xsl:2:1: a stylesheet may not/);
  }
  project.write("t.xsl", LENIENT_XSL.replace("starts-with(", "starts-with(("));
  assert.match((await project.pomtools("check")).err, /t.xsl:1:1: cannot apply/);
});
