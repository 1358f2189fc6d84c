import assert from "node:assert/strict";
import { classesIn } from "../support/fixtures.ts";
import { checked, Folder, recorded } from "../support/folder.ts";
import { classOf } from "../support/jdk.ts";
import { bound, PACKAGING_CASES, packagingReactor, shading } from "../support/packaging_cases.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";

type Files = Record<string, string | Uint8Array>;

const type = (name: string) => classOf([1, name, "java/lang/Object", [], []]);
/** The class `demo.Plain`, which names Plain.java as its source. */
const PLAIN = classesIn("plugin_releases", /Plain/)["demo/Plain.class"];
const SOURCE = { "src/main/java/demo/Plain.java": "package demo; public class Plain {}" };
const CLASS = { "target/classes/demo/Plain.class": PLAIN };
const BUILT = { ...SOURCE, ...CLASS };
const MAVEN = "org.apache.maven.plugins";
const helper = (goal: string, configuration: string) =>
  bound("org.codehaus.mojo:build-helper-maven-plugin:3.6.0", goal, configuration);
const compiler = (configuration: string) =>
  x.plugin(`${MAVEN}:maven-compiler-plugin:3.13.0`, x.nest("configuration", configuration));
const VERSIONED = bound(
  `${MAVEN}:maven-compiler-plugin:3.13.0`,
  "compile",
  x.tags({ release: "11", multiReleaseOutput: "true" }) +
    x.nest("compileSourceRoots/root", "src/main/java11"),
);
const KOTLIN = x.plugin(
  "org.jetbrains.kotlin:kotlin-maven-plugin:2.0.0",
  x.tags({ extensions: "true" }),
);
const phase = (name: string) => x.tags({ phase: name });
const SOURCES = `${MAVEN}:maven-source-plugin:3.3.1`;
const GENERATED = {
  ...CLASS,
  "target/made/demo/Plain.java": "package demo; public class Plain {}",
};
const ADDS_GENERATED = helper("add-source", x.nest("sources/source", "target/made"));
const REPLACER = bound(
  "g:replacer:1",
  "replace",
  x.tags({ file: "src/main/java/V.java.in" }),
  phase("generate-sources"),
);
const UNPACK = bound(
  `${MAVEN}:maven-dependency-plugin:3.8.1`,
  "unpack",
  x.nest("artifactItems/artifactItem", x.tags({ groupId: "g", artifactId: "a", version: "2" })) +
    x.tags({ outputDirectory: "${project.build.outputDirectory}" }),
  phase("prepare-package"),
);
const MARKERS = "target/dependency-maven-plugin-markers";
const STATUS = "target/maven-status/maven-compiler-plugin/compile/default-compile";

/** A project whose files were written in this order, a minute apart. */
function writtenInOrder(files: Files): Folder {
  const folder = new Folder(files);
  Object.keys(files).forEach((name, i) =>
    Deno.utimeSync(folder.path(name), 60 * (i + 1), 60 * (i + 1))
  );
  return folder;
}

