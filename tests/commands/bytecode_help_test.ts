import assert from "node:assert/strict";
import { HELP as API } from "../../lib/checks/api/api.ts";
import { HELP as DUPLICATES } from "../../lib/checks/duplicates/duplicates.ts";
import { HELP as FORBIDDEN } from "../../lib/checks/forbidden/forbidden.ts";
import { HELP as LINKS } from "../../lib/checks/links/links.ts";
import type { RuleHelps } from "../../lib/checks/rule_help.ts";
import { filesOfJar } from "../support/fixtures.ts";
import { checked, Folder, testdata } from "../support/folder.ts";
import { classOf, jdkFiles, platformClasses } from "../support/jdk.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";

const fixture = (name: string) => Deno.readFileSync(testdata("bytecode", name));
const beneath = (folder: string, files: Record<string, Uint8Array>) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`${folder}/${name}`, bytes]));
const type = (name: string, above = "java/lang/Object", member = "m", major = 61) => ({
  [`${name}.class`]: classOf([1, name, above, [], [`1025 ${member} ()V`]], major),
});
const published = (name: string, version: number, files: Record<string, Uint8Array>) => ({
  [`local/com/acme/${name}/${version}/${name}-${version}.pom`]: x.project(
    `com.acme:${name}:${version}`,
  ),
  [`local/com/acme/${name}/${version}/${name}-${version}.jar`]: zipOf(files),
});

/**
 * Runs each rule's example in a module with these files and dependencies, and looks for the
 * example's finding.
 *
 * @param idOf The rule of the findings, where the help stands for a family of rules.
 */
async function assertExamples(
  helps: RuleHelps,
  files: Record<string, string | Uint8Array>,
  dependencies = "",
  idOf: Record<string, string> = {},
): Promise<void> {
  const examples = Object.entries(helps).filter(([, { finding }]) => finding);
  for (const [configuration, rules] of Map.groupBy(examples, ([, help]) => help.configuration)) {
    const isXml = configuration.startsWith("<");
    using project = new Folder({
      ...jdkFiles(),
      ...files,
      "pom.xml": x.project("com.acme:app:1", dependencies, isXml ? x.plugins(configuration) : ""),
    });
    const args = isXml ? [] : configuration.split(" ").slice(2);
    const { findings } = await checked(project, ...args, "--jdk=jdk", "-Dmaven.repo.local=local");
    // Each change to the fixture's library has a package of its own, which an example leaves out.
    const given = findings.map(({ rule, message }) =>
      `${rule}: ${message.replace(/\.c\d+\./g, ".")}`
    );
    for (const [rule, { finding }] of rules) {
      assert.ok(
        given.includes(`${idOf[rule] ?? rule}: ${finding}`),
        `${rule}: ${given.join("\n")}`,
      );
    }
  }
}

Deno.test("the examples of duplicates give their findings", async () => {
  const on = (name: string, scope: string) => x.dependency(`com.acme:${name}:1`, x.tags({ scope }));
  const other = (name: string) => type(name, "java/lang/Object", "other");
  await assertExamples(
    DUPLICATES,
    {
      ...published("lib", 1, { ...type("A"), ...type("B"), ...type("C") }),
      ...published("fork", 1, other("A")),
      ...published("driver", 1, other("B")),
      ...published("fakes", 1, other("C")),
      "old.jar": fixture("old.jar"),
      "new.jar": fixture("new.jar"),
    },
    x.dependencies(
      "com.acme:lib:1",
      "com.acme:fork:1",
      on("driver", "runtime"),
      on("fakes", "test"),
    ),
  );
});

Deno.test("the examples of links give their findings", () =>
  assertExamples(
    LINKS,
    {
      ...beneath("target/classes", {
        ...filesOfJar(fixture("app.jar")),
        ...type("Child", "lib/L"),
      }),
      ...published("lib", 2, {
        ...filesOfJar(fixture("new.jar")),
        ...type("lib/L", "java/lang/Object", "m", 143),
      }),
    },
    x.dependencies("com.acme:lib:2"),
  ));

Deno.test("the examples of forbidden give their findings", () => {
  const classes = { ...filesOfJar(fixture("uses.jar")), ...type("demo/Child", "lib/Base") };
  return assertExamples(FORBIDDEN, {
    ...beneath("target/classes", classes),
    ...beneath("target/test-classes", classes),
  });
});

Deno.test("the examples of api give their findings", () => {
  const symbols = Object.entries(platformClasses()).filter(([name]) =>
    name !== "java/lang/String.class"
  )
    .map(([name, bytes]) => [`8/java.base/${name.replace(/class$/, "sig")}`, bytes]);
  const string = type("java/lang/String")["java/lang/String.class"];
  return assertExamples(
    API,
    {
      ...beneath("target/classes", filesOfJar(fixture("uses.jar"))),
      "jdk/lib/ct.sym": zipOf({
        ...Object.fromEntries(symbols),
        "8/java.base/java/lang/String.sig": string,
      }),
      "extra.signature": fixture("java6.signature"),
      "local/org/codehaus/mojo/signature/java18/1.0/java18-1.0.signature": fixture(
        "java6.signature",
      ),
    },
    "",
    { "signature": "java18", "java-N": "java-8" },
  );
});
