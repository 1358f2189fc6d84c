// The verdicts are those of Maven 3.9.16.
import assert from "node:assert/strict";
import { dirname } from "node:path";
import { enforcing, rule } from "../support/enforcer_cases.ts";
import { checked, Folder } from "../support/folder.ts";
import * as x from "../support/poms.ts";

const onFile = (name, path) => rule(name, {}, x.nest("files/file", path));

/** Checks a root and its module `a`, which has the given body. */
async function check(body, files = {}, ...args) {
  using project = new Folder({
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("a")),
    "a/pom.xml": x.project("a:1", x.parent("root:1"), body),
    "LICENSE": "x",
    ...files,
  });
  return await checked(project, "-Dmaven.repo.local=local", ...args);
}

Deno.test("a rule gets the folders that Maven's getters give", async () => {
  const paths = [
    "${session.topLevelProject.basedir}/LICENSE",
    "${session.currentProject.basedir.parent}/LICENSE",
    "${project.parent.basedir}/LICENSE",
    "${project.parent.file.parentFile.absolutePath}/LICENSE",
    "${project.basedir.absolutePath}/${project.file.name}",
    "${project.basedir.parent}/${project.basedir.name}",
  ];
  for (const [name, count] of [["requireFilesExist", 0], ["requireFilesDontExist", 6]]) {
    const { findings, notRun } = await check(enforcing(...paths.map((one) => onFile(name, one))));
    assert.deepEqual([findings.length, notRun], [count, []]);
  }
});

Deno.test("an expression that only Maven knows stops only the rule that uses it", async () => {
  const unknown = ["session.goals", "project.artifact.file", "plugin.version", "file.encoding"];
  const { notRun, findings } = await check(enforcing(
    ...unknown.map((name) => onFile("requireFilesDontExist", `\${${name}}/x`)),
    onFile("requireFilesDontExist", "${project.nothing}/${project.parent.parent.basedir}"),
    rule("alwaysFail", { message: "${session.goals}" }),
  ));
  assert.deepEqual(notRun.map(({ reason }) => /knows (\S*\w)/.exec(reason)[1]), unknown);
  assert.equal(findings.length, 1);
});

Deno.test("dots in a path count as they do for each release", async () => {
  const outcomes = [
    ["3.6.3", "requireFilesExist", "${basedir}/../LICENSE", 1],
    ["3.0.0", "requireFilesExist", "${basedir}/./pom.xml", 1],
    ["3.6.3", "requireFilesExist", "no/../../LICENSE", 0],
    ["3.0.0-M3", "requireFilesExist", "${basedir}/../LICENSE", 0],
    ["3.7.0", "requireFilesExist", "${basedir}/../LICENSE", 0],
    ["3.7.0", "requireFilesExist", "${basedir}/no/../pom.xml", 1],
    ["3.6.3", "requireFilesDontExist", "${basedir}/no/../pom.xml", 0],
    ["3.6.3", "requireFilesSize", "${basedir}/no/../pom.xml", 1],
    ["3.6.3", "requireFilesSize", "${basedir}/../LICENSE", 0],
  ];
  for (const [release, name, path, code] of outcomes) {
    if (Deno.build.os === "windows" && path.includes("}/no/")) continue;
    const result = await check(enforcing(onFile(name, path)).replace("3.7.0", release));
    assert.equal(result.code, code, `${release} ${name} ${path}`);
  }
});

Deno.test("a goal that the plugin's release lacks is an error, if the build reaches it", async () => {
  const outcomes = [
    ["enforcer-plugin:3.6.3", "enforcer", undefined, 2],
    ["dependency-plugin:3.6.1", "analyze-exclusions", "validate", 2],
    ["dependency-plugin:3.6.1", "analyze-exclusions", "deploy", 0],
    ["dependency-plugin:3.7.0", "analyze-exclusions", "validate", 0],
  ];
  for (const [id, goal, phase, code] of outcomes) {
    const execution = x.nest("executions/execution", x.tags({ phase }), x.nest("goals/goal", goal));
    const body = x.plugins(x.plugin(`org.apache.maven.plugins:maven-${id}`, execution));
    const result = await check(body, {}, "--phase=verify");
    assert.deepEqual([result.code, /has no goal/.test(result.err)], [code, code === 2], id);
  }
});