/** Each situation has its files, oldest first, its plugins, and why it cannot be checked. */
const SITUATIONS: Record<string, [files: Files, plugins?: string, reason?: string]> = {
  "built": [BUILT],
  "empty": [{}],
  "never built": [SOURCE, "", "the module has not been compiled. Run `mvn compile`"],
  "edited": [
    { ...CLASS, ...SOURCE },
    "",
    "src/main/java/demo/Plain.java is newer than its class. Run `mvn compile`",
  ],
  "added": [{ "src/main/java/New.java": "class New {}", ...BUILT }, "", "New.java has no class"],
  "deleted": [
    { "src/main/java/Kept.java": "", "target/classes/Kept.class": type("Kept"), ...CLASS },
    "",
    "the source of target/classes/demo/Plain.class is gone. Run `mvn clean compile`",
  ],
  "moved to another package": [
    {
      "src/main/java/b/Plain.java": "package b; class Plain {}",
      "target/classes/b/Plain.class": type("b/Plain"),
      ...CLASS,
    },
    "",
    "demo/Plain.class is gone",
  ],
  "all deleted": [
    { [`${STATUS}/inputFiles.lst`]: "/elsewhere/src/main/java/demo/Plain.java\n", ...CLASS },
    "",
    "is gone",
  ],
  "tests never built": [
    { "src/test/java/T.java": "class T {}", ...BUILT },
    "",
    "the tests of the module have not been compiled. Run `mvn test-compile`",
  ],
  "only resources": [{ "src/main/resources/a.conf": "" }, "", "has not been compiled"],
  "resource added": [
    { "src/main/resources/a.conf": "", ...BUILT },
    "",
    "a.conf has not been copied",
  ],
  "resource edited": [
    { "target/classes/a.conf": "1", "src/main/resources/a.conf": "2" },
    "",
    "newer than its copy",
  ],
  "resource saved again": [{ "target/classes/a.conf": "1", "src/main/resources/a.conf": "1" }],
  "added source folder": [
    { "more/New.java": "class New {}", ...BUILT },
    helper("add-source", x.nest("sources/source", "more")),
    "more/New.java has no class",
  ],
  "added resource folder": [
    { "more/a.conf": "" },
    helper("add-resource", x.nest("resources/resource/directory", "more")),
    "has not been compiled",
  ],
  "yet to be generated": [
    {},
    bound("g:wsdl-maven-plugin:1", "generate"),
    "Run `mvn package -DskipTests`",
  ],
  "template edited": [
    { ...BUILT, "src/main/java-templates/V.java": "" },
    bound("org.codehaus.mojo:templating-maven-plugin:3.0.0", "filter-sources"),
    "V.java is newer than the classes",
  ],
  "template named in the POM": [{ "src/main/java/V.java.in": "", ...BUILT }, REPLACER],
  "template named in the POM, edited": [
    { ...BUILT, "src/main/java/V.java.in": "" },
    REPLACER,
    "V.java.in is newer than the classes. Run `mvn clean compile`",
  ],
  "generated again": [GENERATED, ADDS_GENERATED, "made/demo/Plain.java is newer than its class"],
  "generated again by a fork": [GENERATED, ADDS_GENERATED + bound(SOURCES, "jar")],
  "unpacked late, never built": [SOURCE, UNPACK, "Run `mvn package -DskipTests`"],
  "unpacked late, only compiled": [BUILT, UNPACK, "unpack has yet to add to the classes"],
  "unpacked late": [{ ...BUILT, [`${MARKERS}/g-a-jar-2.marker`]: "", "target/m.jar": "" }, UNPACK],
  "unpacked in another version": [
    { ...BUILT, [`${MARKERS}/g-a-jar-1.marker`]: "", "target/m.jar": "" },
    UNPACK,
    "a has not been unpacked. Run `mvn clean package -DskipTests`",
  ],
  "built elsewhere": [
    { [`${STATUS}/inputFiles.lst`]: "C:\\old\\src\\main\\java\\demo\\Plain.java\r\n", ...BUILT },
  ],
  "source folder switched": [
    { [`${STATUS}/inputFiles.lst`]: "/p/src/legacy/java/demo/Plain.java\n", ...BUILT },
    "",
    "was compiled from another folder",
  ],
  "Kotlin": [
    { "src/main/kotlin/a.kt": "fun a() = 1", ...BUILT },
    KOTLIN,
    "a.kt has no class. Run `mvn clean compile`",
  ],
  "Kotlin without declarations": [{ "src/main/kotlin/a.kt": "// fun a() = 1", ...BUILT }, KOTLIN],
  "multi-release": [
    {
      "src/main/java11/demo/Plain.java": "",
      "target/classes/META-INF/versions/11/demo/Plain.class": PLAIN,
      ...BUILT,
    },
    VERSIONED,
  ],
  "multi-release without its class": [
    { "src/main/java11/demo/Plain.java": "package demo; class Plain {}", ...BUILT },
    VERSIONED,
    "java11/demo/Plain.java has no class",
  ],
  "compiled in a late phase": [
    { "src/main/java11/demo/Plain.java": "package demo; class Plain {}", ...BUILT },
    VERSIONED.replace("<goals>", "<phase>prepare-package</phase>$&"),
    "Run `mvn prepare-package -DskipTests`",
  ],
  "sources that need no class": [{
    "src/main/java/demo/package-info.java": "/** @author x */ package demo;",
    "src/main/java/demo/Gone.java": "package demo;\r\n/* class Gone {} */\r\n// class Gone",
    "src/main/java/demo/notes.txt": "class Notes {}",
    ...BUILT,
  }],
  "a type of another name and package": [{
    "src/main/java/Types.java":
      '\uFEFFpackage a.b; @A(B.class) class One { class In {} String s = "}class X"; }',
    "target/classes/a/b/One.class": type("a/b/One"),
  }],
  "moved module-info": [{
    "src/main/java/module-info.java": "module demo {}",
    "target/classes/META-INF/versions/9/module-info.class": type("module-info"),
  }],
  "excluded": [
    { "src/main/java/Old.java": "class Old {}", ...BUILT },
    compiler(x.nest("excludes/exclude", "**/Old*")),
  ],
  "not compiled on purpose": [SOURCE, compiler(x.tags({ skipMain: "true" }))],
  "from an annotation processor": [{
    "src/main/java/Kept.java": "",
    "target/classes/Kept.class": type("Kept"),
    ...CLASS,
    "target/generated-sources/annotations/demo/Plain.java": "package demo; class Plain {}",
  }],
  "unpacked": [
    { "src/main/java/Kept.java": "", "target/classes/Kept.class": type("Kept"), ...CLASS },
    bound(`${MAVEN}:maven-dependency-plugin:3.8.1`, "unpack"),
  ],
};

