import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  type DependencyNode,
  fixFindings,
  resolveDependencies,
  writeChanges,
} from "../../../mod.ts";
import { Folder } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";
import { workspaceIn } from "../../support/workspace.ts";

const onJdk = (range: string) => x.nest("activation/jdk", range);
const BY_DEFAULT = x.nest("activation/activeByDefault", "true");
const DIVERGING = x.dependencies("wants:1", "needs2:1");
const ENFORCER = x.plugins(x.plugin(
  "org.apache.maven.plugins:maven-enforcer-plugin:3.6.2",
  x.nest("executions/execution/goals/goal", "enforce"),
  x.nest("configuration/rules", "<dependencyConvergence/><banDuplicatePomDependencyVersions/>"),
));

const PUBLISHED: Record<string, string> = {
  ...Object.fromEntries(["1", "2", "3"].flatMap((v) => [
    [`leaf:${v}`, v === "3" ? x.dependencies("twig:2") : ""],
    [`twig:${v}`, ""],
    [`wants:${v}`, x.dependencies(`leaf:${v}`)],
    [`needs${v}:1`, x.dependencies(`leaf:${v}`, `twig:${v}`)],
    [`versions:${v}`, x.POM_PACKAGING + x.managed(`leaf:${v}`)],
  ])),
  "far:1": x.dependencies("wants:2"),
  "modern:1": x.profiles(x.profile("new", onJdk("[21,)"), x.dependencies("leaf:3"))),
  "modern-versions:1": x.POM_PACKAGING +
    x.profiles(x.profile("new", onJdk("[21,)"), x.managed("leaf:3"))),
};

/** A root that enforces the two rules, and its modules. `root` is the rest of the root POM. */
function reactor({ root = "", ...modules }: Record<string, string>): Folder {
  const published = Object.entries(PUBLISHED).map(([id, body]) => [
    `repository/g/${id.replace(":", "/")}/${id.replace(":", "-")}.pom`,
    x.project(id, body),
  ]);
  const listed = Object.keys(modules).filter((name) => !root.includes(`<module>${name}<`));
  return new Folder({
    ...Object.fromEntries(published),
    ...Object.fromEntries(
      Object.entries(modules).map(([name, body]) => [
        `${name}/pom.xml`,
        x.project(name, x.parent("root:1"), body),
      ]),
    ),
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules(...listed), root, ENFORCER),
  });
}

const settingsWith = (...profiles: string[]) => x.nest("settings", x.profiles(...profiles));
const inProfile = (...body: string[]) => x.profiles(x.profile("p", ...body));

async function fixesFor(project: Folder, options: { properties?: object }, path = project.root) {
  const properties = { "maven.repo.local": project.home, ...options.properties };
  return (await fixFindings(await workspaceIn(project, { ...options, properties }, path))).value;
}

/** The POMs that a fix edits, and why it leaves the rest. */
async function fixed(project: Folder, options = {}, path = project.root) {
  const { changes, declined } = await fixesFor(project, options, path);
  return { files: changes.map(({ path }) => path.slice(project.root.length + 1)).sort(), declined };
}

const KEPT_FROM_SIBLING: Record<string, Record<string, string>> = {
  "a dependency in a profile": { b: inProfile(x.dependencies("wants:3")) },
  "a property that a profile redefines": {
    b: x.properties({ v: "${w}", w: "1" }) + x.dependencies("wants:${v}") +
      inProfile(x.properties({ w: "3" })),
  },
  "a BOM that a profile imports": {
    b: x.dependencies("wants:1") + inProfile(x.managed(x.bomImport("versions:3"))),
  },
  "a profile that is active by default": {
    b: x.dependencies("wants:3") + inProfile(BY_DEFAULT, x.dependencies("wants:1")),
  },
  "two profiles together": {
    b: x.properties({ v: "1" }) + x.profiles(
      x.profile("p", x.dependencies("wants:${v}")),
      x.profile("q", x.properties({ v: "3" })),
    ),
  },
  "a module of a profile": {
    root: inProfile(x.modules("b", "c")),
    b: x.dependencies("c:1"),
    c: x.dependencies("wants:3"),
  },
  "a library's own profile": { b: x.dependencies("modern:1") },
  "a published BOM's own profile": {
    b: x.dependencies("wants:1") + x.managed(x.bomImport("modern-versions:1")),
  },
  "a POM that is missing under a profile": { b: inProfile(x.dependencies("unpublished:1")) },
  "a BOM that is imported only in a profile": {
    b: inProfile(x.managed(x.bomImport("c:1"))),
    c: x.POM_PACKAGING,
  },
  "a BOM that only other projects import": { b: x.POM_PACKAGING + x.managed("twig:1") },
};

