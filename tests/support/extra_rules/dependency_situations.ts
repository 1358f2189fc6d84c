import { list } from "../enforcer_cases.ts";
import * as x from "../poms.ts";
import { type Family, published, type Situation } from "./situations.ts";

export const EXTRA_ENFORCER_RULES = "org.codehaus.mojo:extra-enforcer-rules";
export const EXTRA_RELEASES = ["1.4@3.0.0", "1.6.1@3.1.0", "1.7.0", "1.8.0", "1.11.0", "1.12.1"];

/** As much of a class file as these rules read. */
export const classFor = (java: number, minor = 0, tail = 0) =>
  Uint8Array.of(0xCA, 0xFE, 0xBA, 0xBE, minor >> 8, minor, 0, java + 44, tail, 0);
const OLD = classFor(8);
const NEW = classFor(17);
const dependency = (id: string, fields: Record<string, string>) => x.dependency(id, x.tags(fields));
const jar = (id: string, files = {}, ...dependencies: string[]) =>
  published(id, x.dependencies(...dependencies), { ".jar": files });

const repository = {
  ...published("new:2.0", "", {
    ".jar": { "a/b/Door.class": NEW },
    "-tests.jar": { "a/b/Door.class": NEW },
    "-linux.jar": { "a/b/Door.class": NEW },
    "-sources.jar": { "a/b/Door.class": NEW },
    ".war": { "a/b/Door.class": NEW },
  }),
  ...jar("new:1.0", { "a/b/Door.class": OLD }),
  ...jar("mid:1", {}, dependency("new:2.0", { scope: "runtime" })),
  ...jar("top:1", {}, "new:2.0"),
  ...jar("wants-old:1", {}, "new:1.0"),
  ...jar("modular:1", { "module-info.class": NEW, "M.class": OLD }),
  ...jar("modular-too:1", {
    "module-info.class": NEW,
    "META-INF/versions/9/module-info.class": OLD,
  }),
  ...jar("multi:1", { "META-INF/versions/9/module-info.class": NEW, "V.class": OLD }),
  ...jar("versioned:1", { "META-INF/versions/11/V.class": NEW }),
  ...jar("versioned-too:1", { "META-INF/versions/11/V.class": NEW }),
  ...jar("misversioned:1", { "META-INF/versions/next/V.class": NEW }),
  ...jar("preview:1", { "P.class": classFor(17, 0xFFFF) }),
  ...jar("ancient:1", { "P.class": classFor(1, 3) }),
  ...jar("no-class:1", { "__MACOSX/._A.class": Uint8Array.of(0, 5, 22, 7, 0, 2, 0, 0, 1) }),
  ...jar("cut:1", { "A.class": Uint8Array.of(0xCA, 0xFE) }),
  ...jar("same:1", { "a/b/Door.class": NEW, "a/b/door.txt": "" }),
  ...jar("other:1", { "a/b/Door.class": classFor(17, 0, 1), "a/b/door.txt": "" }),
};

function bytecode(configuration: string, ...dependencies: string[]): Situation {
  const limit = configuration.includes("<max") ? "" : x.tags({ maxJdkVersion: "8" });
  // The built-in rule reports a jar once for each configuration, so no two modules may share one.
  const distinct = configuration.includes("<ignoreClasses>") ? "" : list("ignoreClasses", "@id@");
  return {
    rule: x.nest("enforceBytecodeVersion", limit, configuration, distinct),
    body: x.dependencies(...dependencies.length > 0 ? dependencies : ["mid:1"]),
  };
}

const PATTERNS = [
  "g",
  "g:new",
  "g:new:1.0",
  "g:new:2.0",
  "g:new:jar",
  "g:new:jar:2.0",
  "g:new:jar:2",
  "g:new:jar:[1,3)",
  "g:new:jar:(2.0,)",
  "g:new:jar:2.0:runtime",
  "g:new::2.*",
  "g:new:jar:2.0:",
  ":new",
  "*:*e*",
  "g:*ew",
  "g:n*w",
  "g:ne?",
  "g : new",
  "g:mid",
  "other:*",
];
const TEST = { scope: "test" };
const OPTIONAL = { optional: "true" };
const DIRECT = x.tags({ searchTransitive: "false" });
const STRICT = x.tags({ strict: "true" });
const NO_OPTIONALS = x.tags({ ignoreOptionals: "true" });
const java = (maxJdkVersion: string) => x.tags({ maxJdkVersion });