Deno.test("classes count only while they stand for the sources", async () => {
  const situations = Object.entries(SITUATIONS);
  using project = writtenInOrder({
    "pom.xml": x.project(
      "root:1",
      x.POM_PACKAGING,
      x.modules(...situations.map((_, i) => `m${i}`)),
    ),
    ...Object.fromEntries(
      situations.flatMap(([, [files, plugins = ""]], i) =>
        Object.entries({ "pom.xml": x.project(`m${i}:1`, x.plugins(plugins)), ...files })
          .map(([name, content]) => [`m${i}/${name}`, content])
      ),
    ),
  });
  const { notRun } = await checked(project, "duplicates");
  situations.forEach(([name, [, , expected]], i) => {
    const reason = notRun.find(({ module }) => module === `g:m${i}`)?.reason;
    assert.ok(expected ? reason?.includes(expected) : reason === undefined, `${name}: ${reason}`);
  });
});

Deno.test("a POM's values outdate what was filtered or generated with them", async () => {
  const reasonFor = async (files: Files, ...parts: string[]) => {
    const pom = x.project("app:1", x.nest("properties/env", "prod"), ...parts);
    using project = writtenInOrder({ ...files, "pom.xml": pom });
    return (await checked(project, "duplicates")).notRun[0]?.reason;
  };
  const filtering = x.nest(
    "build/resources/resource",
    x.tags({ directory: "conf", filtering: "true" }),
  );
  const copied = (text: string) => ({ "conf/a": "env=${env}", "target/classes/a": text });
  assert.equal(await reasonFor(copied("env=prod"), filtering), undefined);
  assert.equal(
    await reasonFor(copied("env=dev"), filtering),
    "conf/a was filtered with other values. Run `mvn clean compile`",
  );
  assert.equal(await reasonFor(BUILT), undefined);
  assert.equal(
    await reasonFor({ "src/main/java/V.java.in": "", ...BUILT }, x.plugins(REPLACER)),
    "pom.xml is newer than the classes. Run `mvn clean compile`",
  );
});

Deno.test("a class file among the resources counts for every rule, and advice keeps -P", async () => {
  using project = writtenInOrder({
    "pom.xml": x.project("app:1", x.nest("profiles/profile/id", "fat")),
    ...BUILT,
    "src/main/resources/N.class": type("N"),
    "sigs.txt": "",
  });
  const { notRun } = await checked(project, "forbidden", "--signatures=sigs.txt", "-Pfat");
  assert.equal(
    notRun[0]?.reason,
    "src/main/resources/N.class has not been copied. Run `mvn compile -Pfat`",
  );
});

const published = (name: string, files: Files) => ({
  [`local/g/${name}/1/${name}-1.pom`]: x.project(`${name}:1`),
  [`local/g/${name}/1/${name}-1.jar`]: zipOf(files),
});
const duplicates = (project: Folder, ...args: string[]) =>
  checked(
    project,
    "duplicates",
    "-Dmaven.repo.local=local",
    "-Dduplicate-finder.preferLocal=false",
    ...args,
  );

Deno.test("a conflict between jars is reported without compiling, and the rest is not run", async () => {
  using project = new Folder({
    ...SOURCE,
    ...published("one", { "a.conf": "1" }),
    ...published("two", { "a.conf": "2" }),
    "pom.xml": x.project("app:1", x.dependencies("one:1", "two:1")),
  });
  const { findings, notRun } = await duplicates(project);
  assert.deepEqual([findings.map(({ subject }) => subject), notRun.length], [["a.conf"], 3]);
});

