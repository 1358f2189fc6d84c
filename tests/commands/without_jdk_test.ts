import assert from "node:assert/strict";
import { javaInVersionFiles, javaNamed } from "../../lib/model/java_version_files.ts";
import { distinctJdks, jdkMatches } from "../../lib/model/profiles/jdk_condition.ts";
import { utf8 } from "../support/changes.ts";
import { Folder } from "../support/folder.ts";
import * as x from "../support/poms.ts";

const when = (condition: string, ...body: string[]) =>
  x.profile("p", x.nest("activation", condition), ...body);
const modern = (...body: string[]) => when(x.nest("jdk", "[11,)"), ...body);
const byDefault = (...body: string[]) =>
  x.profile("usual", x.nest("activation/activeByDefault", "true"), ...body);
const scoped = (id: string, scope: string) => x.dependencies(x.dependency(id, x.tags({ scope })));
const LEAF = x.dependencies("leaf:1");
const TOOLS_JAR = x.nest("file/exists", "${java.home}/../lib/tools.jar");

/** The body of each library. Those whose names start with `needs` cannot do without a JDK. */
const LIBRARIES: Record<string, string[]> = {
  "build": [LEAF, x.profiles(modern(x.plugins(x.plugin("javadoc:1"))))],
  "unused-property": [LEAF, x.profiles(modern(x.properties({ lint: "none" })))],
  "test-dependency": [LEAF, x.profiles(modern(scoped("other:1", "test")))],
  "unused-management": [LEAF, x.profiles(modern(x.managed("other:1")))],
  "every-jdk": [x.profiles(when(x.nest("jdk", "[1.8,)"), LEAF))],
  "no-jdk": [x.profiles(when(x.nest("jdk", "1.6"), LEAF))],
  "other-condition": [x.profiles(when("<jdk>9</jdk><property><name>no</name></property>", LEAF))],
  "harmless-bom": [x.managed(x.bomImport("plain-bom:1")), x.dependencies("leaf")],
  "needs-dependency": [x.profiles(modern(LEAF))],
  "needs-property": [
    x.properties({ v: "${w}", w: "1" }),
    x.dependencies("leaf:${v}"),
    x.profiles(modern(x.properties({ w: "2" }))),
  ],
  "needs-default": [x.profiles(byDefault(LEAF), modern())],
  "needs-override": [LEAF, x.profiles(modern(scoped("leaf:1", "test")))],
  "needs-management": [x.dependencies("leaf"), x.profiles(modern(x.managed("leaf:2")))],
  "needs-import": [
    x.dependencies("leaf"),
    x.profiles(modern(x.managed(x.bomImport("plain-bom:1")))),
  ],
  "needs-repository": [
    LEAF,
    x.profiles(modern(x.nest("repositories/repository", x.tags({ id: "r", url: "file:///r" })))),
  ],
  "needs-parent": [x.parent("varying:1"), x.dependencies("leaf:${v}")],
  "needs-bom": [x.managed(x.bomImport("varying:1")), x.dependencies("leaf")],
  "needs-field": [
    x.dependencies("leaf:${project.build.finalName}"),
    x.nest("build/finalName", "1"),
    x.profiles(modern(x.nest("build/finalName", "2"))),
  ],
  "needs-placeholder": [x.dependencies("leaf:${java.specification.version}")],
  "needs-tools-jar": [x.profiles(when(TOOLS_JAR, LEAF))],
  "needs-version-property": [
    x.profiles(when(x.nest("property", x.tags({ name: "java.version", value: "21" })), LEAF)),
  ],
};

const PUBLISHED: Record<string, string[]> = {
  "leaf:1": [],
  "leaf:2": [],
  "leaf:21": [],
  "plain-bom:1": [x.POM_PACKAGING, x.managed("leaf:1"), x.profiles(modern(x.dependencies("x:1")))],
  "varying:1": [
    x.POM_PACKAGING,
    x.properties({ v: "1" }),
    x.managed("leaf:${v}"),
    x.profiles(modern(x.properties({ v: "2" }))),
  ],
  ...Object.fromEntries(Object.entries(LIBRARIES).map(([name, body]) => [`${name}:1`, body])),
};

class ProjectWithoutJdk extends Folder {
  constructor(...body: string[]) {
    super({ "pom.xml": x.project("app:1", ...body), ".mvn/maven.config": "-Dmaven.repo.local=m2" });
    this.env.JAVA_HOME = "";
    for (const [id, published] of Object.entries(PUBLISHED)) {
      const [name, version] = id.split(":");
      this.write(`m2/g/${name}/${version}/${name}-${version}.pom`, x.project(id, ...published));
    }
  }
}

Deno.test("a dependency needs a JDK only if its profile can change what it brings", async () => {
  const names = Object.keys(LIBRARIES);
  using project = new ProjectWithoutJdk(x.POM_PACKAGING, x.modules(...names));
  for (const name of names) {
    project.write(`${name}/pom.xml`, x.project(`uses-${name}:1`, x.dependencies(`${name}:1`)));
  }
  const deps = async (...args: string[]) =>
    JSON.parse((await project.pomtools("deps", "-o", "--format=json", ...args)).out);
  const [without, on8, on21] = await Promise.all(
    [[], ["--java-version=8"], ["--java-version=21"]].map((args) => deps(...args)),
  );
  assert.deepEqual(on21.missing, []);
  const treeOf = ({ modules }, name: string) =>
    modules.find(({ artifactId }) => artifactId === `uses-${name}`).children[0];
  for (const name of names) {
    if (name.startsWith("needs")) assert.deepEqual(treeOf(without, name).children, [], name);
    else {for (const known of [on8, on21]) {
        assert.deepEqual(treeOf(without, name), treeOf(known, name));
      }}
  }
  // The parent and the BOM are one POM, with one problem.
  assert.equal(without.missing.length, names.filter((name) => name.startsWith("needs")).length - 1);
  for (const problem of without.missing) {
    assert.match(problem, /depends on the JDK.*--java-version/);
  }
});

