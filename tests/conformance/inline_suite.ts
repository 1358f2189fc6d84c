import { basename, join, relative } from "node:path";
import { Zip } from "../../lib/jvm/zip.ts";
import { sourcesIn } from "../support/fixtures.ts";
import { filesIn, Folder, testdata } from "../support/folder.ts";
import {
  dependenciesIn,
  INLINE_CASES,
  inlineProject,
  INLINER,
  wish,
  wishes,
} from "../support/inline_cases.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";
import { findingsOf } from "./bytecode_tools.ts";
import { compiled } from "./link_jars.ts";
import { LOCAL_REPOSITORY, mvn, outputOf, pomtools, run, runJava, scratchFolder } from "./maven.ts";
import { Tally } from "./tally.ts";

/** Each library, with statements that print `ok` if it works, and what it needs configured. */
const LIBRARIES: Record<string, [id: string, code: string, configuration?: string]> = {
  antlr: [
    "org.antlr:antlr4-runtime:4.13.2",
    `var input = org.antlr.v4.runtime.CharStreams.fromString("/a//b");
    var lexer = new org.antlr.v4.runtime.tree.xpath.XPathLexer(input);
    System.out.println(lexer.getAllTokens().size() == 4 ? "ok" : "no");`,
  ],
  guava: [
    "com.google.guava:guava:33.3.1-jre",
    `var cache = com.google.common.cache.CacheBuilder.newBuilder().maximumSize(9).<String, String>build();
    var type = new com.google.common.reflect.TypeToken<com.google.common.collect.ImmutableList<String>>() {};
    new com.google.common.base.FinalizableReferenceQueue().close();
    var word = com.google.common.util.concurrent.Futures.immediateFuture(cache.get("k", () -> "ok")).get();
    System.out.println(type.getRawType() == com.google.common.collect.ImmutableList.class ? word : "no");`,
  ],
  jackson: [
    "com.fasterxml.jackson.core:jackson-databind:2.17.2",
    `record Word(@com.fasterxml.jackson.annotation.JsonProperty("w") String text, java.nio.file.Path path, double n) {}
    var mapper = new com.fasterxml.jackson.databind.ObjectMapper();
    java.util.ServiceLoader.load(com.fasterxml.jackson.core.ObjectCodec.class).findFirst().get();
    var json = mapper.writeValueAsString(new Word("ok", java.nio.file.Path.of("/"), 0.5));
    System.out.println(json.contains("\\"w\\"") ? mapper.readValue(json, Word.class).text() : json);`,
  ],
  caffeine: [
    "com.github.ben-manes.caffeine:caffeine:3.1.8",
    `var cache = com.github.benmanes.caffeine.cache.Caffeine.newBuilder().maximumSize(9).weakKeys()
        .expireAfterWrite(java.time.Duration.ofDays(1)).<String, String>build(key -> "ok");
    System.out.println(cache.get("k"));`,
    x.tags({ hideClasses: "false" }),
  ],
};

export function libraryProject(name: string): Record<string, string> {
  const [id, code, configuration = ""] = LIBRARIES[name]!;
  const settings = x.tags({ prefix: "app.in" }) + wishes(wish(id.replace(/:[^:]*$/, ""))) +
    configuration;
  return {
    "src/main/java/app/Main.java":
      `package app; public class Main { public static void main(String[] args) throws Exception {\n${code}\n} }`,
    "pom.xml": x.project(
      "app:1",
      x.properties({ "maven.compiler.release": "17" }),
      x.dependencies(id),
      x.plugins(
        x.plugin(
          INLINER,
          x.nest("executions/execution/goals/goal", "inline"),
          x.nest("configuration", settings),
        ),
      ),
    ).replace("<project>", '<project xmlns="http://maven.apache.org/POM/4.0.0">'),
  };
}

export function entriesOf(jar: Uint8Array, path: string): string[] {
  // The plugin hides these too, which loses a package's annotations.
  return [...new Zip(jar, path).names()].map((one) => one.replace("$package-info", "package-info"))
    .sort();
}

