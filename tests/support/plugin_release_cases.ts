import { classesIn } from "./fixtures.ts";
import { testdata } from "./folder.ts";
import { classOf } from "./jdk.ts";
import * as x from "./poms.ts";
import { zipOf } from "./zip.ts";

/** One configuration, for each of a plugin's releases. */
interface Case {
  readonly name: string;
  readonly plugin: string;
  readonly configuration: string;
  readonly dependencies?: string;
  readonly files?: Record<string, string | Uint8Array>;
}

const type = (name: string, member = "m") =>
  classOf([1, name, "java/lang/Object", [], [`1025 ${member} ()V`]], 52);

/** For each of these entries there are two jars, in which it differs. */
const ENTRIES = {
  klass: "p/Twice.class",
  nested: "p/Twice$In.class",
  module: "module-info.class",
  info: "p/package-info.class",
  versioned: "META-INF/versions/9/p/Twice.class",
  meta: "META-INF/app.xml",
  services: "META-INF/services/p.Twice",
  readme: "META-INF/README",
  changelog: "CHANGELOG",
  notice: "docs/NOTICE",
  numbered: "app1.conf",
};
const pair = (name: string) => x.dependencies(`${name}-a:1`, `${name}-b:1`);
const FAILS = x.tags({ failBuildInCaseOfConflict: "true" });
const except = (version: string, what: string) =>
  x.nest(
    "exceptions/exception",
    x.nest("conflictingDependencies", x.dependency(`klass-a${version}`), x.dependency("klass-b")),
    what,
  );

const FINDERS = [
  ...["1.0.4", "1.0.9"].map((one) => `com.ning.maven.plugins:maven-duplicate-finder-plugin:${one}`),
  ...["1.1.0", "1.2.1", "1.3.0", "1.4.0", "1.5.1", "2.0.1"]
    .map((one) => `org.basepom.maven:duplicate-finder-maven-plugin:${one}`),
];
const FINDER_CASES: Omit<Case, "plugin">[] = [
  ...Object.keys(ENTRIES).map((name) => ({ name, configuration: FAILS, dependencies: pair(name) })),
  ...Object.entries({
    "different content": x.tags({ failBuildInCaseOfDifferentContentConflict: "true" }),
    "exception for all": FAILS + except("", ""),
    "exception for a class": FAILS + except("", x.nest("classes/class", "p.Twice")),
    "exception for a prefix": FAILS + except("", x.nest("packages/package", "p.Tw")),
    "exception for version 2": FAILS + except(":2", x.nest("packages/package", "p")),
    "exception for a range": FAILS + except(":[2,)", x.nest("packages/package", "p")),
    "ignored class": FAILS + x.nest("ignoredClassPatterns/item", ".*Twice"),
    "ignored dependency": FAILS + x.nest("ignoredDependencies", x.dependency("klass-a")),
    "skipped by a property": FAILS,
  }).map(([name, configuration]) => ({ name, configuration, dependencies: pair("klass") })),
  ...Object.entries({
    "ignoredResources": x.nest("ignoredResources/item", "app.*"),
    "ignoredResources with a digit": x.nest("ignoredResources/item", "app\\d.conf"),
    "ignoredResourcePatterns": x.nest("ignoredResourcePatterns/item", "app.*"),
  }).map(([name, ignored]) => ({
    name,
    configuration: FAILS + ignored,
    dependencies: pair("numbered"),
  })),
  {
    name: "main and test",
    configuration: FAILS,
    files: { "target/classes/app.conf": "a", "target/test-classes/app.conf": "b" },
  },
];

const compiled = (wanted: RegExp, beneath = "target/classes/") =>
  classesIn("plugin_releases", wanted, beneath);
const SIGNATURE = x.nest("signature", x.coordinates("java6:1"));
const sniffing = (name: string, configuration: string, files = compiled(/Newer/)) => ({
  name,
  configuration: SIGNATURE + configuration,
  files,
});
const NEWER_TEST = { ...compiled(/Plain/), ...compiled(/Newer/, "target/test-classes/") };
const SNIFFERS = ["1.14", "1.16", "1.18", "1.19", "1.20", "1.24", "1.29.1"]
  .map((one) => `org.codehaus.mojo:animal-sniffer-maven-plugin:${one}`);
