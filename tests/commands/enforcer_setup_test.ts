import assert from "node:assert/strict";
import { enforcerWith, enforcing, list, rule } from "../support/enforcer_cases.ts";
import { checked, Folder } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";

const LOCAL = "-Dmaven.repo.local=local";
const reasonsOf = ({ notRun }) => notRun.map(({ reason }) => reason);
const messagesOf = ({ findings }) => findings.map(({ message }) => message);

/** A project whose enforcer has the dependency `g:ours:1`, which has a body and a jar's entries. */
function withLibrary(rules, entries, body = "") {
  return new Folder({
    "pom.xml": x.project(
      "app:1",
      enforcing(rules).replace("<executions>", `${x.dependencies("ours:1")}$&`),
    ),
    "local/g/ours/1/ours-1.pom": x.project("ours:1", body),
    ...entries && { "local/g/ours/1/ours-1.jar": zipOf(entries) },
  });
}

Deno.test("a rule is custom only if a jar of the plugin may hold it", async () => {
  const named = {
    "META-INF/sisu/javax.inject.Named": "a.Ours\r\n",
    "a/Ours.class": "\x01\x00\x08teamRule",
    "org/apache/maven/plugins/enforcer/OldRule.class": "",
  };
  const outcomes = [
    ["<teamRule/>", named, 0],
    ["<oldRule/>", named, 0],
    ['<mine implementation="a.Ours"/>', named, 0],
    ["<team/>", named, 2],
    ['<mine implementation="a.Other"/>', named, 2],
    ["<teamRule/>", undefined, 0],
    ["<dependencyConvergance/>", undefined, 2],
  ];
  await Promise.all(outcomes.map(async ([rules, entries, code]) => {
    using project = withLibrary(rules, entries);
    const result = await checked(project, LOCAL);
    assert.deepEqual([result.code, /custom rule/.test(reasonsOf(result)[0])], [code, !code], rules);
  }));
});

Deno.test("a library of rules may come with another dependency of the plugin", async () => {
  const extra = "org.codehaus.mojo:extra-enforcer-rules:1.12.0";
  using project = withLibrary("<banDuplicateClasses/>", {}, x.dependencies(extra));
  project.write(
    "local/org/codehaus/mojo/extra-enforcer-rules/1.12.0/extra-enforcer-rules-1.12.0.pom",
    x.project(extra),
  );
  const { code, ran } = await checked(project, LOCAL, "--strict");
  assert.deepEqual([code, ran], [0, ["enforcer/banDuplicateClasses"]]);
});

Deno.test("an unknown parameter of any plugin warns, even if it looks like a slip", async () => {
  const plugin = (id, goal) =>
    x.plugin(
      id,
      x.nest("executions/execution/goals/goal", goal),
      x.nest("configuration", "<skipp>true</skipp>"),
    );
  using project = new Folder({
    "pom.xml": x.project(
      "app:1",
      x.plugins(
        enforcerWith("<skipp>true</skipp><rules><alwaysPass/></rules>"),
        plugin("org.basepom.maven:duplicate-finder-maven-plugin:2.0.1", "check"),
        plugin("com.spotify:missinglink-maven-plugin:0.2.11", "check"),
      ),
    ),
  });
  const { code, err } = await checked(project);
  assert.equal(code, 0, err);
  assert.equal(err.match(/warning: .* no parameter <skipp>. Did you mean skip\?/g).length, 3);
});

