import { basename } from "node:path";
import { list } from "../enforcer_cases.ts";
import * as x from "../poms.ts";
import type { Contents, Family, Situation } from "./situations.ts";

const MAIN = "src/main/java";
const java = (name: string, ...lines: string[]) => ({ [`${MAIN}/${name}`]: lines.join("\n") });
const IMPORTS = [
  "import java.util.List;",
  "import java.util.*;",
  "import java.util.logging.Logger;",
  "import static java.util.Objects.hash;",
  "import static org.junit.Assert.*;",
  "import a.b.a.b.C;",
];
const SOURCES = {
  ...java("com/acme/Shop.java", "package com.acme;", ...IMPORTS, "class Shop {}"),
  ...java("com/acme/db/Store.java", "package com.acme.db;", ...IMPORTS.slice(0, 3)),
  ...java("Loose.java", IMPORTS[0]!),
  "src/test/java/com/acme/ShopTest.java": `package com.acme;\n${IMPORTS[0]}`,
};
const LIST = x.tags({ bannedImport: "java.util.List" });
const UTIL = x.tags({ bannedImport: "java.util.**" });
const USES_LIST = "package p\nimport java.util.List;\n";

function restricting(configuration: string, files: Contents = SOURCES, more = {}): Situation {
  return { rule: x.nest("RestrictImports", configuration), files, ...more };
}

const banning = (fields: Record<string, string>) => restricting(UTIL + x.tags(fields));
const groups = (...all: string[]) => x.nest("groups", ...all.map((one) => x.nest("group", one)));
const within = (basePackage: string, rest: string) => x.tags({ basePackage }) + rest;
const notFixable = (within: string, allowed: string) =>
  x.nest("notFixable", x.tags({ in: within }), allowed);
const reading = (...lines: string[]) => restricting(UTIL, java("A.java", ...lines));
const parsing = (code: string, banned = UTIL) =>
  restricting(
    banned + x.tags({ parseFullCompilationUnit: "true" }),
    java("A.java", "package p;", code.includes("class A") ? code : `class A { ${code} }`),
  );
const property = (name: string, value: string) => ({ body: x.properties({ [name]: value }) });
const encoded = (name: string) => property("project.build.sourceEncoding", name);
const LATIN = {
  [`${MAIN}/A.java`]: Uint8Array.from("// \xFC\nimport java.util.\xFC;", (c) => c.charCodeAt(0)),
};

/** build-helper, which adds the folder `more`. */
export function addingSources(goal: string, phase?: string): string {
  return x.plugin(
    "org.codehaus.mojo:build-helper-maven-plugin:3.6.0",
    x.nest(
      "executions/execution",
      x.tags({ phase }),
      x.nest("goals/goal", goal),
      x.nest("configuration/sources/source", "more"),
    ),
  );
}
const added = (plugins: string, phase: string, configuration = "") =>
  restricting(LIST + configuration, { "more/A.kt": USES_LIST }, { plugins, phase });

const OWN_CLASS = 'implementation="de.skuzzle.enforcer.restrictimports.rule.RestrictImports"';
const GROOVY = x.plugin(
  "org.codehaus.gmavenplus:gmavenplus-plugin:3.0.2",
  x.nest("executions/execution/goals/goal", "addSources"),
);

const PATTERNS = [
  "java.util.List",
  "java.util",
  "java.util.*",
  "java.util.**",
  "java.util.'*'",
  "java.*.List",
  "java.**.List",
  "java.util.**.List",
  "**.Logger",
  "**.b.C",
  "a.**.b.C",
  "**.*",
  "**.**.List",
  "**",
  "static java.util.**",
  "static   org.junit.Assert.*",
  "static **",
  "java.util.Objects.hash",
  "java.util.L*",
  "**.*ger",
  "java.*ti*.List",
  "java.util.L*t",
  "java.util.***",
  "java..List",
  "java.util.",
  "java.util.1st",
  "java/util/List",
];

