import assert from "node:assert/strict";
import { check } from "../../mod.ts";
import { enforcerWith } from "../support/enforcer_cases.ts";
import { classFor, EXTRA_ENFORCER_RULES } from "../support/extra_rules/dependency_situations.ts";
import { addingSources, IMPORT_RULES } from "../support/extra_rules/import_situations.ts";
import type { Contents } from "../support/extra_rules/situations.ts";
import { Folder } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { workspaceIn } from "../support/workspace.ts";
import { zipOf } from "../support/zip.ts";

const EXTRA = `${EXTRA_ENFORCER_RULES}:1.11.0`;
const IMPORTS = `${IMPORT_RULES.artifact}:2.6.1`;

function enforcer(library: string, rule: string, phase = "validate"): string {
  return enforcerWith(x.nest("rules", rule))
    .replace("<executions><execution>", `${x.dependencies(library)}$&${x.tags({ phase })}`);
}

async function checking(files: Contents, properties = {}) {
  using folder = new Folder(files);
  const workspace = await workspaceIn(folder, {
    allowIncomplete: true,
    properties: { "maven.repo.local": folder.home, ...properties },
  });
  const { value, missing, warnings } = await check(workspace);
  return {
    ...value,
    missing,
    warnings: warnings.map(({ message }) => message),
    subjects: value.findings.map(({ subject }) => subject),
    reasons: value.notRun.map(({ reason }) => reason).join("\n"),
  };
}

/** `app` depends on a published jar and on the module `core`, which has these files. */
function reactor(rule: string, core: Contents): Contents {
  return {
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("core", "app")),
    "core/pom.xml": x.project("core:1"),
    "app/pom.xml": x.project(
      "app:1",
      x.dependencies("core:1", "library:1"),
      x.plugins(enforcer(EXTRA, rule)),
    ),
    "repository/g/library/1/library-1.pom": x.project("library:1"),
    "repository/g/library/1/library-1.jar": zipOf({ "Door.class": classFor(11) }),
    "core/src/main/java/Door.java": "class Door {}",
    ...core,
  };
}

const JAVA_8 = x.nest("enforceBytecodeVersion/maxJdkVersion", "8");
const COMPILED = { "core/target/classes/Door.class": classFor(17) };

Deno.test("a module of the reactor is judged like any dependency", async () => {
  assert.deepEqual((await checking(reactor(JAVA_8, COMPILED))).subjects, [
    "g:core:1",
    "g:library:1",
  ]);
  const duplicates = await checking(reactor("<banDuplicateClasses/>", COMPILED));
  assert.deepEqual(duplicates.subjects, ["Door"]);
});

Deno.test("a module that is not compiled stops the pass, and hides no finding", async () => {
  const { subjects, reasons } = await checking(reactor(JAVA_8, {}));
  assert.deepEqual(subjects, ["g:library:1"]);
  assert.match(reasons, /g:core has not been compiled/);
  assert.match(
    (await checking(reactor("<banDuplicateClasses/>", {}))).reasons,
    /not been compiled/,
  );
});

const NO_LOGGING = x.nest(
  "restrictImports",
  x.tags({ bannedImport: "java.util.logging.**", reason: "Use SLF4J." }),
);
const SOURCE = "/* Licence\n */\npackage p;\n\n// Logging\nimport java.util.logging.Logger;\n";
const importing = (source: string | Uint8Array, ...plugins: string[]) => ({
  "pom.xml": x.project("app:1", x.plugins(...plugins, enforcer(IMPORTS, NO_LOGGING, "compile"))),
  "src/main/java/p/A.java": source,
});

Deno.test("a banned import is reported at its line, however the source was saved", async () => {
  for (const source of [SOURCE, SOURCE.replaceAll("\n", " \r\n"), `\uFEFF${SOURCE}`]) {
    const [finding, ...others] = (await checking(importing(source))).findings;
    assert.deepEqual(others, []);
    assert.match(`${finding.file}:${finding.line}`, /src.main.java.p.A\.java:6$/);
    assert.equal(finding.advice, "Use SLF4J.");
  }
});

Deno.test("restrictImports' own switches come from -D", async () => {
  const skipping = await checking(importing(SOURCE), { "restrictimports.skip": "true" });
  assert.deepEqual(skipping.skipped.map(({ rule }) => rule), ["restrictImports"]);
  const warning = await checking(importing(SOURCE), { "restrictimports.failBuild": "false" });
  assert.deepEqual(warning.findings.map(({ severity }) => severity), ["warning"]);
});

Deno.test("restrictImports is not run on sources that are not there, or not readable", async () => {
  const generator = x.plugin(
    "org.antlr:antlr4-maven-plugin:4",
    x.nest("executions/execution/goals/goal", "antlr4"),
  );
  const early = await checking(importing(SOURCE, generator));
  assert.match(early.reasons, /antlr4 has not generated its sources yet/);
  assert.deepEqual(early.subjects, ["java.util.logging.Logger"]);

  const garbled = await checking(importing(Uint8Array.of(10, 10, 0xFC, 10)));
  assert.match(garbled.missing[0].message, /A\.java:3: this source is not in utf-8/);
  const huge = await checking(importing(" ".repeat(17 << 20)));
  assert.match(huge.missing[0].message, /larger than 16 MiB/);
});

Deno.test("an execution that is not bound may see the roots that other goals add", async () => {
  const { reasons } = await checking({
    "pom.xml": x.project(
      "app:1",
      x.plugins(
        x.plugin(
          "org.apache.maven.plugins:maven-enforcer-plugin:3.6.2",
          x.dependencies(IMPORTS),
          x.nest("configuration/rules", NO_LOGGING),
        ),
        addingSources("add-source"),
      ),
    ),
    "more/p/A.java": SOURCE,
  });
  assert.match(reasons, /more.p.A\.java has a banned import/);
});

Deno.test("requireEncoding is not run where it cannot be certain", async () => {
  const encoding = (library: string, phase?: string) =>
    checking({
      "pom.xml": x.project(
        "app:1",
        x.plugins(enforcer(library, x.nest("requireEncoding/encoding", "US-ASCII"), phase)),
      ),
      "large.bin": new Uint8Array(17 << 20),
    });
  assert.deepEqual((await encoding(EXTRA)).ran, ["enforcer/requireEncoding"]);
  assert.match((await encoding(EXTRA, "verify")).reasons, /may read files in target/);
  const old = await encoding(`${EXTRA_ENFORCER_RULES}:1.2`);
  assert.match(old.reasons, /guesses encodings/);
  assert.match(old.warnings.join(), /compared with extra-enforcer-rules 1\.4 to/);
});