/** Which dependencies a rule sees. Each reaches `new:2.0`, or else does so only if scopes are cut. */
const SELECTIONS: Record<string, [configuration: string, ...dependencies: string[]]> = {
  "plain": ["", "mid:1"],
  "test scope": ["", dependency("top:1", TEST)],
  "provided scope": ["", dependency("new:2.0", { scope: "provided" })],
  "ignored scope, deep": [list("ignoredScopes", "runtime"), "mid:1"],
  "ignored scope, direct": [list("ignoredScopes", "test"), dependency("top:1", TEST)],
  "ignored scope above": [list("ignoredScopes", "compile"), "mid:1"],
  "ignored scope hides a version": [
    list("ignoredScopes", "test"),
    dependency("new:1.0", TEST),
    "top:1",
  ],
  "ignored scope hides a dependency": [
    list("ignoredScopes", "test"),
    dependency("new:2.0", TEST),
    "top:1",
  ],
  "ignored scopes with commas": [x.tags({ ignoredScopes: "test,runtime" }), "mid:1"],
  "scopes, both": [list("scopes", "compile", "runtime"), "mid:1"],
  "scopes, compile": [list("scopes", "compile"), "mid:1"],
  "scopes, runtime": [list("scopes", "runtime"), "mid:1"],
  "scopes, none": ["<scopes/>", "mid:1"],
  "optional": ["", dependency("top:1", OPTIONAL)],
  "ignored optional": [NO_OPTIONALS, dependency("new:2.0", OPTIONAL)],
  "ignored optional above": [NO_OPTIONALS, dependency("top:1", OPTIONAL)],
  "ignored optional hides a version": [NO_OPTIONALS, dependency("new:1.0", OPTIONAL), "top:1"],
  "direct only, deep": [DIRECT, "mid:1"],
  "direct only": [DIRECT, "new:2.0"],
  "direct only, ignored scope": [
    DIRECT + list("ignoredScopes", "test"),
    dependency("new:2.0", TEST),
  ],
  "direct only, ignored optional": [DIRECT + NO_OPTIONALS, dependency("new:2.0", OPTIONAL)],
  "loser": ["", "wants-old:1", "top:1"],
  "test-jar": ["", dependency("new:2.0", { type: "test-jar" })],
  "classifier": ["", dependency("new:2.0", { classifier: "linux" })],
  "sources": ["", dependency("new:2.0", { type: "java-source" })],
  "war": ["", dependency("new:2.0", { type: "war" })],
  "ejb": ["", dependency("new:2.0", { type: "ejb" })],
  "pom": ["", dependency("top:1", { type: "pom" })],
  "system": [
    "",
    dependency("local:1", {
      scope: "system",
      systemPath: "${project.basedir}/../repository/g/new/2.0/new-2.0.jar",
    }),
  ],
};

function each<T>(
  items: Record<string, T> | readonly T[],
  make: (item: T) => Situation,
  label = "",
) {
  return Object.fromEntries(
    Object.entries(items).map(([name, item]) => [
      `${label} ${Array.isArray(items) ? item : name}`.trim(),
      make(item),
    ]),
  );
}

export const BYTECODE: Family = {
  artifact: EXTRA_ENFORCER_RULES,
  releases: [
    ...EXTRA_RELEASES,
    "1.6.0",
    "1.11.0@3.6.3",
    "1.6.1@3.6.3",
    "@3.6.3",
    "1.11.0@3.7.0",
    "@3.7.0",
  ],
  repository,
  situations: {
    ...each(SELECTIONS, (selection) => bytecode(...selection)),
    ...each(PATTERNS, (one) => bytecode(list("excludes", one)), "exclude"),
    ...each(["g:new", "g:mid", "*:*:jar"], (one) => bytecode(list("includes", one)), "include"),
    "include and exclude": bytecode(list("includes", "*:*") + list("excludes", "g:new")),
    "exclude and include": bytecode(list("includes", "g:new") + list("excludes", "*:*")),
    "no includes": bytecode("<includes/>"),
    "no excludes": bytecode("<excludes/>"),
    ...each(
      ["a.b.Door", "a/b/Door", "a.*", "a.b.Doo?", "Door", "a.b.Door.class", "*"],
      (one) => bytecode(list("ignoreClasses", one, "@id@")),
      "ignore",
    ),
    ...each(
      ["1.8", "5", "1.5", "16", "17", "1.17", "1.18", "18", "21", "23", "26", "40", "8.0", "x"],
      (one) => bytecode(java(one)),
      "Java",
    ),
    "major": bytecode(x.tags({ maxJavaMajorVersionNumber: "60" })),
    "major, module-info": bytecode(x.tags({ maxJavaMajorVersionNumber: "52" }), "modular:1"),
    "major and Java": bytecode(java("8") + x.tags({ maxJavaMajorVersionNumber: "52" })),
    "no limit": { rule: "<enforceBytecodeVersion/>" },
    "minor": bytecode(java("1.1"), "ancient:1"),
    "minor allowed": bytecode(
      java("1.1") + x.tags({ maxJavaMinorVersionNumber: "3" }),
      "ancient:1",
    ),
    "preview": bytecode(java("17"), "preview:1"),
    ...each(
      ["modular:1", "multi:1", "versioned:1", "misversioned:1", "no-class:1", "cut:1"],
      (one) => bytecode("", one),
    ),
    ...each(["modular:1", "multi:1", "versioned:1"], (one) => bytecode(STRICT, one), "strict"),
    "module-info on Java 11": bytecode(java("11"), "modular:1"),
    "direct only, late": { ...bytecode(DIRECT, "new:2.0"), phase: "test-compile" },
    "once a session": bytecode(x.tags({ processOncePerSession: "false" })),
    "message": bytecode(x.tags({ message: "No." })),
    "warning": bytecode(x.tags({ level: "WARN" })),
  },
  blamedIn: (log) => [...log.matchAll(/Found Banned Dependency: (g:[^:]+)/g)].map(([, id]) => id!),
  blamedBy: ({ subject }) => [subject.replace(/:[^:]+$/, "")],
};