const SNIFFER_CASES = [
  sniffing("plain", "", compiled(/Plain/)),
  sniffing("newer", ""),
  sniffing("newer, versioned", "", compiled(/Newer/, "target/classes/META-INF/versions/11/")),
  sniffing(
    "versioned helper",
    "",
    compiled(/Plain|Caller/, "target/classes/META-INF/versions/11/"),
  ),
  sniffing("newer test", "", NEWER_TEST),
  sniffing("checkTestClasses", x.tags({ checkTestClasses: "true" }), NEWER_TEST),
  sniffing("failOnError", x.tags({ failOnError: "false" })),
  sniffing("unknown parameter", x.tags({ failOnErrors: "false" }), compiled(/Plain/)),
  ...["java.util.*", "java.util.Optiona?", "java.uti?.*", "java.*.Optiona?"]
    .map((pattern) => sniffing(`ignores ${pattern}`, x.nest("ignores/ignore", pattern))),
];

const forbidding = (name: string, signatures: string, files: Case["files"], more = "") => ({
  name,
  configuration: x.tags({ signatures }) + more,
  files,
});
const OUT = "java.lang.System#out";
const FORBIDDERS = ["3.2", "3.8", "3.10", "3.11"].map((one) => `de.thetaphi:forbiddenapis:${one}`);
const FORBIDDEN_CASES = [
  forbidding("plain", OUT, compiled(/Plain/)),
  forbidding("printing", OUT, compiled(/Printing/)),
  forbidding(
    "only a warning",
    OUT,
    compiled(/Printing/),
    x.nest("signaturesWithSeverityWarn/item", OUT),
  ),
  forbidding("annotated module", "java.lang.Deprecated", compiled(/module-info/)),
  forbidding("versioned", OUT, compiled(/Printing/, "target/classes/META-INF/versions/11/")),
  forbidding(
    "versioned helper",
    OUT,
    compiled(/Plain|Caller/, "target/classes/META-INF/versions/11/"),
  ),
];

const across = (plugins: string[], cases: Omit<Case, "plugin">[]) =>
  cases.flatMap((one) => plugins.map((plugin): Case => ({ ...one, plugin })));

/** What the plugins make of these is in testdata/recorded/plugin_releases.json. */
export const RELEASE_CASES = [
  ...across(FINDERS, FINDER_CASES),
  ...across(SNIFFERS, SNIFFER_CASES),
  ...across(FORBIDDERS, FORBIDDEN_CASES),
];

/** A compiled module `m0`, `m1`… for each case, and a local repository. */
export function releaseReactor(): Record<string, string | Uint8Array> {
  const published = (name: string, files: Record<string, string | Uint8Array>) => [
    [`local/g/${name}/1/${name}-1.pom`, x.project(`${name}:1`)],
    [`local/g/${name}/1/${name}-1.jar`, zipOf(files)],
  ];
  const jars = Object.entries(ENTRIES).flatMap(([name, entry]) =>
    ["a", "b"].flatMap((side) =>
      published(`${name}-${side}`, {
        [entry]: entry.endsWith(".class") ? type(entry.slice(0, -".class".length), side) : side,
      })
    )
  );
  const modules = RELEASE_CASES.flatMap((one, i) => {
    const plugin = x.plugin(
      one.plugin,
      x.nest("executions/execution", x.tags({ phase: "validate" }), x.nest("goals/goal", "check")),
      x.nest("configuration", one.configuration),
    );
    const properties = one.name === "skipped by a property"
      ? x.properties({ "duplicate-finder.skip": "true" })
      : "";
    return Object.entries({
      "pom.xml": x.project(`m${i}:1`, properties, one.dependencies ?? "", x.plugins(plugin)),
      ...one.files,
    }).map(([name, content]) => [`m${i}/${name}`, content]);
  });
  return {
    ...Object.fromEntries([...jars, ...modules]),
    "local/g/java6/1/java6-1.signature": Deno.readFileSync(testdata("bytecode/java6.signature")),
    "pom.xml": x.project(
      "root:1",
      x.POM_PACKAGING,
      x.modules(...RELEASE_CASES.map((_, i) => `m${i}`)),
    ),
  };
}

/** For each case and plugin, the releases with which its module is among the failing ones. */
export function failingReleases(failing: readonly string[]): Record<string, string> {
  const rows = Map.groupBy(
    RELEASE_CASES.entries(),
    ([, { name, plugin }]) => `${/finder|sniffer|forbidden/.exec(plugin)}: ${name}`,
  );
  return Object.fromEntries([...rows].map(([name, cases]) => [
    name,
    cases.filter(([i]) => failing.includes(`m${i}`)).map(([, { plugin }]) => plugin.split(":")[2])
      .join(" "),
  ]));
}
