import assert from "node:assert/strict";
import { conflictsInResult } from "../support/bytecode.ts";
import {
  CLASS_RULES,
  DUPLICATE_CASES,
  duplicateFinderWith,
  modulesWith,
} from "../support/duplicate_cases.ts";
import { enforcerWith } from "../support/enforcer_cases.ts";
import { checked, Folder, recorded } from "../support/folder.ts";
import { classOf } from "../support/jdk.ts";
import * as x from "../support/poms.ts";

const REAL = recorded("duplicates");
const LOCAL = "-Dmaven.repo.local=local";
const failingIn = (
  { findings },
) => [
  ...new Set(
    findings.filter(({ severity }) => severity === "error").map(({ module }) => module.slice(2)),
  ),
];

Deno.test("duplicates fails where the plugin does, and writes its result file", async () => {
  using project = new Folder(modulesWith(DUPLICATE_CASES.map(duplicateFinderWith)));
  assert.deepEqual(failingIn(await checked(project, LOCAL)), REAL.failing);
  DUPLICATE_CASES.forEach((configuration, i) =>
    assert.deepEqual(
      conflictsInResult(project.read(`m${i}/target/duplicate-finder-result.xml`)),
      REAL.conflicts[i],
      configuration,
    )
  );
});

Deno.test("the enforcer's rules on class files fail where the real ones do", async () => {
  const extra = x.dependencies("org.codehaus.mojo:extra-enforcer-rules:1.12.1");
  const pluginFor = (rule) =>
    enforcerWith(x.nest("rules", rule))
      .replace("<executions>", `${rule.startsWith("<ban") ? extra : ""}$&`);
  using project = new Folder(modulesWith(CLASS_RULES.map(pluginFor)));
  assert.deepEqual(failingIn(await checked(project, LOCAL)), REAL.failingRules);
});

Deno.test("the module's own classes count, and currentProject allows them", async () => {
  const exception = x.nest(
    "exceptions/exception",
    "<currentProject>true</currentProject>",
    x.nest("conflictingDependencies", x.dependency("late")),
  );
  using project = new Folder(modulesWith(["", exception].map(duplicateFinderWith)));
  for (const name of ["m0", "m1"]) {
    project.write(
      `${name}/target/test-classes/New.class`,
      classOf([1, "New", "java/lang/Object", [], []]),
    );
  }
  const found = (await checked(project, LOCAL)).findings.filter(({ subject }) => subject === "New");
  assert.deepEqual(found.map(({ rule, message }) => [rule, message]), [[
    "test",
    "the tests of g:m0 and g:late:1 hold different classes of the same name",
  ]]);
});

Deno.test("with no POM, different content fails, and the text groups by the jars", async () => {
  using folder = new Folder(modulesWith([]));
  const run = (...args) =>
    folder.pomtools(
      "check",
      "duplicates",
      "--classpath=local/g/one/1/*",
      "--classpath=local/g/two/1/two-1.jar",
      ...args,
    );
  const { out, code } = await run("-Dduplicate-finder.useDefaultClassIgnoreList=false");
  assert.equal(code, 1);
  assert.deepEqual(out.match(/error: .*|names: .*/g), [
    "error: one-1.jar and two-1.jar hold different classes of the same name [duplicates/classpath]",
    "names: p.Outer$In, p.q.Other",
    "error: one-1.jar and two-1.jar hold different resources of the same name [duplicates/classpath]",
    "names: a.txt",
  ]);
});

Deno.test("a POM cannot send the result file out of its project, or over itself", async () => {
  for (const resultFile of ["../../out.xml", "pom.xml", ".git/hooks/pre-commit"]) {
    using project = new Folder(modulesWith([duplicateFinderWith(x.tags({ resultFile }))]));
    const before = project.snapshot();
    assert.deepEqual([(await project.pomtools("check", "-o", LOCAL)).code, project.snapshot()], [
      2,
      before,
    ]);
  }
});
