import assert from "node:assert/strict";
import * as fc from "fast-check";
import { affected, crossRef, parseTree, setVersion, type Warning } from "../../../mod.ts";
import { buildOf } from "../../support/in_memory.ts";
import * as x from "../../support/poms.ts";

const OUTSIDE = x.parent("other:company:1", "<relativePath/>");

/** A root and its child POMs, each in a folder of its name. */
function reactor(bodies: Record<string, string>, root = "") {
  const children = Object.entries(bodies).map(([name, body]) => [
    `${name}/pom.xml`,
    x.project(name, body.includes("<parent>") ? "" : x.parent("root:1"), body),
  ]);
  const top = x.project("root:1", x.POM_PACKAGING, x.modules(...Object.keys(bodies)), root);
  return { "pom.xml": top, ...Object.fromEntries(children) };
}

function run(files: Record<string, string>, path: string, options = {}) {
  const warnings: string[] = [];
  const onWarning = ({ message }: Warning) => warnings.push(message);
  const modules = affected(parseTree(files), [path], { ...options, onWarning });
  return { names: modules.map(({ artifactId }) => artifactId).join(" "), warnings };
}

const configured = (xml: string) => x.plugins(x.plugin("o:p:1", x.nest("configuration", xml)));
const resource = (directory: string, more = "") =>
  x.nest("build/resources/resource", x.tags({ directory }), more);

Deno.test("a module is affected by each kind of path that it names", () => {
  const readers = [
    x.nest("build/sourceDirectory", "../core/web"),
    x.nest("build/testSourceDirectory", "..\\core\\web"),
    resource("${project.basedir}/../core/web"),
    resource("..", x.nest("includes/include", "core/web/*.txt")),
    resource("../${which}/web") + x.profiles(x.profile("p", x.properties({ which: "core" }))),
    x.nest("build/filters/filter", "${project.parent.basedir}/core/web/a.txt"),
    x.dependencies(x.dependency("o:s:1", x.tags({ systemPath: "${basedir}/../core/web/a.txt" }))),
    configured(x.nest("sources/source", "${maven.multiModuleProjectDirectory}/core/web")),
    configured(
      x.nest("webResources/resource/directory", "${project.build.directory}/../../core/web"),
    ),
    configured(x.nest("argLine", "-Xmx1g -Dfile=../core/web/a.txt -ea")),
    configured(x.nest("rules", "file://${basedir}/../core/web/a.txt")),
    configured(x.nest("files", "own.txt, ../core/w*/*.txt")),
    configured('<target><copy file="../core/web/a.txt"/></target>'),
    x.properties({ "checkstyle.config.location": "../core/web/a.txt" }),
    x.profiles(x.profile("p", x.nest("activation/file/exists", "../core/web/a.txt"))),
  ];
  for (const app of readers) {
    const files = reactor({ core: "", app });
    assert.deepEqual(run(files, "core/web/a.txt"), { names: "core app", warnings: [] }, app);
    assert.equal(run(files, "core").names, "core app", app);
    assert.equal(run(files, "core/src/A.java").names, "core", app);
  }
});

Deno.test("a folder that other paths only start from is not read", () => {
  const root = x.properties({ top: "${maven.multiModuleProjectDirectory}" }) +
    configured(x.tags({ workingDirectory: "${top}", basedir: "${basedir}", name: "core" }));
  assert.equal(run(reactor({ core: "", app: "" }, root), "core/A.java").names, "core");
});

Deno.test("a plugin's artifact may come whole from a property", () => {
  const root = x.properties({ tool: "g:core:${project.version}:exe", alias: "${tool}" });
  const user = (name: string) => configured(x.nest("artifact", `\${${name}}`));
  const files = reactor({ core: "", app: user("tool"), far: user("alias"), unused: "" }, root);
  assert.equal(run(files, "core/A.java").names, "core app far");
});

Deno.test("a module is affected by a path that it names in a module below it", () => {
  const files = reactor({ core: "" }, x.nest("build/filters/filter", "core/shared.properties"));
  assert.equal(run(files, "core/shared.properties").names, "root core");
});

Deno.test("what the reactor cannot know widens the answer, with a warning", () => {
  const managedPlugin = x.nest(
    "build/pluginManagement/plugins",
    x.plugin("o:p:1", x.dependencies("core:1")),
  );
  const doubts: [string, RegExp][] = [
    [x.dependencies("${company.group}:core:1"), /does not define \$\{company.group\}/],
    [x.dependencies("co${rest}:1"), /does not define \$\{rest\}/],
    [resource("${top}/core/web"), /does not define \$\{top\}/],
    [managedPlugin, /outside parent runs o:p/],
  ];
  for (const [app, warning] of doubts) {
    const files = reactor({ core: "", unused: "", app }, OUTSIDE);
    const { names, warnings } = run(files, "core/web/a.txt");
    assert.equal(names, "core app");
    assert.match(warnings.join(), warning);
    assert.deepEqual(run(files, "unused/a.txt"), { names: "unused", warnings: [] });
  }
});

