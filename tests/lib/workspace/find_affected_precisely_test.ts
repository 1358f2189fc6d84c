import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import * as fc from "fast-check";
import { type DependencyNode, effectivePom, query, resolveDependencies } from "../../../mod.ts";
import { type Folder, HAS_GIT } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";
import {
  child,
  committed,
  listedIn,
  mavenPlugin,
  pluginJar,
  published,
  rootPom,
  type Texts,
} from "../../support/precise_project.ts";
import { workspaceIn } from "../../support/workspace.ts";

const test = (name: string, fn: () => Promise<void>) => Deno.test({ name, fn, ignore: !HAS_GIT });

const LIBRARIES = Object.fromEntries([1, 2].flatMap((version) => [
  [published(`lib:${version}`), x.project(`lib:${version}`)],
  [published(`other:${version}`), x.project(`other:${version}`)],
  [published(`wrapper:${version}`), x.project(`wrapper:${version}`, x.dependencies("lib:1"))],
]));

function edit(folder: Folder, path: string, from: string, to: string): void {
  assert.ok(folder.read(path).includes(from), `${path} lacks ${from}`);
  folder.write(path, folder.read(path).replace(from, to));
}

/** Modules with the given bodies, below a root whose property `p` goes from `old` to `new`. */
async function afterPropertyChange(bodies: Texts, files = {}, name = "p") {
  using folder = await committed({
    "pom.xml": rootPom(Object.keys(bodies), x.properties({ [name]: "old" })),
    ...Object.fromEntries(
      Object.entries(bodies).map(([module, body]) => [`${module}/pom.xml`, child(module, body)]),
    ),
    ...files,
  });
  edit(folder, "pom.xml", ">old<", ">new<");
  return await listedIn(folder);
}

const configured = (name: string, configuration: string) =>
  x.plugins(mavenPlugin(name, x.nest("configuration", configuration)));
const filtered = (directory: string, more = "") => x.tags({ directory, filtering: "true" }) + more;

const WITH_BOM: Texts = {
  ...LIBRARIES,
  "pom.xml": rootPom(["bom", "direct", "indirect", "user", "apart"]),
  "bom/pom.xml": child("bom", x.POM_PACKAGING, x.managed("lib:1", "other:1")),
  ...Object.fromEntries(
    Object.entries({ direct: ["lib:"], indirect: ["wrapper:1"], user: ["direct:1"], apart: [] })
      .map(([name, needs]) => [
        `${name}/pom.xml`,
        child(name, x.managed(x.bomImport("bom:1")), x.dependencies(...needs)),
      ]),
  ),
};

test("a bump in a BOM lists the modules that resolve the library", async () => {
  using folder = await committed(WITH_BOM);
  edit(folder, "bom/pom.xml", x.coordinates("lib:1"), x.coordinates("lib:2"));
  const reason = "resolves g:lib with another version (1 -> 2)";
  assert.deepEqual(await listedIn(folder), {
    reasons: { direct: reason, indirect: reason, user: reason },
    modules: ["direct", "indirect", "user"],
    warnings: [],
  });
  const { modules } = await listedIn(folder, { alsoMake: true });
  assert.deepEqual(modules, ["root", "bom", "direct", "indirect", "user"]);
});

test("a comment and a managed version that nobody resolves list nothing", async () => {
  using folder = await committed(WITH_BOM);
  edit(folder, "bom/pom.xml", x.coordinates("other:1"), x.coordinates("other:2"));
  edit(folder, "pom.xml", "<modules>", "<!-- Why. -->\r\n<modules>");
  assert.deepEqual((await listedIn(folder)).modules, []);
  folder.write("direct/src/main/java/A.java", "");
  assert.deepEqual((await listedIn(folder)).modules, ["direct", "user"]);
});

test("the comparison is with the merge base", async () => {
  using folder = await committed(WITH_BOM);
  await folder.git("branch", "topic");
  edit(folder, "bom/pom.xml", x.coordinates("lib:1"), x.coordinates("lib:2"));
  await folder.git("commit", "-qam", "bump");
  await folder.git("checkout", "-q", "topic");
  edit(folder, "pom.xml", "<modules>", "<!-- Why. --><modules>");
  assert.deepEqual((await listedIn(folder)).modules, []);
});

