import assert from "node:assert/strict";
import { delimiter } from "node:path";
import { Folder, HAS_GIT, recorded } from "../support/folder.ts";
import { flattenedDependencies, graphProject } from "../support/graph_cases.ts";
import * as x from "../support/poms.ts";
import { OfflineProject } from "../support/quirks.ts";
import { Server } from "../support/server.ts";
import { zipOf } from "../support/zip.ts";

const maven = recorded("graphs");

/** Runs on the graph cases. Their one repository is a folder, so nothing is asked of a network. */
async function lines(...args) {
  using project = new Folder(graphProject());
  const { code, out, err } = await project.pomtools(...args);
  assert.equal(code, 0, err);
  return out.replaceAll(`${project.root}/`, "").split("\n");
}

/** The modules' trees in any order, without the root's. */
const trees = (all) =>
  all.join("\n").trim().split(/\n(?=g:)/).filter((tree) => !tree.startsWith("g:root")).sort();

for (
  const [name, args] of Object.entries({
    tree: [],
    verbose: ["--verbose"],
    runtime: ["--scope", "runtime"],
    included: ["--include", ":leaf::[2],g:extra"],
  })
) {
  Deno.test(`deps equals dependency:tree: ${name}`, async () => {
    assert.deepEqual(trees(await lines("deps", ...args)), trees(maven[name]));
  });
}

Deno.test("deps --list equals the plugin's list", async () => {
  assert.deepEqual(
    (await lines("deps", "--list", "-pl", "!.")).filter((line) => line.startsWith("   ")),
    maven.list,
  );
});

Deno.test("classpath equals build-classpath, and Surefire's own", async () => {
  const entries = async (...args) =>
    (await lines("classpath", ...args))[0].split(delimiter).filter(Boolean);
  for (const [scope, expected] of maven.classpaths) {
    assert.deepEqual(await entries("-pl", "widened", "--scope", scope), expected);
  }
  assert.deepEqual(await entries("-pl", "runners", "--surefire"), maven.surefire);
  assert.deepEqual((await entries("-pl", "first", "--failsafe")).slice(0, 2), [
    "first/target/test-classes",
    "first/target/first-1.jar",
  ]);
  assert.equal(
    (await entries("-pl", "sibling", "--scope", "compile"))[0],
    "nearest/target/classes",
  );
});

Deno.test("the graph comes as JSON, DOT and Mermaid", async () => {
  const args = ["deps", "-pl", "first", "--verbose", "--format"];
  const [{ children }] = JSON.parse((await lines(...args, "json")).join("")).modules;
  assert.deepEqual(
    children[1].children.map((
      { artifactId, version, omittedFor },
    ) => [artifactId, version, omittedFor]),
    [["leaf", "1", "2"]],
  );
  assert.ok(
    (await lines(...args, "dot")).includes('  n4 -> n2 [label="1", color=red, style=dashed];'),
  );
  assert.deepEqual((await lines(...args, "mermaid")).filter((line) => line.includes("n2")), [
    '  n2["g:leaf:jar:2"]',
    "  n1 --> n2",
    "  n2 --> n3",
    '  n4 -. "1" .-> n2',
  ]);
});