/** The entries of each jar and the dependencies of each new POM below a folder. */
function resultsIn(folder: string): Record<string, string[]> {
  return Object.fromEntries(
    filesIn(folder).flatMap((path) => {
      const name = relative(folder, path);
      if (/(^|\/)target\/new-[^/]*$/.test(name)) {
        return [[name, dependenciesIn(Deno.readFileSync(path))]];
      }
      if (!/(^|\/)target\/[^/]*\.jar$/.test(name)) {
        return [];
      }
      return [[name, entriesOf(Deno.readFileSync(path), path)]];
    }),
  );
}

export function recordInline(): Record<string, unknown> {
  const later = compiled({
    "lib/core/Release.java": sourcesIn("inline")["lib/core/Release.java"]!.replace("8", "11"),
    "module-info.java": "module lib.core { exports lib.core; }",
  });
  const versioned = Object.entries(later).map((
    [name, bytes],
  ) => [`META-INF/versions/11/${name}`, bytes]);
  Deno.writeFileSync(
    testdata("inline/classes.jar"),
    zipOf({ ...compiled(sourcesIn("inline"), ".", "-g"), ...Object.fromEntries(versioned) }),
  );
  outputOf(mvn(testdata(), "dependency:get", `-Dartifact=${INLINER}`));
  return Object.fromEntries(
    Object.entries(INLINE_CASES).map(([name, configuration]) => {
      using project = new Folder(inlineProject(configuration));
      outputOf(
        mvn(
          project.root,
          `-Dmaven.repo.local.tail=${LOCAL_REPOSITORY}`,
          "jar:jar",
          "-Dmaven.jar.forceCreation",
          `${INLINER}:inline`,
        ),
      );
      const results = resultsIn(project.root);
      return [name, {
        entries: results["target/app-1.jar"]!.filter((one) =>
          !one.startsWith("META-INF/maven/g/app/")
        ),
        dependencies: results["target/new-pom.xml"],
      }];
    }),
  );
}

/** `inline` against the JVM, on four libraries and our fixture, and against the plugin on those and some projects. */
export function inlineSuite(projects: readonly string[]): void {
  const [programs, results] = [
    "Programs that run from one verified jar with no new broken link",
    "Jars and POMs with the plugin's entries and dependencies",
  ]
    .map((title) => new Tally(title));
  const besidePlugin = (name: string, folder: string) => {
    using theirs = scratchFolder(folder);
    outputOf(mvn(theirs.path, "package"));
    outputOf(mvn(folder, "package", "-Dinline.skip"));
    const outcome = pomtools(folder, "inline");
    const [a, b] = [folder, theirs.path].map(resultsIn);
    for (const path of Object.keys({ ...a, ...b }).filter((one) => !one.includes("/original-"))) {
      results!.compare(`${name}/${path}`, outcome.ok ? a![path] : outcome.err, b![path]);
    }
  };
  const onTheJvm = (name: string, { root }: Folder, classpath: string) => {
    const [jar, original] = ["app-1.jar", "original-app-1.jar"].map((one) =>
      join(root, "target", one)
    );
    const { out, err } = run("java", ["-Xverify:all", "-cp", jar!, "app.Main"]);
    const broken = (...args: string[]) => findingsOf(root, "links", "--roots=all", ...args).length;
    programs!.compare(
      name,
      [out + err, outputOf(runJava("VerifyAll", jar!, jar!)), broken("--classes", jar!)],
      ["ok\n", "", broken("--classes", original!, "--classpath", classpath)],
    );
  };
  const classpathOf = ({ root }: Folder) => outputOf(pomtools(root, "classpath")).trim();

  using fixture = new Folder(inlineProject(INLINE_CASES.defaults!));
  outputOf(pomtools(fixture.root, "inline"));
  onTheJvm("fixture", fixture, classpathOf(fixture));
  for (const name of Object.keys(LIBRARIES)) {
    using project = new Folder(libraryProject(name));
    besidePlugin(name, project.root);
    onTheJvm(name, project, classpathOf(project));
  }
  for (const project of projects) {
    using copy = scratchFolder(project);
    besidePlugin(basename(project), copy.path);
  }
  programs!.report();
  results!.report();
}
