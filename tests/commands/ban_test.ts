import assert from "node:assert/strict";
import { Folder } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { Server } from "../support/server.ts";
import { zipOf } from "../support/zip.ts";

const banPlugin = (...configuration: string[]) =>
  x.plugin(
    "com.inteligr8:ban-maven-plugin:1.0.0",
    x.tags({ extensions: "true" }),
    x.nest("configuration", ...configuration),
  );
const artifacts = (list: string, ...items: string[]) =>
  x.nest(list, ...items.map((one) => x.nest("artifact", one)));

function repository(): Server {
  const server = new Server();
  const published = {
    "old:1.2": "",
    "old:2": "",
    "fine:1": "",
    "carrier:1": x.dependencies("old:1.2"),
    "tool:1": x.managed("old:2") +
      x.dependencies("carrier:1", x.dependency("fine:1", x.tags({ scope: "test" }))),
  };
  for (const [id, body] of Object.entries(published)) {
    server.publish(id, body);
    const [name, version] = id.split(":");
    server.put(`g/${name}/${version}/${name}-${version}.jar`, zipOf({}));
  }
  return server;
}

async function findings(server: Server, ...body: string[]): Promise<string[]> {
  using project = new Folder({ "pom.xml": x.project("app:1", ...body) });
  const { out, err } = await project.pomtools(
    "check",
    "ban",
    "--format=json",
    "--repository",
    server.url,
  );
  const report = JSON.parse(out);
  return report.missing ? [err] : report.findings.map(({ rule, subject }) => `${rule} ${subject}`);
}

Deno.test("bans have a long and a short form, with regular expressions, ranges and excludes", async () => {
  await using server = repository();
  const [old, fine, carrier] = ["old:1.2", "fine:1", "carrier:1"].map((id) => `dependency g:${id}`);
  const cases: [string[], string[], string[]][] = [
    [["g:old"], [], [old]],
    [["g:old:1.2", "g:fine:1.0"], [], [old]],
    [["g:old:[,1.2)"], [], []],
    [["(?i:G)::[1.1,)"], [], [old]],
    [[":f\\p{Lower}+"], [], [fine]],
    [["g:ol."], [], []],
    [["*:old"], [], [old]],
    [[x.tags({ groupIdRegex: "g|h", artifactId: "fine", artifactIdRegex: "old" })], [], [fine]],
    [[x.tags({ artifactIdRegex: "ol" })], [], []],
    [["g"], ["g:old:[1.2,)", x.tags({ artifactId: "fine" })], [carrier]],
    [[], ["g"], []],
  ];
  await Promise.all(cases.map(async ([includes, excludes, expected]) => {
    const plugin = banPlugin(
      artifacts("includes", ...includes),
      artifacts("excludes", ...excludes),
    );
    assert.deepEqual(
      await findings(server, x.dependencies("carrier:1", "fine:1"), x.plugins(plugin)),
      expected,
      includes.join(),
    );
  }));
  for (
    const [ban, expected] of [
      ["g:a:1:jar", /too many parts/],
      ["g:${nothing}", /undefined property/],
      ["g:a(", /cannot use the pattern/],
      ["org.ap*", /Write org.ap\.\*/],
      [x.tags({ group: "g" }), /Did you mean groupId/],
    ] as const
  ) {
    assert.match(
      (await findings(server, x.plugins(banPlugin(artifacts("includes", ban)))))[0],
      expected,
    );
  }
});

Deno.test("bans cover plugins and what they run with", async () => {
  await using server = repository();
  const run = (ban: string, extra = "") =>
    findings(server, x.plugins(banPlugin(artifacts("includes", ban)), x.plugin("tool:1", extra)));
  assert.deepEqual(await run("g:tool"), ["plugin g:tool:1"]);
  assert.deepEqual(await run("g:old"), ["plugin g:old:2"]);
  assert.deepEqual(await run("g:fine"), []);
  assert.deepEqual(await run("g:old:[,2)", x.dependencies("old:1.2")), ["plugin g:old:1.2"]);
});

Deno.test("bans are imported by address and by artifact, whose range means the newest", async () => {
  await using server = repository();
  const file = (ban: string, extra = "") =>
    x.nest("configuration", artifacts("includes", ban), extra);
  const again = x.nest("import", `${server.url}/bans.xml`);
  server.put("bans.xml", file("g:fine", again + x.nest("import/artifact", "g:bans:[1,3)")));
  server.listVersions("g/bans", "1", "2", "3");
  server.put("g/bans/2/bans-2.xml", file("g:old"));
  const run = (source: string) =>
    findings(
      server,
      x.dependencies("carrier:1", "fine:1"),
      x.plugins(banPlugin(x.nest("import/url", source))),
    );
  assert.deepEqual(await run(`${server.url}/bans.xml`), [
    "dependency g:old:1.2",
    "dependency g:fine:1",
  ]);
  assert.match((await run(`${server.url}/none.xml`))[0], /^pom.xml:\d+:\d+: cannot get the bans/);
});

Deno.test("no command downloads a banned jar, whichever module bans it", async () => {
  await using server = repository();
  const extension = x.plugin("old:2", x.tags({ extensions: "true" }));
  const execution = x.nest("executions/execution/goals/goal", "run");
  using project = new Folder({
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("guard", "user", "odd")),
    "guard/pom.xml": x.project(
      "guard:1",
      x.plugins(banPlugin(artifacts("includes", "g:old", "g:tool"))),
    ),
    "user/pom.xml": x.project(
      "user:1",
      x.dependencies("carrier:1"),
      x.plugins(x.plugin("tool:1", execution)),
    ),
    "odd/pom.xml": x.project("odd:1", x.tags({ packaging: "odd" }), x.plugins(extension)),
  });
  const run = (...args: string[]) => project.pomtools(...args, "--repository", server.url);
  for (
    const args of [["classpath", "-pl", "user"], ["plan", "-pl", "user"], ["plan", "-pl", "odd"]]
  ) {
    const { code, err } = await run(...args);
    assert.deepEqual([code, /is banned, so it is not downloaded/.test(err)], [2, true], err);
  }
  await Promise.all(["check", "deps", "effective"].map((name) => run(name)));
  const isBannedJar = (path: string) => /(old|tool)-.*\.jar/.test(path);
  assert.deepEqual(server.paths.filter(isBannedJar), []);

  project.write("guard/pom.xml", x.project("guard:1"));
  assert.equal((await run("classpath", "-pl", "user")).code, 0);
  assert.ok(server.paths.some(isBannedJar));
});