test("scope, optionality, order and place in the tree are differences", async () => {
  const pairs = {
    scope: [["lib:1"], [x.dependency("lib:1", x.tags({ scope: "runtime" }))]],
    optional: [["lib:1"], [x.dependency("lib:1", x.tags({ optional: "true" }))]],
    order: [["lib:1", "other:1"], ["other:1", "lib:1"]],
    place: [["wrapper:1"], ["wrapper:1", "lib:1"]],
    gone: [["lib:1"], []],
    same: [["lib:1"], [x.dependency("lib:1", x.tags({ scope: "compile", type: "jar" }))]],
  };
  const poms = (side: number) =>
    Object.entries(pairs).map(([name, both]) =>
      [`${name}/pom.xml`, child(name, x.dependencies(...both[side]!))] as const
    );
  using folder = await committed({
    ...LIBRARIES,
    "pom.xml": rootPom(Object.keys(pairs)),
    ...Object.fromEntries(poms(0)),
  });
  for (const [path, text] of poms(1)) folder.write(path, text);
  assert.deepEqual((await listedIn(folder)).reasons, {
    scope: "resolves g:lib with another scope (compile -> runtime)",
    optional: "resolves g:lib with another optionality (required -> optional)",
    order: "has g:other at another place on its classpath",
    place: "resolves g:lib with another place in the tree (under g:wrapper -> direct)",
    gone: "no longer resolves g:lib",
  });
});

test("a property counts where a plugin's descriptor names it", async () => {
  const { reasons } = await afterPropertyChange(
    { code: "", aggregate: x.POM_PACKAGING },
    {},
    "maven.compiler.source",
  );
  assert.deepEqual(reasons, {
    code:
      "has another property maven.compiler.source (old -> new), which maven-compiler-plugin reads",
  });
});

test("a property counts where a plugin may read it", async () => {
  const { modules, warnings } = await afterPropertyChange({
    plain: "",
    interpolated: configured("jar", "<a>${p}</a>"),
    late: configured("surefire", "<argLine>@{p}</argLine>"),
    chained: x.properties({ argLine: "-Dx=@{p}" }),
    ant: configured("antrun", x.nest("target", '<ant antfile="build.xml"/>')),
    antIf: configured("antrun", '<target if="p"><echo>Hello</echo></target>'),
    antEcho: configured("antrun", x.nest("target/echo", "長".repeat(200))),
    handed: configured("jar", x.nest("systemProperties", "<projectProperties/>")),
    required: configured("enforcer", x.nest("rules/requireProperty/property", "p")),
    enforced: configured("enforcer", x.nest("rules/requireProperty/property", "q")),
    unknown: x.plugins(x.plugin("absent:1")),
    known: x.plugins(x.plugin("present:1")),
    extended: x.nest("build/extensions/extension", x.coordinates("present:1")),
  }, { [published("present:1", "jar")]: pluginJar("q") });
  assert.deepEqual(
    modules,
    [
      "interpolated",
      "late",
      "chained",
      "ant",
      "antIf",
      "handed",
      "required",
      "unknown",
      "extended",
    ],
  );
  assert.deepEqual(warnings, [
    "cannot tell which properties g:absent:1 reads without its jar, so every changed property counts",
  ]);
});