Deno.test("the root of a file of externalRules may not be <rules>", async () => {
  const body = enforcing(rule("externalRules", { location: "r.xml" }));
  for (const [path, code] of [["rules", 2], ["enforcer/rules", 0]]) {
    assert.equal((await check(body, { "a/r.xml": x.nest(path, "<alwaysPass/>") })).code, code);
  }
});

Deno.test("a bad parameter that the rule reports itself only warns at WARN", async () => {
  const slips = [
    ["requireJavaVersion", { version: "[17" }],
    ["requireMavenVersion", { version: "[3" }],
    ["requireMavenVersion", {}],
    ["requireProperty", {}],
  ];
  for (const [name, parameters] of slips) {
    for (const [level, expected] of [["WARN", [0, 1]], ["ERROR", [2, 0]]]) {
      const body = enforcing(rule(name, { level, ...parameters }));
      const { code, findings } = await check(body, {}, "--java-version=17", "--maven-version=3.9");
      assert.deepEqual([code, findings.length], expected, name);
    }
  }
});

Deno.test("a profile on a property of the JVM is derived, or else needs -D", async () => {
  const when = (name, value, body) =>
    x.profiles(x.profile("p", x.nest("activation/property", x.tags({ name, value })), body));
  const failing = enforcing("<alwaysFail/>");
  const codeOf = async (name, value, ...args) =>
    (await check(when(name, value, failing), {}, "--java-version=17", ...args)).code;
  assert.equal(await codeOf("java.class.version", "61.0"), 1);
  assert.equal(await codeOf("java.vm.specification.version", "17"), 1);
  assert.equal(await codeOf("env.MAVEN_PROJECTBASEDIR"), 1);
  assert.equal(await codeOf("file.encoding"), 1);
  assert.equal(await codeOf("user.language", "tr", "-Duser.language=tr"), 1);
  await assert.rejects(codeOf("user.language", "tr"), /pass -Duser\.language=VALUE/);

  const user = x.dependencies("lib:1") + enforcing("<dependencyConvergence/>");
  for (const [body, code] of [[x.properties({ a: "b" }), 0], [x.dependencies("leaf:1"), 2]]) {
    const lib = x.project("lib:1", when("user.language", "tr", body));
    assert.equal((await check(user, { "local/g/lib/1/lib-1.pom": lib })).code, code);
  }
});

Deno.test("restrictImports follows a link to a file, and none to a folder", {
  ignore: Deno.build.os === "windows",
}, async () => {
  const library = x.dependencies("de.skuzzle.enforcer:restrict-imports-enforcer-rule:2.6.1");
  const body = enforcing(rule("RestrictImports", { bannedImport: "java.util.Date" }))
    .replace("<executions>", `${library}$&`);
  for (const [below, code] of [["", 0], ["/a", 0], ["/a/A.java", 1]]) {
    using project = new Folder({
      "pom.xml": x.project("app:1", body),
      "shared/a/A.java": "package a;\nimport java.util.Date;\nclass A {}\n",
    });
    const link = project.path(`src/main/java${below}`);
    Deno.mkdirSync(dirname(link), { recursive: true });
    Deno.symlinkSync(project.path(`shared${below}`), link);
    assert.equal((await checked(project, "--strict")).code, code, below);
  }
});

Deno.test("requireJavaVersion says why a version file is not enough", async () => {
  using project = new Folder({
    "pom.xml": x.project("app:1", enforcing(rule("requireJavaVersion", { version: "11" }))),
    ".java-version": "17\n",
  });
  project.env.JAVA_HOME = "";
  assert.match((await checked(project)).notRun[0].reason, /the version file names only Java 17/);
});