export const IMPORT_RULES: Family = {
  artifact: "de.skuzzle.enforcer:restrict-imports-enforcer-rule",
  releases: [
    "1.1.0@3.0.0",
    "1.4.0",
    "2.0.0",
    "2.2.0",
    "2.3.1",
    "2.4.0",
    "2.5.0",
    "2.6.0",
    "2.6.1",
    "3.0.2",
  ],
  spell: (rule, release) =>
    release.startsWith("1.1") ? rule.replace(/^<restrictImports/i, `$& ${OWN_CLASS}`) : rule,
  situations: {
    ...Object.fromEntries(
      PATTERNS.map((bannedImport) => [bannedImport, restricting(x.tags({ bannedImport }))]),
    ),
    "no sources": restricting(UTIL, {}),
    "small letter": { rule: x.nest("restrictImports", LIST), files: SOURCES },
    "by its class": {
      rule:
        `<imports implementation="org.apache.maven.plugins.enforcer.RestrictImports">${LIST}</imports>`,
      files: SOURCES,
    },
    "by its old class": { rule: `<imports ${OWN_CLASS}>${LIST}</imports>`, files: SOURCES },
    "nothing banned": restricting(x.tags({ reason: "No." })),
    "empty list": restricting("<bannedImports/>"),
    "list": restricting(list("bannedImports", "java.util.List", "org.**")),
    "list with commas": restricting(x.tags({ bannedImports: "java.util.List,org.**" })),
    "list that overlaps": restricting(list("bannedImports", "java.util.List", "java.**")),
    "list that repeats": restricting(list("bannedImports", "org.**", "org.**")),
    "one and a list": restricting(LIST + list("bannedImports", "org.**")),
    "a list and one": restricting(list("bannedImports", "org.**") + LIST),
    "one twice": restricting(LIST + x.tags({ bannedImport: "org.**" })),
    "allowed": banning({ allowedImport: "java.util.*" }),
    "allowed if static": banning({ allowedImport: "static java.util.**" }),
    "allowed, not banned": banning({ allowedImport: "org.**" }),
    "allowed, empty": restricting(`${LIST}<allowedImports/>`),
    "base": banning({ basePackage: "com.acme.*" }),
    "base without a wildcard": banning({ basePackage: "com.acme" }),
    "base is static": banning({ basePackage: "static com.**" }),
    "bases": restricting(LIST + list("basePackages", "com.acme.db.*", "Loose")),
    "bases, empty": restricting(`${LIST}<basePackages/>`),
    "base and bases": restricting(within("Loose", LIST) + list("basePackages", "com.**")),
    "base twice": restricting(within("Loose", within("com.**", LIST))),
    "exclusion": banning({ exclusion: "com.acme.*" }),
    "exclusion outside the base": banning({ basePackage: "com.**", exclusion: "Loose" }),
    "exclusions": restricting(LIST + list("exclusions", "**.Store", "Loose")),
    "groups": restricting(groups(UTIL, within("com.acme.db.**", LIST))),
    "groups, by specificity": restricting(
      groups(within("com.**", UTIL), within("com.*.**", x.tags({ bannedImport: "org.**" }))),
    ),
    "groups, a tie": restricting(groups(within("**.Shop", LIST), within("**.acme.Shop", UTIL))),
    "groups, the same base": restricting(groups(LIST, UTIL)),
    "groups, an exclusion": restricting(
      groups(UTIL, within("com.**", LIST + x.tags({ exclusion: "com.acme.Shop" }))),
    ),
    "groups, none": restricting("<groups/>"),
    "groups, none after a ban": restricting(`${LIST}<groups/>`),
    "groups after a ban": restricting(UTIL + groups(LIST)),
    "groups before a ban": restricting(groups(LIST) + UTIL),
    "groups after a reason": restricting(x.tags({ reason: "No." }) + groups(LIST)),
    "groups before a reason": restricting(groups(LIST) + x.tags({ reason: "No." })),
    "group, one twice": restricting(groups(UTIL + LIST)),
    "group, one and a list": restricting(groups(LIST + list("bannedImports", "org.**"))),
    "group, no bases": restricting(groups(`${LIST}<basePackages/>`)),
    "group, unknown parameter": restricting(groups(LIST + x.tags({ includeTestCode: "false" }))),
    "not fixable": restricting(
      UTIL + notFixable("com.acme.*", x.tags({ allowedImport: "**.List" })),
    ),
    "not fixables": restricting(
      groups(LIST) + x.nest(
        "notFixables",
        notFixable("Loose", list("allowedImports", "java.**") + x.tags({ because: "Old." })),
        notFixable("**.Store", list("allowedImports", "org.**")),
      ),
    ),
    "not fixable, nothing allowed": restricting(LIST + notFixable("Loose", "")),
    "not fixable, nowhere": restricting(LIST + notFixable("", x.tags({ allowedImport: "**" }))),
    "no tests": banning({ includeTestCode: "false" }),
    "tests": banning({ includeTestCode: "true" }),
    "only tests": banning({ includeCompileCode: "false" }),
    "no code": banning({ includeCompileCode: "false", includeTestCode: "false" }),
    "excluded root": banning({ excludedSourceRoot: MAIN }),
    "excluded roots": restricting(
      LIST + list("excludedSourceRoots", "${project.basedir}/src/test/java/", `${MAIN}/com`),
    ),
    "no failure": banning({ failBuild: "false" }),
    "no failure by property": restricting(
      LIST,
      SOURCES,
      property("restrictimports.failBuild", "no"),
    ),
    "failure by property": restricting(
      LIST + x.tags({ failBuild: "false" }),
      SOURCES,
      property("restrictimports.failBuild", "true"),
    ),
    "skip": banning({ skip: "true" }),
    "skip a mistake": restricting(x.tags({ skip: "true", bannedImport: "a..b" })),
    "skip by property": restricting(LIST, SOURCES, property("restrictimports.skip", "TRUE")),
    "no skip by property": restricting(
      LIST + x.tags({ skip: "true" }),
      SOURCES,
      property("restrictimports.skip", "false"),
    ),
    "level": banning({ level: "WARN" }),
    "message": banning({ message: "No." }),
    "in turn": banning({ parallel: "false" }),

    "comments": reading(
      "/* import java.util.A;\r\n */ // import java.util.B;",
      "import /* x */ java.util.C; // y",
      "/** a\n b **/",
      "import java.util.D;",
    ),
    "a comment after an import": reading("import java.util.A; /* a\nb */ import java.util.B;"),
    "old line ends": reading("package p;\r\rimport java.util.A;\r\nimport java.util.B;"),
    "byte-order mark": reading("\uFEFFpackage p;", "import java.util.A;"),
    "one line": reading("import java.util.A; import static java.util.B.c ;;"),
    "on the package's line": reading("package p; import java.util.A;", "import java.util.B;"),
    "over two lines": reading(
      "import java.util.A;",
      "import java.util",
      ".B;",
      "import java.util.C;",
    ),
    "tabs": reading("import static\tjava.util.A.b;", "import\tjava.util.B;"),
    "after an annotation": reading("@Deprecated", "package p;", "import java.util.A;"),
    "after the class": reading("class A {}", "import java.util.A;"),
    "two packages": reading("package p;", "package q;"),
    "other languages": restricting(LIST, {
      ...java(
        "A.kt",
        "package p",
        "import java.util.List as L",
        "import a.B; import java.util.List",
      ),
      ...java("B.GROOVY", "package p;", "import java.util.List"),
      ...java("C.scala", USES_LIST),
      ...java("D.kts", USES_LIST),
      ...java("E.kt", '@file:JvmName("F")', USES_LIST),
      "src/main/kotlin/F.kt": USES_LIST,
    }),
    "Latin-1": restricting(UTIL, LATIN, encoded("ISO-8859-1")),
    "Latin-1 as UTF-8": restricting(UTIL, LATIN, encoded("UTF-8")),
    "unknown encoding": restricting(UTIL, SOURCES, encoded("none")),
    "added root": added(addingSources("add-source"), "process-sources"),
    "added root, same phase": added(addingSources("add-source"), "generate-sources"),
    "added root, too late": added(addingSources("add-source"), "initialize"),
    "added root, excluded": added(
      addingSources("add-source"),
      "process-sources",
      x.tags({ excludedSourceRoot: "more" }),
    ),
    "added test root": added(addingSources("add-test-source", "validate"), "initialize"),
    "added test root, too late": added(addingSources("add-test-source"), "process-sources"),
    ...Object.fromEntries(["validate", "initialize"].map((phase) => [
      `Groovy's root in ${phase}`,
      restricting(LIST, { "src/main/groovy/A.groovy": USES_LIST }, { plugins: GROOVY, phase }),
    ])),
    "leftovers in target": restricting(LIST, { "target/generated-sources/a/A.kt": USES_LIST }),
    "leftovers in target, late": restricting(
      LIST,
      { "target/generated-sources/a/A.kt": USES_LIST },
      {
        phase: "process-sources",
      },
    ),

    "parsed, clean": parsing('String s = "java.util.List x;"; // new java.util.Date()'),
    "parsed imports": parsing("import\tjava.util\n.A; import static java.util.B.*;\nclass A {}"),
    "parsed wildcard": parsing("import java.util.*;\nclass A {}"),
    "parsed field": parsing("java.util.List<String> a;"),
    "parsed parameter": parsing("void m(int a,\njava.util.Date b) {}"),
    "parsed result": parsing("public java.util.Date m() { return null; }"),
    "parsed new": parsing("Object a = new java.util.Date();"),
    "parsed new array": parsing("Object a = new java.util.Date[1];"),
    "parsed call": parsing("int a = java.util.Objects.hash();"),
    "parsed class": parsing("Object a = java.util.List.class;"),
    "parsed annotation": parsing("@java.util.Marked int a;"),
    "parsed annotation with a value": parsing("@java.util.Marked(1) int a;"),
    "parsed cast": parsing("Object a = (java.util.Date) null;"),
    "parsed constant": parsing("Object a = java.util.Locale.ROOT;"),
    "parsed supertype": parsing("class A extends java.util.Date implements B {}"),
    "parsed type argument": parsing("Class<java.util.Date> a;"),
    "parsed text block": parsing('String a = """\n" new java.util.Date()\n""";char b = \'"\';'),
    "parsed, any package": parsing("int a = m().b.List.c();", x.tags({ bannedImport: "**.List" })),
  },
  blamedIn: (log) =>
    log.split(/\tin file:/).slice(1).flatMap((part) =>
      [...part.matchAll(/\(Line: (\d+)/g)].map(([, line]) =>
        `${/(\w+)\.\w+\s/.exec(part)![1]}:${line}`
      )
    ),
  blamedBy: ({ file, line }) => [`${basename(file).replace(/\..*/, "")}:${line}`],
};
