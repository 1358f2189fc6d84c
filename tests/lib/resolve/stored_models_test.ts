import assert from "node:assert/strict";
import { openCache } from "../../../lib/host/cache/open_cache.ts";
import { stampOf } from "../../../lib/host/disk.ts";
import { openSession } from "../../../lib/host/open_session.ts";
import { explain } from "../../../lib/resolve/graph/explain.ts";
import { labelOf, winnersIn } from "../../../lib/resolve/graph/graph.ts";
import { Resolver } from "../../../lib/resolve/graph/resolver.ts";
import { ReactorThenRepositories } from "../../../lib/resolve/pom_source.ts";
import { PublishedPoms } from "../../../lib/resolve/published_poms.ts";
import { NO_CACHE } from "../../../lib/source/cache.ts";
import { filesIn, Folder, testdata } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";
import { Server } from "../../support/server.ts";

const APP = x.project("app:1", x.dependencies("lib:1"));
const RELEASES = ["3.9", "3.10", "4"];

/** The stamp of a file that has only just changed has a checksum, which it loses after a while. */
async function stamped(path: string): Promise<void> {
  while (stampOf(path)!.includes("#")) await new Promise((resolve) => setTimeout(resolve, 50));
}

/** A project that depends on g:lib:1, with a local repository and a cache of its own. */
class Build extends Folder {
  /** A POM's text stands for its stamp, so that a test need not wait for one. */
  stampOf: typeof stampOf = (path) => Deno.readTextFileSync(path);

  constructor(published: Record<string, string[]>, pom = APP) {
    super({ "app/pom.xml": pom });
    for (const id of ["leaf:1", "leaf:2"]) this.publish(id);
    for (const [id, body] of Object.entries(published)) this.publish(id, ...body);
  }

  publish(id: string, ...body: string[]): void {
    this.write(pomPath(id), x.project(id, ...body));
  }