test("a property counts where a filtered file uses it", async () => {
  const resources = (resource: string) => x.nest("build/resources/resource", resource);
  const { modules } = await afterPropertyChange({
    braces: resources(filtered("r")),
    ats: x.nest("build/testResources/testResource", filtered("r")),
    wide: resources(filtered("r")),
    unfiltered: resources(x.tags({ directory: "r" })),
    excluded: resources(filtered("r", x.nest("excludes/exclude", "*.txt"))),
    another: resources(filtered("r")),
    filter: x.nest("build/filters/filter", "f.properties"),
    web: configured("war", x.nest("webResources/resource", filtered("r"))),
    template: x.plugins(x.plugin("templating-maven-plugin:1")),
    header: configured("checkstyle", "<header>h.txt</header>"),
    name: resources(filtered("r")),
    overlay: configured("war", x.nest("overlays/overlay/filtered", "true")),
    generated: resources(filtered("target/made")),
    delimited: x.nest(
      "build",
      x.nest("resources/resource", filtered("r")),
      x.nest(
        "plugins",
        mavenPlugin("resources", x.nest("configuration/delimiters/delimiter", "#")),
      ),
    ),
  }, {
    [published("templating-maven-plugin:1", "jar")]: pluginJar(),
    "braces/r/deep/a.txt": "\uFEFFa=${p}\r\n",
    "ats/r/a.txt": "me@example.com,@p@",
    "wide/r/a.txt": new Uint8Array([
      0xFF,
      0xFE,
      ...[..."${p}"].flatMap((c) => [c.charCodeAt(0), 0]),
    ]),
    "unfiltered/r/a.txt": "${p}",
    "excluded/r/a.txt": "${p}",
    "another/r/a.txt": "${p.q} ${q} p",
    "filter/f.properties": "a=${p}",
    "web/r/a.html": "${p}",
    "template/src/main/java-templates/V.java": "${p}",
    "name/r/${p}.txt": "",
    "header/h.txt": "${p}",
    "delimited/r/a.txt": "#p#",
  });
  assert.deepEqual(
    modules,
    [
      "braces",
      "ats",
      "wide",
      "filter",
      "web",
      "template",
      "header",
      "name",
      "overlay",
      "generated",
      "delimited",
    ],
  );
});

test("a plugin's classpath counts, and what a plugin looks up in the management", async () => {
  const processor = x.nest("annotationProcessorPaths/path", x.coordinates("lib:"));
  using folder = await committed({
    ...LIBRARIES,
    "pom.xml": rootPom(["tool", "a", "b", "c", "d"], x.managed("lib:1")),
    "tool/pom.xml": child("tool", x.dependencies("lib:")),
    "a/pom.xml": child("a", configured("compiler", processor)),
    "b/pom.xml": child("b", x.plugins(mavenPlugin("jar", x.dependencies("tool:1")))),
    "c/pom.xml": child("c", x.plugins(mavenPlugin("jar", x.dependencies("other:1")))),
    "d/pom.xml": child("d", x.properties({ built: "${maven.build.timestamp}" })),
  });
  edit(folder, "pom.xml", x.coordinates("lib:1"), x.coordinates("lib:2"));
  edit(folder, "c/pom.xml", x.coordinates("other:1"), x.coordinates("other:2"));
  assert.deepEqual((await listedIn(folder)).reasons, {
    tool: "resolves g:lib with another version (1 -> 2)",
    a: "manages lib otherwise (1 -> 2), which a plugin looks up",
    b: "depends on g:tool",
    c: "has another build/plugins/plugin[maven-jar-plugin]/dependencies/dependency[other]/version (1 -> 2)",
  });
});

test("the timestamp's format counts where a filtered file has the timestamp", async () => {
  const resources = x.nest("build/resources/resource", filtered("r"));
  const { modules } = await afterPropertyChange(
    { a: resources, b: resources },
    { "a/r/a.txt": "${maven.build.timestamp}" },
    "maven.build.timestamp.format",
  );
  assert.deepEqual(modules, ["a"]);
});

test("another build of a snapshot, and a BOM that a plugin is given, are differences", async () => {
  const builds = ["1-20260101.000000-1", "1-20260102.000000-2"] as const;
  const bom = x.nest("artifactItems/artifactItem", x.coordinates("bom:1"), x.tags({ type: "pom" }));
  using folder = await committed({
    ...Object.fromEntries(builds.map((build) => [
      `repository/g/lib/1-SNAPSHOT/lib-${build}.pom`,
      x.project("lib:1-SNAPSHOT"),
    ])),
    "pom.xml": rootPom(["bom", "a", "b"]),
    "bom/pom.xml": child("bom", x.POM_PACKAGING, x.managed("other:1")),
    "a/pom.xml": child("a", x.dependencies(`lib:${builds[0]}`)),
    "b/pom.xml": child("b", configured("dependency", bom)),
  });
  edit(folder, "a/pom.xml", ...builds);
  edit(folder, "bom/pom.xml", x.coordinates("other:1"), x.coordinates("other:2"));
  assert.deepEqual((await listedIn(folder)).reasons, {
    a: `resolves g:lib with another version (${builds.join(" -> ")})`,
    b: "gives a plugin the changed POM g:bom",
  });
});

