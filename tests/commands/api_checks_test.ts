import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { apiKey, forbiddenKey } from "../support/bytecode.ts";
import { utf8 } from "../support/changes.ts";
import { checked, Folder, recorded, testdata } from "../support/folder.ts";
import { classOf, imageOf, jdkFiles, platformClasses } from "../support/jdk.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";
import { Zip } from "../../lib/jvm/zip.ts";

const REAL = recorded("bytecode");
const [USES, JAVA_6, SIGNATURES] = ["uses.jar", "java6.signature", "forbidden.txt"].map((name) =>
  testdata("bytecode", name)
);
const ALLOWED = "demo.Uses$Allowed";
const subjectsOf = ({ findings }) => [...new Set(findings.map(({ subject }) => subject))];
const BUNDLED = "de/thetaphi/forbiddenapis/signatures";

/** A module whose classes, or whose tests' classes, are those of the fixture. */
function compiledWith(
  plugin: string,
  goal: string,
  configuration: string,
  output = "classes",
): Folder {
  const zip = new Zip(Deno.readFileSync(USES), USES);
  return new Folder({
    ...jdkFiles(),
    "src/main/java/demo/Uses.java": output === "classes"
      ? Deno.readFileSync(testdata("bytecode/src/demo/Uses.java"))
      : "",
    // The classes are written after their source, or they would be out of date.
    ...Object.fromEntries(
      [...zip.names()].map((name) => [`target/${output}/${name}`, zip.read(name)]),
    ),
    "target/classes/Main.class": classOf([1, "Main", "java/lang/Object", [], []]),
    "local/g/java6/1/java6-1.signature": Deno.readFileSync(JAVA_6),
    "local/de/thetaphi/forbiddenapis/3/forbiddenapis-3.jar": zipOf({
      [`${BUNDLED}/jdk-risky-1.8.txt`]: "java.lang.System#out",
      [`${BUNDLED}/jdk-risky-11.txt`]:
        "@includeBundled jdk-risky-1.8\n@ignoreUnresolvable\njava.lang.System#err\nno.Such",
      [`${BUNDLED}/jdk-risky-21.txt`]: "java.**",
    }),
    ".mvn/maven.config": "-Dmaven.repo.local=local",
    "pom.xml": x.project(
      "app:1",
      x.plugins(
        x.plugin(
          plugin,
          x.nest("executions/execution/goals/goal", goal),
          x.nest("configuration", configuration),
        ),
      ),
    ),
  });
}

const forbidding = (configuration: string, goal = "check", output?: string) =>
  compiledWith("de.thetaphi:forbiddenapis:3", goal, configuration, output);
const sniffing = (configuration: string, output?: string) =>
  compiledWith(
    "org.codehaus.mojo:animal-sniffer-maven-plugin:1",
    "check",
    x.nest("signature", x.coordinates("java6:1")) + configuration,
    output,
  );

Deno.test("forbidden finds what forbidden-apis does", async () => {
  using folder = new Folder(jdkFiles());
  const { findings } = await checked(
    folder,
    "forbidden",
    "--jdk=jdk",
    "--classes",
    USES,
    "--signatures",
    SIGNATURES,
    "--bundled=jdk-non-portable",
    "--annotation",
    ALLOWED,
  );
  const keys = findings.map((one) =>
    REAL.forbidden.includes(forbiddenKey(one, one.line))
      ? forbiddenKey(one, one.line)
      : forbiddenKey(one)
  );
  assert.deepEqual([...new Set(keys)].sort(), REAL.forbidden);
  assert.deepEqual(
    ["Use a List", "By default"].map((text) => findings.some(({ advice }) => advice === text)),
    [true, true],
  );
});