for (const [name, modules] of Object.entries(KEPT_FROM_SIBLING)) {
  Deno.test(`a pin stays out of the parent for the sake of ${name}`, async () => {
    using project = reactor({ a: DIVERGING, ...modules });
    assert.deepEqual(await fixed(project), { files: ["a/pom.xml"], declined: undefined });
  });
}

Deno.test("a pin goes into the parent if no profile minds", async () => {
  using project = reactor({
    root: x.profiles(x.profile("more", x.modules("c")), x.profile("off", x.dependencies("twig:1"))),
    a: DIVERGING,
    // Without its profile, this module is not valid, and so has no classpath to keep.
    b: x.dependencies("wants:${v}") + inProfile(BY_DEFAULT, x.properties({ v: "1" })),
    c: x.dependencies("a:1"),
  });
  assert.deepEqual((await fixed(project)).files.at(-1), "pom.xml");
});

Deno.test("a pin that a profile of the module itself would feel is declined, with that profile", async () => {
  const byProperty = x.dependencies("wants:${v}", "needs2:1");
  const three = x.properties({ v: "3" });
  const cases: [Record<string, string>, string, object?][] = [
    [{ root: x.properties({ v: "1" }) + inProfile(three) }, "with profile p of root"],
    [
      { root: three + inProfile(onJdk("17"), x.properties({ v: "1" })) },
      "without profile p of root",
    ],
    [{ root: three }, "without -Dv", { properties: { v: "1" } }],
    [{ root: x.properties({ v: "1" }) }, "with profile s of settings.xml", { settings: true }],
  ];
  for (const [modules, condition, options = {}] of cases) {
    using project = reactor({ ...modules, a: byProperty });
    project.write("settings.xml", settingsWith(x.profile("s", three)));
    const settings = "settings" in options ? { settings: project.path("settings.xml") } : {};
    assert.deepEqual(await fixed(project, { ...options, ...settings }), {
      files: [],
      declined: `Left 1 finding for you: a pin would change the classpath of g:a ${condition}.`,
    });
  }
});

Deno.test("a profile of a module that the pinned one depends on counts too", async () => {
  using project = reactor({
    a: x.dependencies("b:1", "wants:1", "needs2:1"),
    b: inProfile(x.dependencies("leaf:3")),
  });
  assert.match((await fixed(project)).declined!, /classpath of g:a with profile p of b\.$/);
});

Deno.test("a pin that follows a property holds under the profile that redefines it", async () => {
  using project = reactor({
    root: x.properties({ v: "1" }) + inProfile(x.properties({ v: "3" })),
    a: x.dependencies("leaf:${v}", "wants:2"),
  });
  assert.deepEqual(await fixed(project), { files: ["pom.xml"], declined: undefined });
});

Deno.test("a pin's property does not reach a sibling that never used it", async () => {
  using project = reactor({
    root: x.properties({ v: "1" }) + inProfile(x.properties({ v: "3" })),
    a: x.dependencies("leaf:${v}", "wants:2"),
    b: x.dependencies("wants:1"),
  });
  assert.deepEqual((await fixed(project)).files, ["a/pom.xml"]);
});

Deno.test("modules that -pl, -N or -f leave out keep their classpaths", async () => {
  using selected = reactor({ a: DIVERGING, b: x.dependencies("wants:3") });
  assert.deepEqual((await fixed(selected, { projects: ["a"] })).files, ["a/pom.xml"]);
  assert.deepEqual((await fixed(selected, {}, selected.path("a"))).files, ["a/pom.xml"]);

  using inherited = reactor({ root: DIVERGING, a: x.dependencies("wants:3") });
  assert.match((await fixed(inherited, { recursive: false })).declined!, /classpath of g:a\.$/);

  using cousin = reactor({ a: x.POM_PACKAGING + DIVERGING, b: "" });
  const parent = x.parent("a:1", x.tags({ relativePath: "../a" }));
  cousin.write("b/pom.xml", x.project("b", parent, x.dependencies("wants:3")));
  assert.match((await fixed(cousin, {}, cousin.path("a"))).declined!, /classpath of g:b\.$/);
});

Deno.test("too many profiles to try are a reason to decline, and others do not count", async () => {
  const nine = (body: string) => x.profiles(...[..."abcdefghi"].map((id) => x.profile(id, body)));
  using many = reactor({ a: DIVERGING + nine(x.dependencies("twig:2")) });
  assert.match((await fixed(many)).declined!, /more than 8 profiles/);
  using idle = reactor({ a: DIVERGING + nine(x.properties({ skipTests: "true" })) });
  assert.deepEqual((await fixed(idle)).files, ["pom.xml"]);
});