function duplicates(configuration: string, ...dependencies: string[]): Situation {
  return {
    rule: x.nest("banDuplicateClasses", x.tags({ findAllDuplicates: "true" }), configuration),
    body: x.dependencies(...dependencies.length > 0 ? dependencies : ["same:1", "other:1"]),
  };
}

const DOOR = list("ignoreClasses", "a.b.*");
const exempting = (fields: Record<string, string>, classes = DOOR) =>
  x.nest("dependencies/dependency", x.tags(fields), classes);
const IDENTICAL = x.tags({ ignoreWhenIdentical: "true" });

export const DUPLICATE_CLASSES: Family = {
  artifact: EXTRA_ENFORCER_RULES,
  releases: EXTRA_RELEASES,
  repository,
  situations: {
    ...each(
      SELECTIONS,
      ([configuration, ...dependencies]) =>
        duplicates(IDENTICAL + configuration, "other:1", ...dependencies),
    ),
    "identical": duplicates("", "same:1", "new:2.0"),
    "identical, ignored": duplicates(IDENTICAL, "same:1", "new:2.0"),
    "two of three identical": duplicates(IDENTICAL, "same:1", "new:2.0", "other:1"),
    "two classifiers": duplicates("", "new:2.0", dependency("new:2.0", { classifier: "linux" })),
    "one file, two types": duplicates("", "new:2.0", dependency("new:2.0", { type: "ejb" })),
    "one file, two names": duplicates("", "new:2.0", SELECTIONS.system![1]!),
    "module-info": duplicates("", "modular:1", "modular-too:1", "multi:1"),
    "two Java releases": duplicates("", "multi:1", "versioned:1"),
    "one Java release": duplicates("", "versioned:1", "versioned-too:1"),
    "ignored": duplicates(DOOR),
    "ignored by its name alone": duplicates(list("ignoreClasses", "Door")),
    "exempt": duplicates(exempting({ groupId: "g", artifactId: "same" })),
    "exempt by wildcard": duplicates(exempting({ artifactId: "s?m*", type: "jar" })),
    "exempt, another": duplicates(exempting({ artifactId: "new" })),
    "exempt, other classes": duplicates(exempting({}, list("ignoreClasses", "c.*"))),
    "exempt, one of three": duplicates(
      exempting({ artifactId: "same" }),
      "same:1",
      "other:1",
      "new:2.0",
    ),
    "exempt classifier": duplicates(
      exempting({ artifactId: "new", classifier: "linux" }),
      "same:1",
      dependency("new:2.0", { classifier: "linux" }),
    ),
    "exempt classifier, but none": duplicates(exempting({ classifier: "*" })),
    "exempt version": duplicates(exempting({ artifactId: "same", version: "1" })),
    "exempt, no classes": duplicates(exempting({ artifactId: "same" }, "")),
    "message": duplicates(x.tags({ message: "No." })),
  },
  blamedIn: (log) =>
    [...log.matchAll(/^ {4}(\S+)\.class\b/gm)].map(([, name]) => name!.replaceAll("/", ".")),
  blamedBy: ({ subject }) => [subject],
};

/** The module depends on `back`, which depends on an older release of the module. */
function circular(configuration: string, direct: string, back = {}, own = "@id@:0"): Situation {
  const files = { ...jar("@id@:0"), ...jar("@id@-back:1", {}, dependency(own, back)) };
  return {
    rule: x.nest("banCircularDependencies", configuration),
    body: x.dependencies(direct),
    files: Object.fromEntries(
      Object.entries(files).map(([path, data]) => [`../repository/${path}`, data]),
    ),
  };
}

const BACK = "@id@-back:1";

export const CIRCULAR: Family = {
  artifact: EXTRA_ENFORCER_RULES,
  releases: EXTRA_RELEASES,
  repository,
  situations: {
    "none": circular("", "mid:1"),
    "direct": circular("", "@id@:0"),
    "transitive": circular("", BACK),
    "transitive, the same version": circular("", BACK, {}, "@id@:1"),
    "through a test dependency": circular("", dependency(BACK, TEST)),
    "a dependency's tests": circular("", BACK, TEST),
    "a dependency's option": circular("", BACK, OPTIONAL),
    "as a POM": circular("", BACK, { type: "pom" }),
    "excluded": circular(
      "",
      x.dependency(BACK, x.nest("exclusions/exclusion", x.coordinates("@id@"))),
    ),
    "ignored scope": circular(list("ignoredScopes", "runtime"), BACK, { scope: "runtime" }),
    "ignored optional": circular(NO_OPTIONALS, dependency(BACK, OPTIONAL)),
    "direct only": circular(DIRECT, BACK),
    "message": circular(x.tags({ message: "No." }), BACK),
  },
  blamedIn: () => [],
  blamedBy: () => [],
};