Deno.test("forbidden follows the plugin's configuration", async () => {
  const [out, err, bytes] = [
    "java.lang.System#out",
    "java.lang.System#err",
    "java.lang.String#getBytes()",
  ];
  const bundled = x.nest("bundledSignatures/item", "jdk-risky");
  const cases = {
    [bundled + x.tags({ releaseVersion: "8" })]: [out],
    [bundled + x.tags({ targetVersion: "11" })]: [out, err],
    [x.tags({ signatures: bytes })]: [bytes],
    [x.tags({ signatures: bytes }) + x.nest("suppressAnnotations/item", "**.Uses?Allowed")]: [],
    [x.tags({ signatures: out }) + x.nest("excludes/item", "**/Uses.class")]: [],
    [x.tags({ signatures: `${out}\n${err}` }) + x.nest("signaturesWithSeveritySuppress/item", out)]:
      [err],
    [x.tags({ signatures: `no.Such\n${out}`, ignoreSignaturesOfMissingClasses: "true" })]: [out],
  };
  await Promise.all(
    Object.entries(cases).map(async ([configuration, expected]) => {
      using project = forbidding(configuration);
      assert.deepEqual(subjectsOf(await checked(project, "--jdk=jdk")), expected, configuration);
    }),
  );
  using tests = forbidding(
    x.tags({ signatures: out, failOnViolation: "false" }),
    "testCheck",
    "test-classes",
  );
  const { findings, code } = await checked(tests, "--jdk=jdk");
  assert.deepEqual([findings.map(({ rule, severity }) => `${rule} ${severity}`), code], [[
    "test warning",
  ], 0]);
});

Deno.test("bundled signatures that the plugin lacks fail as in Maven, unless a flag asks", async () => {
  using project = forbidding(
    x.nest("bundledSignatures/item", "jdk-risky") + x.tags({ targetVersion: "17" }),
  );
  const configured = await checked(project, "--jdk=jdk");
  assert.deepEqual([configured.code, /no bundled signatures "jdk-risky-17"/.test(configured.err)], [
    2,
    true,
  ]);
  const asked = await checked(project, "--jdk=jdk", "forbidden", "--release=17");
  assert.deepEqual([asked.code, /jdk-risky-11 stands in/.test(asked.err)], [1, true]);
});

Deno.test("signatures that were copied to the classes must be up to date", async () => {
  using project = forbidding(x.nest("signaturesFiles/item", "target/classes/bans.txt"));
  project.write("src/main/resources/bans.txt", "java.lang.System#out");
  project.write("target/classes/bans.txt", "java.lang.System#out");
  assert.deepEqual((await checked(project, "--jdk=jdk")).ran, ["forbidden/main"]);
  project.write("src/main/resources/bans.txt", "java.lang.System#out\njava.lang.System#err");
  const later = new Date(Date.now() + 10_000);
  Deno.utimeSync(project.path("src/main/resources/bans.txt"), later, later);
  assert.match((await checked(project, "--jdk=jdk")).notRun[0].reason, /bans.txt/);
});

Deno.test("a bad signature is an error with its line", async () => {
  const slips = {
    "no.Such": /a class that is not/,
    "java.lang.String#none()": /a member that is not/,
    "java.**#a": /not a signature/,
    "@defaultMesage x": /Did you mean/,
  };
  await Promise.all(
    Object.entries(slips).map(async ([signature, expected]) => {
      using project = forbidding(x.tags({ signatures: `\n# A comment\n${signature}` }));
      const line = project.read("pom.xml").split("\n").findIndex((text) =>
        text.startsWith(signature)
      ) + 1;
      const { code, err } = await project.pomtools("check", "-o", "--jdk=jdk");
      assert.deepEqual([code, err.startsWith(`pom.xml:${line}: `), expected.test(err)], [
        2,
        true,
        true,
      ], err);
    }),
  );
});

Deno.test("api finds what Animal Sniffer does, and also literals, supertypes and inherited members", async () => {
  using project = sniffing(x.nest("annotations/item", ALLOWED));
  const { findings } = await checked(project);
  assert.deepEqual(
    [...new Set(findings.map(apiKey))].sort(),
    [...REAL.api, "Headers", "Instant", "Names.stream", "Record"].sort(),
  );
  const { file, line, excerpt } = findings.find(({ subject }) =>
    subject === "java.lang.String#isBlank()"
  );
  assert.deepEqual([file, line, excerpt.includes("isBlank")], [
    "src/main/java/demo/Uses.java",
    27,
    true,
  ]);
});

Deno.test("api follows the plugin's configuration", async () => {
  using ignoring = sniffing(
    x.nest("ignores", x.tags({ a: "java.*", b: "com.*.Header?" })),
  );
  assert.deepEqual((await checked(ignoring)).findings, []);
  using objects = sniffing(x.nest("ignores/item", "java.lang.Object"));
  assert.ok(subjectsOf(await checked(objects)).includes("java.lang.String#isBlank()"));
  using tests = sniffing("", "test-classes");
  const codes = [[], ["-Danimal.sniffer.checkTestClasses"], [
    "-Danimal.sniffer.checkTestClasses",
    "-Danimal.sniffer.failOnError=false",
  ]];
  assert.deepEqual(
    await Promise.all(codes.map(async (flags) => (await checked(tests, ...flags)).code)),
    [0, 1, 0],
  );
});

