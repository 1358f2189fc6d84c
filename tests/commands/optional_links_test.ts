import assert from "node:assert/strict";
import { checked, Folder } from "../support/folder.ts";
import { classOf, jdkFiles } from "../support/jdk.ts";
import { bound } from "../support/packaging_cases.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";

const type = (name: string, above = "java/lang/Object", major = 61) => ({
  [`${name}.class`]: classOf([1, name, above, [], []], major),
});
const published = (id: string, files: Record<string, string | Uint8Array>, pom = "") => {
  const stem = `local/g/${id.replace(":", "/")}/${id.replace(":", "-")}`;
  return { [`${stem}.pom`]: x.project(id, pom), [`${stem}.jar`]: zipOf(files) };
};
const needs = (tags: Record<string, string> = {}) =>
  x.dependencies(x.dependency("extra:1", x.tags(tags)));
const links = (project: Folder) =>
  checked(project, "links", "--jdk=jdk", "-Dmaven.repo.local=local");

/** The module's class extends one of `lib`, which extends one of `extra`, version 1. */
function extending(
  libraryPom: string,
  body = x.dependencies("lib:1"),
  base = "extra/Base",
): Folder {
  return new Folder({
    ...jdkFiles(),
    "target/classes/App.class": type("App", "lib/Part")["App.class"],
    ...published("lib:1", type("lib/Part", base), libraryPom),
    ...published("extra:1", type("extra/Base")),
    ...published("extra:2", type("extra/Renamed")),
    "pom.xml": x.project("app:1", body),
  });
}

Deno.test("links only warns of what a library leaves to its user", async () => {
  const optional = needs({ optional: "true" });
  const excluding = x.nest("exclusions/exclusion", x.coordinates("extra"));
  const missinglink = bound(
    "com.spotify:missinglink-maven-plugin:0.2.11",
    "check",
    x.tags({ failOnConflicts: "true" }),
  );
  const situations: Record<string, [severity: string, ...Parameters<typeof extending>]> = {
    "optional": ["warning", optional],
    "provided": ["warning", needs({ scope: "provided" })],
    "compileOnly": ["warning", "<!-- do_not_remove: published-with-gradle-metadata -->"],
    "a binding of slf4j": ["warning", "", undefined, "org/slf4j/impl/StaticLoggerBinder"],
    "a provided library": [
      "warning",
      "",
      x.dependencies(x.dependency("lib:1", x.tags({ scope: "provided" }))),
    ],
    "undeclared": ["error", ""],
    "excluded": ["error", needs(), x.dependencies(x.dependency("lib:1", excluding))],
    "in conflict": ["error", needs(), x.dependencies("lib:1", "extra:2")],
    "optional, in another version": ["error", optional, x.dependencies("lib:1", "extra:2")],
    "with the plugin": ["error", optional, x.dependencies("lib:1") + x.plugins(missinglink)],
  };
  await Promise.all(
    Object.entries(situations).map(async ([name, [expected, ...args]]) => {
      using project = extending(...args);
      const { findings } = await links(project);
      assert.deepEqual(findings.map(({ severity, className }) => [severity, className]), [[
        expected,
        "lib.Part",
      ]], name);
    }),
  );
});

Deno.test("an excluded dependency whose jar is not there is told by its name", async () => {
  const library = x.dependencies("extra:9", x.dependency("more:1", x.tags({ optional: "true" })));
  const excluding = x.dependencies(
    x.dependency("lib:1", x.nest("exclusions/exclusion", x.coordinates("extra"))),
  );
  for (const [base, expected] of [["extra/Base", "error"], ["more/Base", "warning"]]) {
    using project = extending(library, excluding, base);
    assert.equal((await links(project)).findings[0].severity, expected);
  }
});

Deno.test("a class that the scope test took away is traced to that declaration", async () => {
  using project = extending(
    needs(),
    x.dependencies("lib:1", x.dependency("extra:1", x.tags({ scope: "test" }))),
  );
  const [{ severity, advice, excerpt }] = (await links(project)).findings;
  assert.equal(severity, "error");
  assert.equal(
    advice,
    "g:extra:1 has it, but its scope is test, which overrides the compile that g:lib:1 asks for. " +
      "Change that scope to runtime or compile.",
  );
  assert.match(excerpt, /<scope>test</);
});

Deno.test("a JDK that is older than the classes is named, and not what it lacks", async () => {
  using folder = new Folder({
    ...jdkFiles(),
    "classes/App.class": type("App", "java/lang/MatchException", 69)["App.class"],
    "classes/Other.class": type("Other", "lib/Gone", 69)["Other.class"],
    "signatures.txt": "java.lang.System#out",
  });
  for (const args of [["links"], ["forbidden", "--signatures=signatures.txt"]]) {
    const { findings, notRun } = await checked(folder, ...args, "--jdk=jdk", "--classes=classes");
    assert.deepEqual(findings.map(({ subject }) => subject), ["lib.Gone"]);
    assert.match(
      notRun[0].reason,
      /^the classes are for Java 25, and the JDK that was found is 17/,
    );
  }
});