Deno.test("the enforcer's extension adds its executions to every module", async () => {
  const execution = (id, phase, rules) =>
    x.nest("execution", x.tags({ id, phase }), x.nest("configuration/rules", rules));
  using project = new Folder({
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("a")),
    "a/pom.xml": x.project("a:1", x.properties({ "a.owner": "us" })),
    ".mvn/enforcer-extension.xml": x.nest(
      "extension/executions",
      execution("", "", rule("requireProperty", { property: "${project.artifactId}.owner" })),
      execution("late", "deploy", "<requireSnapshotVersion/>"),
    ),
  });
  const ignored = await checked(project);
  assert.deepEqual([ignored.code, /Maven ignores this file/.test(ignored.err)], [0, true]);

  const install = (version) =>
    project.write(
      ".mvn/extensions.xml",
      x.nest(
        "extensions/extension",
        x.coordinates(`org.apache.maven.extensions:maven-enforcer-extension:${version}`),
      ),
    );
  install("3.6.3");
  const { findings } = await checked(project, "--phase=verify");
  assert.deepEqual(findings.map(({ subject, file }) => [subject, file]), [
    ["root.owner", ".mvn/enforcer-extension.xml"],
  ]);
  assert.equal((await checked(project)).findings.length, 3);
  assert.equal((await checked(project, "-Denforcer.skip")).code, 0);
});

const goal = (id, name, phase, configuration = "") =>
  x.plugin(
    id,
    x.nest(
      "executions/execution",
      x.tags({ phase }),
      x.nest("goals/goal", name),
      x.nest("configuration", configuration),
    ),
  );
const enforcerIn = (phase, ...rules) =>
  enforcerWith(x.nest("rules", ...rules)).replace("<goals>", `<phase>${phase}</phase>$&`);

Deno.test("a property that an earlier goal may set is not guessed", async () => {
  const reads = (phase) =>
    goal("org.codehaus.mojo:properties-maven-plugin:1.2.1", "read-project-properties", phase);
  const enforcer = enforcerIn(
    "initialize",
    rule("requireProperty", { property: "unset" }),
    rule("requireProperty", { property: "set" }),
    rule("requireProperty", { property: "set", regex: "a" }),
    rule("requireJavaVersion", { version: "${least}" }),
  );
  using project = new Folder();
  const outcomeOf = async (plugins, ...flags) => {
    project.write("pom.xml", x.project("app:1", x.properties({ set: "a" }), x.plugins(...plugins)));
    const result = await checked(project, ...flags);
    return [messagesOf(result), reasonsOf(result).map((one) => /may set (\w+)|$/.exec(one)[1])];
  };
  const unknown = [[], ["unset", "set", "least"]];
  assert.deepEqual(await outcomeOf([enforcer, reads("validate")]), unknown);
  assert.deepEqual(await outcomeOf([reads("initialize"), enforcer]), unknown);
  assert.deepEqual(await outcomeOf([enforcer, reads("initialize")], "-Dleast=8"), [
    ["the property unset is not set"],
    [],
  ]);
  assert.deepEqual(
    await outcomeOf([reads("validate"), enforcer], "-Dunset=1", "-Dset=b", "-Dleast=8"),
    [["the property set does not match a"], []],
  );
});

Deno.test("a file that an earlier goal may make is not guessed", async () => {
  const copies = goal(
    "org.apache.maven.plugins:maven-resources-plugin:3.3.1",
    "copy-resources",
    "validate",
    x.tags({ outputDirectory: "copied" }),
  );
  using project = new Folder({
    "pom.xml": x.project(
      "app:1",
      x.plugins(
        copies,
        enforcerIn(
          "verify",
          rule("requireFilesExist", {}, list("files", "copied/a", "LICENSE")),
          rule("requireFilesExist", { satisfyAny: "true" }, list("files", "target/a", "pom.xml")),
          rule("requireFilesDontExist", {}, list("files", "target/classes/secret")),
          rule("requireFilesDontExist", {}, list("files", "secret")),
          rule("requireFilesSize"),
        ),
      ),
    ),
    "src/main/resources/a.txt": "a",
    "target/app-1.jar": "",
  });
  const result = await checked(project);
  assert.deepEqual(messagesOf(result), ["LICENSE does not exist"]);
  assert.deepEqual(reasonsOf(result), [
    "maven-resources-plugin:copy-resources has not made copied/a yet",
    "the build runs first, and may change target/classes/secret",
    "the module has not been compiled. Run `mvn compile`",
  ]);
  project.write("target/classes/a.txt", "a");
  Deno.utimeSync(project.path("target/app-1.jar"), 1, 1);
  assert.match(reasonsOf(await checked(project)).at(-1), /app-1.jar is older than the classes/);
});