  /** What a run finds. A run without the cache must find the same. */
  async run(options = {}) {
    const cache = { ...openCache(this.path("cache"), () => false), stampOf: this.stampOf };
    const cached = await this.#run(options, cache);
    assert.deepEqual(cached.answer, (await this.#run(options, NO_CACHE)).answer);
    return { ...cached.answer, read: cached.read };
  }

  /** Fills the cache, and checks that the next run then reads no published POM. */
  async warmUp(options = {}) {
    assert.notDeepEqual((await this.run(options)).read, []);
    const warm = await this.run(options);
    assert.deepEqual(warm.read, []);
    return warm;
  }

  async #run({ properties = {}, ...options }, cache) {
    const warnings = [];
    const { session: plain, root } = openSession(this.path("app/pom.xml"), {
      offline: true,
      cache: false,
      javaVersion: "17",
      mavenVersion: "3.9",
      settings: testdata("empty-settings.xml"),
      properties: { "maven.repo.local": this.path("m2"), ...properties },
      onWarning: (warning) => warnings.push(warning),
      ...options,
    });
    const { disk, tree, repositories, warn } = plain.poms;
    const published = new PublishedPoms(repositories, cache);
    const read: string[] = [];
    published.read = (coordinates, request) => {
      read.push(coordinates.artifactId);
      return PublishedPoms.prototype.read.call(published, coordinates, request);
    };
    const poms = new ReactorThenRepositories(disk, tree, repositories, warn, published);
    const session = plain.withParts({ poms });
    const resolver = new Resolver(session);
    const graph = await resolver.graphOf(await session.project(root));
    const readForGraph = [...new Set(read)].sort();
    const winners = winnersIn(graph);
    const answer = {
      labels: winners.map(labelOf).join(" "),
      locations: winners.map(({ declared }) => declared.node.get("version")?.location),
      missing: graph.missing.map(({ message }) => message),
      secrets: [...session.environment.secrets.inAddresses],
      warnings,
      chains: await Promise.all(
        winners.map(async (node) => (await explain(node, graph, { session, resolver })).chain),
      ),
    };
    cache.save();
    return { answer, read: readForGraph };
  }
}

function pomPath(id: string): string {
  const [artifactId, version] = id.split(":");
  return `m2/g/${artifactId}/${version}/${artifactId}-${version}.pom`;
}

const USES_LEAF = x.dependencies(x.dependency("leaf:"));
const managing = (...items: string[]) => [x.POM_PACKAGING, x.managed(...items)];
const whenActive = (condition: string) => [
  x.POM_PACKAGING,
  x.properties({ wanted: "1" }),
  x.profiles(x.profile("p", x.nest("activation", condition), x.properties({ wanted: "2" }))),
];
const CHILD = [x.parent("parent:1"), x.dependencies("leaf:${wanted}")];

Deno.test("a grandparent's edit counts, with the same size and time", async () => {
  using build = new Build({
    "lib:1": [x.parent("parent:1"), USES_LEAF],
    "parent:1": [x.parent("top:1"), x.POM_PACKAGING],
    "top:1": managing("leaf:1"),
  });
  build.stampOf = stampOf;
  const path = build.path(pomPath("top:1"));
  Deno.utimeSync(path, 1000, 1000);
  await stamped(path);
  const warm = await build.warmUp();
  assert.match(warm.labels, /leaf:jar:1/);
  assert.equal(warm.locations[1].file, path);

  build.publish("top:1", ...managing("leaf:2"));
  Deno.utimeSync(path, 1000, 1000);
  assert.match((await build.run()).labels, /leaf:jar:2/);
});

for (const mavenVersion of RELEASES) {
  Deno.test(`Maven ${mavenVersion}: a descriptor depends on its BOM's BOM`, async () => {
    using build = new Build({
      "lib:1": [x.managed(x.bomImport("outer:1")), USES_LEAF],
      "outer:1": managing(x.bomImport("inner:1")),
      "inner:1": managing("leaf:1"),
    });
    const warm = await build.warmUp({ mavenVersion });
    assert.match(warm.chains[1].map(({ text }) => text).join(), /g:inner:1.*g:outer:1/);

    build.publish("inner:1", ...managing("leaf:2"));
    const changed = await build.run({ mavenVersion });
    assert.match(changed.labels, /leaf:jar:2/);
    assert.deepEqual(changed.read, ["inner", "leaf", "lib"]);
  });
}

Deno.test("a project's BOM is kept, and depends on the -D that overrides its property", async () => {
  using build = new Build(
    { "bom:1": [x.properties({ wanted: "1" }), ...managing("leaf:${wanted}")] },
    x.project("app:1", x.managed(x.bomImport("bom:1")), USES_LEAF),
  );
  assert.match((await build.warmUp()).labels, /leaf:jar:1/);
  assert.deepEqual((await build.run({ properties: { unused: "2" } })).read, []);
  assert.match((await build.run({ properties: { wanted: "2" } })).labels, /leaf:jar:2/);
});

for (
  const [role, lib] of Object.entries({
    BOM: x.managed(x.bomImport("own:1")),
    parent: x.parent("own:1"),
  })
) {
  Deno.test(`a ${role} that appears in the reactor replaces the published one`, async () => {
    using build = new Build({ "lib:1": [lib, USES_LEAF], "own:1": managing("leaf:1") });
    await build.warmUp();
    const aggregator = x.project(
      "app:1",
      x.POM_PACKAGING,
      x.modules("own"),
      x.dependencies("lib:1"),
    );
    build.write("app/pom.xml", aggregator);
    for (const version of ["2", "1"]) {
      build.write("app/own/pom.xml", x.project("own:1", ...managing(`leaf:${version}`)));
      assert.match((await build.run()).labels, new RegExp(`leaf:jar:${version}`));
    }
  });
}

Deno.test("a property that was absent counts for each child of the parent that asked", async () => {
  using build = new Build({
    "lib:1": [x.parent("parent:1"), x.dependencies("sibling:1")],
    "sibling:1": CHILD,
    "parent:1": whenActive(x.nest("property/name", "modern")),
  });
  await build.warmUp();
  const changed = await build.run({ properties: { modern: "yes" } });
  assert.match(changed.labels, /leaf:jar:2/);
  assert.match((await build.run()).labels, /leaf:jar:1/);
});

for (
  const [what, condition, before, after] of [
    ["the JDK", x.nest("jdk", "[21,)"), {}, { javaVersion: "21" }],
    [
      "the system",
      x.nest("os/arch", "sparc"),
      { properties: { "os.arch": "amd64" } },
      { properties: { "os.arch": "sparc" } },
    ],
  ]
) {
  Deno.test(`a profile that ${what} activates is decided again`, async () => {
    using build = new Build({ "lib:1": CHILD, "parent:1": whenActive(condition) });
    assert.match((await build.warmUp(before)).labels, /leaf:jar:1/);
    assert.match((await build.run(after)).labels, /leaf:jar:2/);
  });
}

Deno.test("each release of Maven has its own entries", async () => {
  using build = new Build({
    "lib:1": [x.properties({ "project.version": "2" }), x.dependencies("leaf:${project.version}")],
  });
  assert.match((await build.warmUp({ mavenVersion: "3.9" })).labels, /leaf:jar:1/);
  assert.match((await build.warmUp({ mavenVersion: "4" })).labels, /leaf:jar:2/);
  assert.deepEqual((await build.run({ mavenVersion: "3.9" })).read, []);
});

Deno.test("a file that a profile looked for counts", async () => {
  using build = new Build({ "lib:1": CHILD });
  build.publish("parent:1", ...whenActive(x.nest("file/exists", build.path("marker"))));
  await build.warmUp();
  build.write("marker", "");
  assert.match((await build.run()).labels, /leaf:jar:2/);
});

Deno.test("a parent's place in the repositories is checked again", async () => {
  const repository = x.nest("repository", x.tags({ id: "extra", url: "https://example.com/r" }));
  using build = new Build({
    "lib:1": [x.parent("parent:1"), x.nest("repositories", repository), USES_LEAF],
    "parent:1": managing("leaf:1"),
  });
  const tracking = "m2/g/parent/1/_remote.repositories";
  build.write(tracking, "parent-1.pom>extra=\n");
  assert.deepEqual((await build.warmUp()).warnings, []);

  build.write(tracking, "parent-1.pom>other=\n");
  assert.match((await build.run()).warnings[0].message, /downloaded from "other"/);

  build.write(
    pomPath("parent:1").replace("m2", "head"),
    x.project("parent:1", ...managing("leaf:2")),
  );
  const head = {
    mavenVersion: "3.10",
    properties: { "maven.repo.local.head": build.path("head") },
  };
  await build.run({ mavenVersion: "3.10" });
  assert.match((await build.run(head)).labels, /leaf:jar:2/);

  Deno.removeSync(build.path(pomPath("parent:1")));
  assert.match((await build.run()).missing[0], /g:parent:1, the parent of g:lib/);
});

Deno.test("a BOM that has gone is reported for each importer, whichever the cache has", async () => {
  const importing = x.managed(x.bomImport("bom:1"));
  using build = new Build({
    "lib:1": [x.dependencies("first:1", "second:1")],
    "first:1": [importing],
    "second:1": [importing],
    "bom:1": managing("leaf:1"),
  });
  await build.warmUp();
  build.publish("first:1", importing, x.nest("name", "edited"));
  Deno.removeSync(build.path(pomPath("bom:1")));
  const { missing } = await build.run();
  assert.deepEqual(missing.map((text) => /a BOM of (\S+\w)/.exec(text)[1]), [
    "g:first",
    "g:second",
  ]);
});

Deno.test("a POM that reads a secret is built in every run, and a private value is not stored", async () => {
  using build = new Build({
    "lib:1": [x.dependencies("leaf:${api.token}", "other:1")],
    "other:1": [x.parent("parent:1")],
    "parent:1": whenActive(x.nest("property/name", "customer")),
  });
  const options = { properties: { "api.token": "hush-hush", "customer": "confidential" } };
  await build.run(options);
  const { secrets, read } = await build.run(options);
  assert.deepEqual(secrets, ["hush-hush"]);
  assert.deepEqual(read, ["lib"]);
  assert.doesNotMatch(build.read("cache/computed.sqlite"), /hush-hush|confidential/);
});

Deno.test("nothing is kept of a parent in a range, of the time, or of an invalid BOM", async () => {
  using build = new Build({
    "lib:1": [x.dependencies("ranged:1", "timed:1", "importer:1")],
    "ranged:1": [x.parent("parent:[1,3)")],
    "parent:1": [x.POM_PACKAGING],
    "timed:1": [x.nest("name", "${maven.build.timestamp}")],
    "importer:1": [x.managed(x.bomImport("invalid:1"))],
    "invalid:1": managing(x.dependency("leaf:1", x.tags({ scope: "system" }))),
  });
  const versions = x.nest("metadata/versioning/versions/version", "1");
  build.write("m2/g/parent/maven-metadata-local.xml", versions);
  await build.run({ mavenVersion: "4" });
  const { read, warnings } = await build.run({ mavenVersion: "4" });
  assert.deepEqual(read, ["importer", "parent", "ranged", "timed"]);
  assert.match(warnings.at(-1).message, /BOM g:invalid:1 is invalid/);
});

Deno.test("Maven 4 keeps a dependency's management, which acts below it", async () => {
  using build = new Build({
    "lib:1": [x.managed(x.bomImport("bom:1")), x.dependencies("middle:1")],
    "bom:1": managing("leaf:2"),
    "middle:1": [x.dependencies("leaf:1")],
  });
  assert.match((await build.warmUp({ mavenVersion: "4" })).labels, /leaf:jar:2/);
});

Deno.test("a warm run asks a server what a run without the cache asks", async () => {
  await using server = new Server();
  server.publish("lib:1", x.parent("parent:1"), x.managed(x.bomImport("bom:1")), USES_LEAF);
  server.publish("parent:1", x.POM_PACKAGING);
  server.publish("bom:1", ...managing("leaf:1"));
  server.publish("leaf:1");
  using folder = new Folder({ "pom.xml": APP });
  folder.env.POMTOOLS_CACHE = folder.path("cache");
  const deps = async (...args: string[]) => {
    server.requests.length = 0;
    const { out, err } = await folder.pomtools("deps", "--repository", server.url, ...args);
    return { out, err, paths: server.paths };
  };
  await deps();
  for (const path of filesIn(folder.path("cache"))) await stamped(path);
  await deps();
  assert.match(folder.read("cache/computed.sqlite"), /dependency \w+ g:lib:1/);
  const warm = await deps();
  assert.match(warm.out, /g:leaf:jar:1/);
  assert.deepEqual(warm, await deps("--no-cache"));
});