Deno.test("a repeated managed entry stays if it may override one in between", async () => {
  const between = (id: string) => x.properties({ n: "twig" }) + x.managed("leaf:1", id, "leaf:1");
  using plain = reactor({ a: between("twig:2") });
  assert.deepEqual(await fixed(plain), { files: ["a/pom.xml"], declined: undefined });
  using unclear = reactor({ a: between("${n}:2") });
  const { files, declined } = await fixed(unclear);
  assert.deepEqual(files, []);
  assert.match(declined!, /may override one that is written with a property/);
});

const PROFILE_IDS = ["root", "a", "b", "settings"];
const version = fc.constantFrom("1", "2", "3");
const dependency = fc.tuple(
  fc.constantFrom("wants:1", "wants:3", "wants:${v}", "needs1:1", "needs2:1", "far:1", "leaf:${v}"),
  fc.constantFrom(
    "",
    "",
    "",
    x.tags({ scope: "runtime" }),
    x.tags({ scope: "test" }),
    x.tags({ optional: "true" }),
  ),
).map(([id, extra]) => x.dependency(id, extra));
const dependencies = (minLength: number, maxLength: number) =>
  fc.array(dependency, { minLength, maxLength });
const profileBody = fc.tuple(
  fc.constantFrom("", "", BY_DEFAULT, onJdk("[11,)")),
  fc.oneof(
    { weight: 3, arbitrary: fc.constant(x.dependencies("twig:1")) },
    dependencies(1, 1).map((items) => x.dependencies(...items)),
    version.map((v) => x.properties({ v })),
    version.map((v) => x.managed(`leaf:${v}`)),
    version.map((v) => x.managed(x.bomImport(`versions:${v}`))),
    fc.constant(x.managed(x.dependency("twig:1", x.tags({ scope: "runtime" })))),
  ),
).map((parts) => parts.join(""));
const randomReactor = fc.record({
  inRoot: profileBody,
  inA: profileBody,
  inB: profileBody,
  inSettings: version,
  a: dependencies(0, 2),
  b: dependencies(0, 1),
  c: dependencies(0, 1),
  bUsesA: fc.boolean(),
  options: fc.constantFrom({}, {}, { projects: ["a"] }, { profiles: ["b"] }, {
    properties: { v: "2" },
  }),
});

function flattened({ children }: DependencyNode): string[] {
  return children.flatMap((child) => [
    [child.artifactId, child.version, child.scope, child.optional].join(":"),
    ...flattened(child),
  ]);
}

/** Each module's classpath under each choice of `-P`. Module c is built only with profile root. */
async function allClasspaths(project: Folder): Promise<Record<string, string[]>> {
  const classpaths: Record<string, string[]> = {};
  for (let bits = 0; bits < 2 ** PROFILE_IDS.length; bits++) {
    const profiles = PROFILE_IDS.map((id, i) => bits & 1 << i ? id : `!${id}`);
    const workspace = await workspaceIn(project, {
      profiles,
      settings: project.path("settings.xml"),
    });
    for (const module of profiles.includes("root") ? ["a", "b", "c"] : ["a", "b"]) {
      const { value } = await resolveDependencies(workspace, module);
      classpaths[`${module} -P${profiles}`] = flattened(value);
    }
  }
  return classpaths;
}

Deno.test("no fix changes a classpath of a random reactor under any choice of profiles", async () => {
  const outcomes = { inRoot: 0, inModule: 0, declined: 0 };
  for (const one of await fc.sample(randomReactor, { seed: 1, numRuns: 12 })) {
    using project = reactor({
      root: x.properties({ v: "1" }) + x.profiles(x.profile("root", one.inRoot, x.modules("c"))),
      a: x.dependencies(...one.a, "wants:1", "needs2:1") + x.profiles(x.profile("a", one.inA)),
      b: x.dependencies(...one.b, ...one.bUsesA ? ["a:1"] : []) +
        x.profiles(x.profile("b", one.inB)),
      c: x.dependencies(...one.c),
    });
    project.write(
      "settings.xml",
      settingsWith(x.profile("settings", x.properties({ v: one.inSettings }))),
    );
    const options = { ...one.options, settings: project.path("settings.xml") };
    const { changes, declined } = await fixesFor(project, options);
    if (declined) outcomes.declined++;
    if (changes.length === 0) continue;
    outcomes[
      changes.some(({ path }) => path === project.path("pom.xml")) ? "inRoot" : "inModule"
    ]++;
    const before = await allClasspaths(project);
    await writeChanges(changes);
    assert.deepEqual(await allClasspaths(project), before, JSON.stringify(one));
  }
  assert.ok(Object.values(outcomes).every((count) => count > 0), JSON.stringify(outcomes));
});