test("a version that loses counts only where a rule checks it", async () => {
  const rule = configured("enforcer", x.nest("rules", "<dependencyConvergence/>"));
  const needs = x.dependencies("lib:1", "wrapper:1");
  using folder = await committed({
    ...LIBRARIES,
    [published("wrapper:1")]: x.project("wrapper:1", x.dependencies("lib:2")),
    "pom.xml": rootPom(["a", "b"], x.managed("lib:1")),
    "a/pom.xml": child("a", needs, rule),
    "b/pom.xml": child("b", needs),
  });
  edit(folder, "pom.xml", x.managed("lib:1"), "");
  assert.deepEqual((await listedIn(folder)).modules, ["a"]);
});

test("a comment lists only the module whose plugin checks the POM's text", async () => {
  const goal = x.nest("executions/execution/goals/goal", "verify");
  using folder = await committed({
    "pom.xml": rootPom(["a", "b"], "", x.nest("plugins", x.plugin("sortpom-maven-plugin:1", goal))),
    "a/pom.xml": child("a"),
    "b/pom.xml": child("b", x.dependencies("a:1")),
  });
  edit(folder, "a/pom.xml", "<parent>", "<!-- Why. --><parent>");
  assert.deepEqual((await listedIn(folder)).modules, ["a"]);
});

test("a README beside the root POM reaches only the modules that name it", async () => {
  using folder = await committed({
    "pom.xml": rootPom(["a", "b", "c"]),
    "a/pom.xml": child("a"),
    "b/pom.xml": child("b", configured("checkstyle", "<file>README.md</file>")),
    "c/pom.xml": child("c", x.nest("build/resources/resource/directory", "../docs")),
  });
  folder.write("README.md", "");
  assert.deepEqual((await listedIn(folder)).modules, ["root", "b"]);
  folder.write("docs/guide.md", "");
  assert.deepEqual((await listedIn(folder)).modules, ["root", "b", "c"]);
  assert.deepEqual((await listedIn(folder, { ignore: ["**/*.md"] })).modules, []);
  for (const path of ["checkstyle.xml", "lombok.config", ".mvn/jvm.config", "src/test/a.md"]) {
    folder.write(path, "");
    assert.deepEqual((await listedIn(folder)).modules, ["root", "a", "b", "c"], path);
    Deno.removeSync(folder.path(path));
  }
});

test("new, deleted and moved modules count, and their siblings do not", async () => {
  using folder = await committed({
    [published("gone:1")]: x.project("gone:1"),
    "pom.xml": rootPom(["gone", "user", "moving", "apart"]),
    "gone/pom.xml": child("gone"),
    "gone/src/main/java/A.java": "",
    "user/pom.xml": child("user", x.dependencies("gone:1")),
    "moving/pom.xml": child("moving"),
    "apart/pom.xml": child("apart"),
    "dormant/pom.xml": child("dormant"),
  });
  await folder.git("rm", "-qr", "gone");
  await folder.git("mv", "moving", "moved");
  folder.write("pom.xml", rootPom(["user", "moved", "apart", "dormant"]));
  assert.deepEqual((await listedIn(folder)).reasons, {
    root: "has another modules/module (gone -> user)",
    user: "resolves g:gone with another origin (reactor -> repository)",
    moving: "was moved from moving",
    dormant: "is new in the build",
  });
});

test("a published POM whose parent is in the reactor is read for each state", async () => {
  using folder = await committed({
    ...LIBRARIES,
    [published("outside:1")]: x.project("outside:1", x.parent("base:1")),
    "pom.xml": rootPom(["base", "a"]),
    "base/pom.xml": x.project("base:1", x.POM_PACKAGING, x.dependencies("lib:1")),
    "a/pom.xml": child("a", x.dependencies("outside:1")),
  });
  edit(folder, "base/pom.xml", x.coordinates("lib:1"), x.coordinates("lib:2"));
  assert.deepEqual((await listedIn(folder)).modules, ["base", "a"]);
});