Deno.test("xref and set-version warn of a reference that may be to a module", () => {
  const app = x.dependencies("${company.group}:core:1", "${company.group}:foreign:1");
  const tree = parseTree(reactor({ core: "", app }, OUTSIDE));
  const warnings: string[] = [];
  const onWarning = ({ message }: Warning) => warnings.push(message);
  crossRef(tree, { onWarning });
  setVersion(tree, "2", { onWarning });
  const doubt = "cannot tell whether ${company.group}:core is g:core: " +
    "the reactor does not define ${company.group}";
  assert.deepEqual(warnings.filter((message) => message.includes("company.group")), [
    `${doubt}; it is not checked`,
    `${doubt}; it is not updated`,
  ]);
});

Deno.test("a deleted or renamed module affects those that may have needed it", () => {
  const app = x.parent("other:company:1") + x.dependencies("old:1");
  const files = reactor({ renamed: "", app, other: x.dependencies("o:library:1") });
  assert.equal(run(files, "renamed/pom.xml").names, "renamed app");
  assert.match(run(files, "gone/pom.xml").warnings.join(), /whether g:old was a module/);
  assert.equal(run(files, "renamed/src/it/pom.xml").names, "renamed");
});

Deno.test("ignored paths count from the root, and a plain name covers its folder", () => {
  const files = reactor({ "a.b": "" });
  const names = (path: string, ...ignore: string[]) => run(files, path, { ignore }).names;
  assert.equal(names("README.md", "*.md"), "");
  assert.equal(names("a.b/src/fixture.md", "*.md", "*.*", ""), "a.b");
  assert.equal(names("a.b/src/fixture.md", "**/*.md"), "");
  assert.equal(names("docs/a/b.html", "./docs"), "");
  assert.equal(names("docs2/b.html", "docs"), "root a.b");
});

Deno.test("whatever an effective model needs under some profiles is followed", async () => {
  const value = fc.constantFrom("a", "b", "c", "${other}");
  const settings = fc.record({ db: value, other: fc.constantFrom("a", "b", "c") }, {
    requiredKeys: [],
  });
  const part = fc.record({ settings, uses: fc.constantFrom("", "", "a", "${db}", "${other}") });
  const pom = fc.record({ own: part, p: part, q: part, reads: fc.boolean() });
  const xmlOf = ({ settings, uses }, defaults = {}) =>
    x.properties({ ...defaults, ...settings }) + (uses && x.dependencies(`driver-${uses}:1`));
  const bodyOf = ({ own, p, q, reads }, defaults = {}) =>
    xmlOf(own, defaults) + (reads ? resource("../driver-${db}/web") : "") +
    x.profiles(x.profile("p", xmlOf(p)), x.profile("q", xmlOf(q)));
  const under = (name: string) => x.parent(`${name}:1`, `<relativePath>../${name}</relativePath>`);
  let needs = 0;
  for (
    const [base, middle, one, two] of await fc.sample(fc.tuple(pom, pom, pom, pom), {
      seed: 1,
      numRuns: 20,
    })
  ) {
    const files = reactor({
      "driver-a": "",
      "driver-b": "",
      "driver-c": "",
      "base": x.POM_PACKAGING + bodyOf(base, { db: "a", other: "a" }),
      "middle": under("base") + x.POM_PACKAGING + bodyOf(middle),
      "one": under("middle") + bodyOf(one),
      "two": under("base") + bodyOf(two),
    });
    const tree = parseTree(files);
    const lists = (path: string, name: string, alsoMake = false) =>
      affected(tree, [path], { alsoMake }).some(({ artifactId }) => artifactId === name);
    for (const profiles of [[], ["p"], ["q"], ["p", "q"]]) {
      const { session } = buildOf(files, { profiles });
      const { projects } = await session.start(session.tree().modules.map(({ file }) => file));
      for (const { model } of projects) {
        const name = model.text("artifactId")!;
        for (const dependency of model.list("dependencies")) {
          const driver = dependency.text("artifactId")!;
          assert.ok(lists(`${driver}/A.java`, name), `${name} needs ${driver}`);
          assert.ok(lists(`${name}/A.java`, driver, true), `${driver} is needed by ${name}`);
          needs++;
        }
        for (const folder of model.list("build", "resources")) {
          const [path] = /driver-.\/web/.exec(folder.text("directory")!) ?? [];
          if (path) assert.ok(lists(`${path}/a.txt`, name), `${name} reads ${path}`);
        }
      }
    }
  }
  assert.ok(needs > 200, `only ${needs} dependencies were tried`);
});