Deno.test("a POM's text stays text in every format", async () => {
  const scope = `</script>"]--&`;
  const escaped = scope.replace("&", "&amp;").replace("<", "&lt;");
  using project = new Folder({
    "pom.xml": x.project(
      `a:${escaped}`,
      x.dependencies(
        x.dependency("b:1", x.tags({ scope: "system", systemPath: "/b.jar", classifier: escaped })),
      ),
    ),
  });
  const out = async (format) => (await project.pomtools("deps", "-o", "--format", format)).out;
  const html = await out("html");
  assert.equal(html.match(/<\/script>/g).length, 2);
  assert.equal(
    JSON.parse(/application\/json">(.*)<\/script>/.exec(html)[1])[0][1][0][0],
    `g:b:${scope}`,
  );
  assert.doesNotMatch(html, /\b(src|href)=|https?:/);
  assert.match(await out("dot"), /script>\\"\]/);
  assert.doesNotMatch(await out("mermaid"), /script>|"\]--/);
});

Deno.test("why names the paths, the reason and the line to edit", async () => {
  assert.deepEqual(await lines("why", "g:leaf", "-pl", "nearest"), [
    "g:leaf:jar:1:compile, because its path is shorter than that of 2",
    "  Paths:",
    "    used  wants1:1 -> leaf:1 (compile)",
    "    lost  far2:1 -> wants2:1 -> leaf:2 (compile)",
    "  Version:",
    "    repository/g/wants1/1/wants1-1.pom:3: version 1",
    "  To change it:",
    "    nearest/pom.xml:1: manage g:leaf here, or change the version of wants1",
    "",
  ]);
  for (
    const [module, reason] of Object.entries({
      "first": "as short as that of 1, and comes first",
      "ranges": "highest version in [1,2) that every range allows",
      "direct-scope": "depends on it directly",
      "root-management": "dependencyManagement sets it",
    })
  ) assert.ok((await lines("why", "leaf", "-pl", module))[0].endsWith(reason), module);
});

Deno.test("why tells paths apart by their classifiers", async () => {
  assert.deepEqual((await lines("why", "g:leaf", "-pl", "cycle-of-classifiers")).slice(2, 5), [
    "    used  native:1 -> leaf:1 (test)",
    "    same  native:1 -> native:linux:1 -> leaf:1 (runtime)",
    "    same  native:1 -> native:mac:1 -> leaf:1 (runtime)",
  ]);
});

Deno.test("why follows properties, parents and BOMs", async () => {
  using quirks = new OfflineProject("quirks");
  quirks.write(
    "heir.xml",
    x.project("heir:1", x.parent("example:corporate:1"), x.dependencies("example:unused:")),
  );
  const why = async (...args) => {
    const [{ chain, edit }] =
      JSON.parse((await quirks.pomtools("why", "--format", "json", ...args)).out).artifacts;
    return [...chain, edit].map(({ file, text }) =>
      `${file.replace(/.*(?=\/[\w.-]+\.pom)\//, "")}: ${text}`
    );
  };
  assert.deepEqual(await why("example:json", "-pl", ":app"), [
    "first-bom-1.pom: version ${v}",
    "first-bom-1.pom: v is 1",
    "base/pom.xml: import of example:first-bom:1, version 1",
    "base/pom.xml: change this BOM's version, or manage example:json beside its import",
  ]);
  assert.equal((await why("in-tree", "-pl", ":app"))[2], ".mvn/maven.config: revision is 2.5");
  assert.equal(
    (await why("unused", "-f", "heir.xml")).at(-1),
    "heir.xml: override the parent's property unused.version here",
  );
});

Deno.test("why points at the import of a published BOM, not at that of a module", async () => {
  await using server = new Server();
  server.publish("lib:2");
  server.publish("outer:1", x.POM_PACKAGING, x.managed("lib:2"));
  using project = new Folder({
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("bom", "app")),
    "bom/pom.xml": x.project("bom:1", x.POM_PACKAGING, x.managed(x.bomImport("outer:1"))),
    "app/pom.xml": x.project("app:1", x.managed(x.bomImport("bom:1")), x.dependencies("lib")),
  });
  const { out } = await project.pomtools("why", "lib", "--repository", server.url);
  assert.match(out, /To change it:\n +bom\/pom\.xml:\d+: change this BOM's version/);
});

Deno.test("only POMs are fetched until a command needs a jar, and a loser's dependencies never", async () => {
  await using server = new Server();
  server.publish("a:1", x.dependencies("b:2"));
  server.publish("b:1");
  server.publish("b:2", x.dependencies("unneeded:1"));
  for (const name of ["a", "b"]) server.put(`g/${name}/1/${name}-1.jar`, zipOf({}));
  using project = new Folder({ "pom.xml": x.project("app:1", x.dependencies("a:1", "b:1")) });
  const fetched = () =>
    server.paths.filter((path) => !path.endsWith(".sha1")).map((path) => path.replace(/.*\//, ""))
      .sort();
  await project.pomtools("deps", "--repository", server.url);
  assert.deepEqual(fetched(), ["a-1.pom", "b-1.pom", "b-2.pom"]);
  assert.equal((await project.pomtools("classpath", "--repository", server.url)).code, 0);
  assert.deepEqual(fetched().filter((name) => name.endsWith(".jar")), ["a-1.jar", "b-1.jar"]);
});

Deno.test("a POM that does not exist is a warning, and one that could not be asked for fails the run", async () => {
  await using server = new Server();
  server.publish("a:1", x.dependencies("gone:1"));
  using project = new Folder({ "pom.xml": x.project("app:1", x.dependencies("a:1")) });
  const online = await project.pomtools("deps", "--repository", server.url);
  assert.deepEqual([online.code, /warning: cannot find the POM of g:gone:1/.test(online.err)], [
    0,
    true,
  ]);
  const offline = await project.pomtools("deps", "-o");
  assert.deepEqual([offline.code, offline.out], [2, online.out]);
  assert.match(
    offline.err,
    /a-1\.pom:3:\d+: cannot find the POM of g:gone:1, a dependency of g:app -> a:1\n/,
  );
});

Deno.test("ranges that exclude each other are an error that shows both", async () => {
  using project = new Folder(graphProject());
  project.write(
    "ranges/pom.xml",
    x.project("ranges", x.parent("root:1"), x.dependencies("leaf:[3]", "below2:1")),
  );
  const { code, err } = await project.pomtools("deps", "-pl", "ranges");
  assert.equal(code, 2);
  assert.match(
    err,
    /^ranges\/pom\.xml:4:\d+: no version of g:leaf .*\n {2}leaf:\[3\]\n {2}below2:1 -> leaf:\[1,2\)/,
  );
});

Deno.test("ranges that displace each other's declarers are refused, not resolved for ever", async () => {
  using project = new Folder(graphProject());
  for (const [one, other] of [["hen", "egg"], ["egg", "hen"]]) {
    project.write(
      `repository/g/${one}/1/${one}-1.pom`,
      x.project(`${one}:1`, x.dependencies(`${other}:[2]`)),
    );
    project.write(`repository/g/${one}/2/${one}-2.pom`, x.project(`${one}:2`));
  }
  project.write(
    "ranges/pom.xml",
    x.project("ranges", x.parent("root:1"), x.dependencies("hen:1", "egg:1")),
  );
  const { code, err } = await project.pomtools("deps", "-pl", "ranges");
  assert.equal(code, 2);
  assert.match(err, /-1\.pom:\d+:\d+: the range \[2\] of g:(hen|egg) is in a cycle/);
});

Deno.test("a POM that one module's repositories lack is still found for another module", async () => {
  using project = new Folder(graphProject());
  project.write("second/g/rare/1/rare-1.pom", x.project("rare:1", x.dependencies("leaf:1")));
  for (const path of ["few-repositories/pom.xml", "more-repositories/pom.xml"]) {
    project.write(path, project.read(path).replace("split", "rare").replace("[1,2)", "1"));
  }
  const { out, err } = await project.pomtools("deps", "-pl", "few-repositories,more-repositories");
  assert.match(err, /warning: cannot find the POM of g:rare:1, a dependency of g:few-repositories/);
  assert.deepEqual(trees([out]), [
    "g:few-repositories:jar:1\n\\- g:rare:jar:1:compile",
    "g:more-repositories:jar:1\n\\- g:rare:jar:1:compile\n   \\- g:leaf:jar:1:compile",
  ]);
});

Deno.test(
  "deps --diff shows what a change does to each classpath",
  { ignore: !HAS_GIT },
  async () => {
    using project = new Folder(graphProject());
    await project.commitAll();
    assert.deepEqual((await project.pomtools("deps", "--diff", "HEAD")).out, "");
    project.write(
      "nearest/pom.xml",
      x.project("nearest", x.parent("root:1"), x.dependencies("far2:1")),
    );
    const changes = [
      "+ g:extra:jar:1:compile",
      "~ g:leaf:jar:1:compile -> 2:compile",
      "- g:wants1:jar:1:compile",
    ];
    assert.equal(
      (await project.pomtools("deps", "--diff", "HEAD", "-pl", "nearest")).out,
      `${changes.join("\n")}\n`,
    );
    const { modules } = JSON.parse(
      (await project.pomtools("deps", "--diff", "HEAD", "--format", "json")).out,
    );
    assert.deepEqual(modules.map(({ module }) => module), ["g:nearest", "g:sibling"]);
    assert.equal((await project.pomtools("deps", "--diff", "nowhere")).code, 2);
  },
);

Deno.test("flatten can list the whole graph, as the plugin does", async () => {
  using project = new Folder(graphProject());
  await project.pomtools("flatten", "--dependency-mode", "all");
  for (const [module, expected] of maven.flattened) {
    assert.deepEqual(
      flattenedDependencies(project.read(`${module}/.flattened-pom.xml`)),
      expected,
      module,
    );
  }
});

Deno.test("collapse --prune keeps the management of transitive dependencies", async () => {
  using project = new Folder(graphProject());
  project.write(
    "pom.xml",
    project.read("pom.xml").replace("<modules>", () => `${x.managed("leaf:3", "ping:1")}<modules>`),
  );
  const { out } = await project.pomtools("collapse", "--prune", "-pl", "first");
  assert.deepEqual([out.includes("leaf"), out.includes("ping")], [true, false]);
});