test("a managed version counts that relocates a library to one that is excluded", async () => {
  const relocation = x.nest("distributionManagement/relocation", x.coordinates("other:1"));
  const exclusion = x.nest("exclusions/exclusion", x.coordinates("other:"));
  using folder = await committed({
    ...LIBRARIES,
    [published("lib:2")]: x.project("lib:2", relocation),
    "pom.xml": rootPom(["a"], x.managed("lib:1")),
    "a/pom.xml": child("a", x.dependencies(x.dependency("wrapper:1", exclusion))),
  });
  edit(folder, "pom.xml", x.coordinates("lib:1"), x.coordinates("lib:2"));
  assert.deepEqual((await listedIn(folder)).reasons, { a: "no longer resolves g:lib" });
});

test("a missing POM lists the modules that need it, with a warning", async () => {
  using folder = await committed(WITH_BOM);
  Deno.removeSync(folder.path(published("wrapper:1")));
  edit(folder, "bom/pom.xml", x.coordinates("other:1"), x.coordinates("other:2"));
  const { modules, warnings } = await listedIn(folder);
  assert.deepEqual(modules, ["indirect"]);
  assert.match(warnings.join(), /g:wrapper.*so each module that needs it is listed/);
});

test("an old state that cannot be read gives the plain answer, with a warning", async () => {
  for (const broken of ["<project>", child("direct", x.managed(x.bomImport("absent:1")))]) {
    using folder = await committed({ ...WITH_BOM, "direct/pom.xml": broken });
    folder.write("direct/pom.xml", WITH_BOM["direct/pom.xml"]!);
    const { modules, warnings } = await listedIn(folder);
    assert.ok(modules.includes("direct") && modules.includes("user"));
    assert.match(warnings.join(), /at \w{10}: .*so the changed POMs are not looked into/);
  }
});

test("a change that only another command line would use gets a warning", async () => {
  const pom = (version: number) =>
    child(
      "a",
      x.profiles(x.profile("extra", x.dependencies(`lib:${version}`))),
      x.nest("build/pluginManagement/plugins", x.plugin(`tool:${version}`)),
    );
  using folder = await committed({ ...LIBRARIES, "pom.xml": rootPom(["a"]), "a/pom.xml": pom(1) });
  folder.write("a/pom.xml", pom(2));
  const { modules, warnings } = await listedIn(folder);
  assert.deepEqual(modules, []);
  assert.match(warnings.join(), /the profile "extra" has changed.*the managed plugin g:tool/);
  assert.deepEqual((await listedIn(folder, {}, { profiles: ["extra"] })).modules, ["a"]);
});

test("the command prints the modules for -pl, and needs --since", async () => {
  using folder = await committed(WITH_BOM);
  edit(folder, "bom/pom.xml", x.coordinates("lib:1"), x.coordinates("lib:2"));
  const flags = ["--precise", "--repository", pathToFileURL(folder.path("repository")).href];
  const { code, out } = await folder.pomtools("affected", "--since", "main", ...flags);
  assert.deepEqual([code, out], [0, "g:direct,g:indirect,g:user\n"]);
  const refused = await folder.pomtools("affected", "pom.xml", ...flags);
  assert.equal(refused.code, 2);
  assert.match(refused.err, /--precise needs --since/);
});

const MODULES = ["m0", "m1", "m2", "m3"];
const library = fc.tuple(
  fc.constantFrom("lib", "other", "wrapper"),
  fc.constantFrom("1", "2", "${v}"),
  fc.constantFrom(
    "",
    "",
    x.tags({ scope: "test" }),
    x.tags({ scope: "runtime" }),
    x.tags({ optional: "true" }),
    x.nest("exclusions/exclusion", x.coordinates("lib:")),
  ),
);
const libraries = fc.uniqueArray(library, { selector: ([name]) => name, maxLength: 2 })
  .map((items) => items.map(([name, version, more]) => x.dependency(`${name}:${version}`, more)));