Deno.test("a sibling is read from the file that Maven resolves it to", async () => {
  const { compiled, verified, jars } = recorded("packaging");
  const names = Object.keys(PACKAGING_CASES);
  // Each jar and folder holds a marker of its own. A library holds them all, with other content.
  const markerOf = (path: string) => `META-INF/in/${path}`;
  const folders = names.flatMap((
    name,
  ) => [`${name}/target/classes`, `${name}/target/test-classes`]);
  const reactor = packagingReactor();
  using project = writtenInOrder({
    ...reactor,
    "app/pom.xml": reactor["app/pom.xml"].replace("</dependencies>", `${x.dependency("all:1")}$&`),
    ...published(
      "all",
      Object.fromEntries([...folders, ...jars].map((path) => [markerOf(path), "other"])),
    ),
    ...Object.fromEntries([
      ...names.flatMap((name) => [
        [`${name}/target/classes/${name}.txt`, ""],
        [`${name}/target/test-classes/${name}-test.txt`, ""],
      ]),
      ...folders.map((path) => [`${path}/${markerOf(path)}`, ""]),
      ...jars.map((path) => [path, zipOf({ [markerOf(path)]: "" })]),
    ]),
  });
  const read = async (...args: string[]) => {
    const { findings } = await duplicates(
      project,
      "-Dduplicate-finder.useDefaultResourceIgnoreList=false",
      ...args,
    );
    return findings.map(({ subject }) => subject).sort();
  };
  assert.deepEqual(await read(), verified.map(markerOf).sort());
  assert.deepEqual(await read("--phase=test-compile"), compiled.map(markerOf).sort());
});

Deno.test("a sibling's jar that is missing or out of date is no pass", async () => {
  const core = {
    "core/src/main/java/demo/Plain.java": "",
    "core/target/classes/demo/Plain.class": PLAIN,
  };
  const fat = { "fat/src/main/java/Fat.java": "", "fat/target/classes/Fat.class": type("Fat") };
  const plain = { "fat/target/fat-1.jar": zipOf({ "META-INF/maven/g/fat/pom.xml": "" }) };
  const original = { "fat/target/original-fat-1.jar": zipOf({}) };
  const jar = { ...original, ...plain };
  const packaging = (plugin: string) => ({ "fat/pom.xml": x.project("fat:1", x.plugins(plugin)) });
  const exporting = x.nest("instructions/Export-Package", "demo.*");
  const processor = {
    "core/target/classes/META-INF/services/javax.annotation.processing.Processor": "demo.Plain",
  };
  const pom = { "fat/pom.xml": x.project("fat:1", x.dependencies("core:1"), x.plugins(shading())) };
  const situations: [Files, string | undefined][] = [
    [{ ...pom, ...core, ...fat, ...jar }, undefined],
    [
      { ...pom, ...core, ...fat },
      "the build has not made fat-1.jar of g:fat yet. Run `mvn package -DskipTests`",
    ],
    [{ ...pom, ...core, ...fat, ...plain }, "fat-1.jar of g:fat has not been shaded"],
    [
      { ...pom, ...core, ...fat, "fat/target/fat-1.jar": zipOf({ "In.class": type("In") }) },
      undefined,
    ],
    [{ ...pom, ...core, ...original, ...fat, ...plain }, "fat-1.jar of g:fat is older than its"],
    ...[
      bound("org.apache.felix:maven-bundle-plugin:5.1.9", "bundle", exporting),
      bound("org.moditect:moditect-maven-plugin:1.2.2.Final", "add-module-info"),
      bound("g:unknown-maven-plugin:1", "rewrite", "", phase("package")),
    ].flatMap((plugin): [Files, string | undefined][] => [
      [{ ...packaging(plugin), ...fat }, "the build has not made fat-1.jar"],
      [{ ...packaging(plugin), ...plain, ...fat }, "fat-1.jar of g:fat is older than its classes"],
      [{ ...packaging(plugin), ...fat, ...plain }, undefined],
    ]),
    [{ ...packaging(bound(SOURCES, "jar", "", phase("package"))), ...fat }, undefined],
    [{ ...pom, ...core, ...processor, ...fat, ...jar }, undefined],
    [
      { ...pom, ...fat, ...core, ...processor, ...jar },
      "in g:fat, the annotation processor g:core is newer than the classes",
    ],
    [{ ...pom, ...core, ...jar, ...fat }, "fat-1.jar of g:fat is older than its classes"],
    [{ ...pom, ...fat, ...jar, ...core }, "fat-1.jar of g:fat is older than the classes of g:core"],
    [{ ...core, ...fat, ...jar, ...pom }, "fat-1.jar of g:fat is older than its POM"],
    [
      { ...pom, ...core, ...fat, ...jar, "core/src/main/java/New.java": "class New {}" },
      "in g:core, src/main/java/New.java has no class. Run `mvn package -DskipTests`",
    ],
  ];
  await Promise.all(situations.map(async ([files, expected]) => {
    using project = writtenInOrder({
      "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("core", "fat", "app")),
      "core/pom.xml": x.project("core:1"),
      "app/pom.xml": x.project("app:1", x.dependencies("fat:1")),
      ...files,
    });
    const reason = (await duplicates(project)).notRun.find(({ module }) => module === "g:app")
      ?.reason;
    assert.ok(
      expected ? reason?.startsWith(expected) : reason === undefined,
      `${expected}: ${reason}`,
    );
  }));
});
