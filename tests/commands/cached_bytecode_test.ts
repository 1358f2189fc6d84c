import assert from "node:assert/strict";
import { checked, filesIn, Folder, testdata } from "../support/folder.ts";
import { classOf, jdkFiles } from "../support/jdk.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";

const jar = (name: string) => testdata("bytecode", `${name}.jar`);

Deno.test("check --classes gives one report with a cache and without, and --no-cache keeps nothing", async () => {
  using folder = new Folder(jdkFiles());
  const run = (...flags: string[]) =>
    checked(
      folder,
      ...["duplicates", "links", "api", "--jdk=jdk", "--classes", jar("app")],
      ...["--classpath", jar("new"), "--classpath", jar("old")],
      ...["--signature", testdata("bytecode", "java6.signature"), ...flags],
    );
  const expected = await run("--no-cache");
  assert.ok(expected.findings.length > 0);
  const shown = await folder.pomtools("signatures", "show", jar("uses"), "--no-cache");
  assert.deepEqual([shown.code, filesIn(folder.home)], [0, []]);
  assert.deepEqual([await run(), await run()], [expected, expected]);
  assert.notDeepEqual(filesIn(folder.home), []);
});

Deno.test("a jar that was within one bytecode limit is examined again for another", async () => {
  using folder = new Folder({
    "local/g/lib/1/lib-1.pom": x.project("lib:1"),
    "local/g/lib/1/lib-1.jar": zipOf({ "A.class": classOf([1, "A", null, [], []], 55) }),
    ".mvn/maven.config": "-Dmaven.repo.local=local",
    "pom.xml": x.project("app:1", x.dependencies("lib:1")),
  });
  const codes = [];
  for (const limit of ["11", "8"]) {
    folder.write("rules.xml", x.nest("rules/enforceBytecodeVersion/maxJdkVersion", limit));
    codes.push((await checked(folder, "enforcer", "--rules=rules.xml")).code);
  }
  assert.deepEqual(codes, [0, 1]);
});