Deno.test("the project's own profile needs a JDK only for the jobs that it changes", async () => {
  const rules = x.nest("configuration/rules/bannedDependencies/excludes/exclude", "g:leaf:2");
  const enforcer = x.plugin(
    "org.apache.maven.plugins:maven-enforcer-plugin:3.5.0",
    x.nest("executions/execution", x.nest("goals/goal", "enforce"), rules),
  );
  const body = [
    x.properties({ v: "1", lint: "all" }),
    x.dependencies("leaf:${v}"),
    x.plugins(enforcer),
  ];
  using project = new ProjectWithoutJdk(
    ...body,
    x.profiles(modern(x.properties({ lint: "none" }))),
  );
  const codes = () =>
    Promise.all(
      [["deps"], ["check", "--strict"], ["eval", "v"], ["eval", "lint"]].map(async (args) => {
        const { code, err } = await project.pomtools(...args, "-o");
        if (code === 2) assert.match(err, /pom\.xml:\d+:\d+: .*depends on the JDK.*--java-version/);
        return code;
      }),
    );
  assert.deepEqual(await codes(), [0, 0, 0, 2]);
  const between = when(x.nest("jdk", "[17.0.3,17.0.5)"), x.properties({ v: "2" }));
  project.write("pom.xml", x.project("app:1", ...body, x.profiles(between)));
  assert.deepEqual(await codes(), [2, 2, 2, 0]);
});

Deno.test("a version file stands in for the JDK, as far as it is exact", async () => {
  const upTo17 = when(x.nest("jdk", "[11,17]"), x.dependencies("other:1"));
  using project = new ProjectWithoutJdk(x.dependencies("needs-dependency:1"));
  project.write(".tool-versions", "nodejs 22.1.0\njava temurin-17\n");
  assert.match((await project.pomtools("deps", "-o")).out, /g:leaf/);
  project.write("pom.xml", x.project("app:1", x.profiles(upTo17)));
  assert.match((await project.pomtools("deps", "-o")).err, /Java 17 is not exact enough/);
  project.write(".sdkmanrc", "java=17.0.9-tem\n");
  const { code, out } = await project.pomtools("deps", "-o");
  assert.deepEqual([code, out], [0, "g:app:jar:1\n"]);
});

Deno.test("the names that version managers give to JDKs", () => {
  const names = {
    "17": ["17", "17.0", "17.x", "17.0.x", "17-ea", "17.ea.5-open", "temurin-17", "17-tem"],
    "17 ": ["zulu-17.46.19", "22.3.r17-grl", "graalvm-22.3.1+java17", "latest:temurin-17"],
    "17.0.9": ["17.0.9", "17.0.9+9", "17.0.9-tem", "17.0.9.fx-zulu", "openjdk64-17.0.9"],
    "17.0.9 ": ["corretto-17.0.9.8.1", "semeru-openj9-17.0.9+9_openj9-0.41.0", "17.0.9-graalce"],
    "1.8": ["8", "1.8", "1.8.0", "corretto-8.392.08.1", "zulu-8.74.0.17"],
    "1.8.0_392": ["1.8.0_392", "oracle64-1.8.0.392", "8.0.392-amzn", "liberica-8u392+9"],
    "nothing": ["system", "lts", ">=11", "path:/opt/jdk-17", "graalvm-22.3.1"],
  };
  for (const [expected, spellings] of Object.entries(names)) {
    for (const name of spellings) {
      const java = javaNamed(name);
      assert.equal(java?.version ?? java?.release ?? "nothing", expected.trim(), name);
    }
  }
});

Deno.test("the nearest version file counts, however it was saved", () => {
  const files = {
    "/a/.java-version": "11",
    "/a/b/.tool-versions": "python 3.12.1\n",
    "/a/b/c/.sdkmanrc": "\uFEFF# java=8.0.392-amzn\r\n\r\n  java = 21.0.4-tem # LTS\r\n",
  };
  const javaIn = (...folders: string[]) =>
    javaInVersionFiles(folders, (path) => files[path] && utf8(files[path]));
  assert.equal(javaIn("/a/b/c", "/a/b", "/a")?.version, "21.0.4");
  assert.deepEqual(javaIn("/a/b", "/a"), { release: "11" });
});

Deno.test("the JDKs that are tried stand for every JDK", () => {
  const bounds = ["1.7", "1.8", "1.8.0", "9", "11", "11.0.3", "17", "17.0.9", "21"];
  const conditions = [
    ...["1", "2", "1.8.0_2", "17.0.1", ...bounds].flatMap((prefix) => [prefix, `!${prefix}`]),
    ...bounds.flatMap((one) => [`[${one},)`, `(${one},)`, `(,${one}]`, `(,${one})`]),
  ];
  const real = ["1.8.0_202", "1.8.0_392", "9", "11", "11.0.3", "11.0.25", "17.0.1", "17.0.9", "25"];
  for (const pair of conditions.flatMap((a, i) => conditions.slice(i).map((b) => [a, b]))) {
    const outcome = (version: string) => pair.map((one) => jdkMatches(one, version)).join();
    const tried = distinctJdks(pair).map(outcome);
    for (const version of [...real, "17.0.12"]) {
      assert.ok(tried.includes(outcome(version)), `${pair} on ${version}`);
    }
  }
});