/** The independent parts of a POM, of which an edit replaces one. */
const PARTS = {
  needs: libraries,
  manages: libraries,
  siblings: fc.shuffledSubarray(MODULES, { maxLength: 2 }),
  imports: fc.boolean(),
  v: fc.constantFrom(undefined, "1", "2"),
  plugin: fc.constantFrom("", "", "<a>1</a>", "<a>${v}</a>"),
};
const pomParts = fc.record(PARTS);
type PomParts = typeof pomParts extends fc.Arbitrary<infer T> ? T : never;

function reactorOf([root, bom, ...modules]: readonly PomParts[]): Texts {
  const plugin = ({ plugin }: PomParts) =>
    plugin && x.nest("plugins", mavenPlugin("jar", x.nest("configuration", plugin)));
  const properties = (v?: string) => v ? x.properties({ v }) : "";
  const inRoot = properties(root!.v ?? "1") + x.managed(...root!.manages) +
    x.dependencies(...root!.needs.slice(1));
  return {
    "pom.xml": rootPom(["bom", ...MODULES], inRoot, plugin(root!)),
    "bom/pom.xml": child("bom", x.POM_PACKAGING, properties(bom!.v), x.managed(...bom!.manages)),
    ...Object.fromEntries(modules.map((parts, i) => [
      `m${i}/pom.xml`,
      child(
        `m${i}`,
        properties(parts.v),
        x.managed(...parts.manages, ...parts.imports ? [x.bomImport("bom:1")] : []),
        x.dependencies(
          ...parts.siblings.filter((name) => name < `m${i}`).map((name) => `${name}:1`),
          ...parts.needs,
        ),
        x.nest("build", plugin(parts)),
      ),
    ])),
  };
}

/** Each module's tree and effective plugins, as other jobs give them. */
async function buildsIn(folder: Folder): Promise<Texts> {
  const workspace = await workspaceIn(folder);
  const treeOf = (node: DependencyNode): unknown => [
    [node.artifactId, node.version, node.scope, node.optional],
    node.children.map(treeOf),
  ];
  const builds: Texts = {};
  for (const module of workspace.tree.modules) {
    const { value: tree } = await resolveDependencies(workspace, module);
    const { value: pom } = await effectivePom(workspace, module);
    const plugins = query(pom, "string(/project/build/plugins)");
    assert.match(String(plugins), /maven-install-plugin/);
    builds[module.artifactId] = JSON.stringify([treeOf(tree), plugins]);
  }
  return builds;
}

test("after random edits, the listed modules are those that differ and their users", async () => {
  const size = MODULES.length + 2;
  const poms = fc.array(pomParts, { minLength: size, maxLength: size });
  const edits = fc.array(
    fc.tuple(fc.nat(size - 1), fc.constantFrom(...Object.keys(PARTS) as (keyof PomParts)[])),
    { minLength: 1, maxLength: 3 },
  );
  using folder = await committed(LIBRARIES);
  const write = (parts: readonly PomParts[]) =>
    Object.entries(reactorOf(parts)).forEach(([path, text]) => folder.write(path, text));
  const seen = { differing: 0, spared: 0 };
  await fc.assert(
    fc.asyncProperty(fc.noBias(poms), fc.noBias(poms), edits, async (old, donors, chosen) => {
      write(old);
      await folder.git("add", "-A");
      await folder.git("commit", "-qm", "state", "--allow-empty");
      const before = await buildsIn(folder);
      write(chosen.reduce(
        (all, [i, part]) => all.with(i, { ...all[i]!, [part]: donors[i]![part] }),
        old,
      ));
      const after = await buildsIn(folder);
      const { reasons } = await listedIn(folder);
      for (const module of Object.keys(after)) {
        const differs = before[module] !== after[module];
        seen[differs ? "differing" : "spared"]++;
        if (differs) assert.ok(reasons[module], `${module} is left out`);
        else assert.match(reasons[module] ?? "depends on", /^depends on/);
      }
    }),
    { seed: 16, numRuns: 25 },
  );
  assert.ok(seen.differing > 10 && seen.spared > 20, JSON.stringify(seen));
});