Deno.test("a JDK's releases come from ct.sym, and its own from lib/modules", async () => {
  const classes = platformClasses();
  const symbols = Object.entries(classes).map((
    [name, bytes],
  ) => [
    `${name.includes("Record") ? "G" : "8BG"}/java.base/${name.replace(/class$/, "sig")}`,
    bytes,
  ]);
  using folder = new Folder({
    "jdk/lib/modules": imageOf(classes),
    "jdk/lib/ct.sym": zipOf(Object.fromEntries(symbols)),
  });
  const { findings, ran } = await checked(
    folder,
    "api",
    "--jdk=jdk",
    "--classes",
    USES,
    "--release=11,16",
  );
  assert.deepEqual([ran, [...new Set(findings.map(({ rule }) => rule))]], [[
    "api/java-11",
    "api/java-16",
  ], ["java-11"]]);
  assert.match(
    (await folder.pomtools("check", "api", "--jdk=jdk", "--classes", USES, "--release=9")).err,
    /JDK 17 does not have the API of release 9/,
  );
  const shown = await folder.pomtools("signatures", "show", "--jdk=jdk", "--format=json");
  assert.equal(JSON.parse(shown.out).classes.length, Object.keys(classes).length);
});

Deno.test("signatures are read, merged, cut and written", async () => {
  const field = (number: number, ...parts: (string | number[])[]) => {
    const bytes = parts.flatMap((part) => typeof part === "string" ? [...utf8(part)] : part);
    return [number << 3 | 2, bytes.length, ...bytes];
  };
  const isBlank = field(5, field(1, field(1, "isBlank"), field(2, "()Z")), [16, 4]);
  using folder = new Folder({
    "more.expediter": gzipSync(
      Uint8Array.from([...field(1, "more"), ...field(2, field(1, "java/lang/String"), isBlank)]),
    ),
    "lib/optional-1.jar": zipOf({
      "java/util/Optional.class": classOf([1, "java/util/Optional", "java/lang/Object", ["a/É"], [
        "1 f [[I",
      ]]),
    }),
  });
  const show = async (...args: string[]) =>
    (await folder.pomtools("signatures", "show", ...args)).out;
  const lines = Object.groupBy(
    (await show(JAVA_6)).trimEnd().split("\n"),
    (line) => line[0] === " " ? "members" : "classes",
  );
  assert.equal(`${lines.classes.length} ${lines.members.length}`, REAL.signature);
  const inputs = [JAVA_6, "more.expediter", "lib/*", "--exclude=java.sql.*"];
  await folder.pomtools("signatures", "build", ...inputs, "--output=all.signature");
  assert.equal(await show("all.signature"), await show(...inputs));
  assert.equal(
    await show("all.signature", "--include=*Optional", "--include=java.sql.*"),
    "java.util.Optional extends java.lang.Object implements a.É\n  int[][] f\n",
  );

  const lacks = async (subject: string, ...args: string[]) =>
    subjectsOf(await checked(folder, "api", "--classes", USES, "--signature", JAVA_6, ...args))
      .includes(subject);
  assert.deepEqual([
    await lacks("java.lang.String#isBlank()", "--signature=more.expediter"),
    await lacks("java.lang.String#isBlank()", "--signature=more.expediter", "--merge"),
    await lacks("java.util.Optional", "--classpath=lib/*"),
    await lacks("java.util.Optional", "--classpath=lib/*", "--exclude-jar=optional-*"),
  ], [true, false, false, true]);
});

Deno.test("a path that holds no class does not pass for checked", async () => {
  using folder = new Folder({
    ...jdkFiles(),
    "lib/a.jar": Deno.readFileSync(USES),
    "src/A.java": "",
  });
  for (
    const [line, message] of Object.entries({
      "duplicates --classpath lib": /write 'lib\/\*'/,
      "links --classes src": /no class here/,
      [`api --signature ${JAVA_6} --classpath lib/*.jar`]: /needs --classes/,
      "links --classes src/A.java": /Name a jar/,
    })
  ) {
    const { code, err } = await folder.pomtools("check", "-o", "--jdk=jdk", ...line.split(" "));
    assert.match(err, message);
    assert.equal(code, 2);
  }
});
