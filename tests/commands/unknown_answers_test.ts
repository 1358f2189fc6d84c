import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { faultOf } from "../../lib/resolve/repository/contents.ts";
import { loadEffectivePom } from "../../mod.ts";
import { utf8 } from "../support/changes.ts";
import { Folder, testdata } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { Server } from "../support/server.ts";
import { zipOf } from "../support/zip.ts";

const LOGIN_PAGE = "<!DOCTYPE html><html><body>Please sign in<br></body></html>";
const own = (url: string) => x.nest("repositories/repository", x.tags({ id: "own", url }));

async function jsonOf(project: Folder, ...args: string[]) {
  const { out, code } = await project.pomtools(...args, "--format=json");
  return { code, ...JSON.parse(out) };
}

Deno.test("a repository that cannot be asked leaves a POM and a range unknown, and says why", async () => {
  await using central = new Server();
  await using guarded = new Server();
  central.publish("ranged:1");
  central.listVersions("g/ranged", "1");
  const blocker = x.tags({ id: "no", mirrorOf: "own", url: "file:///none", blocked: "true" });
  const situations: [url: string, settings: string, reason: RegExp][] = [
    [`${guarded.url}/\${env.UNSET}`, "", /own: \$\{env\.UNSET\} is not set/],
    ["s3://bucket/releases", "", /own: not an https or file address/],
    ["file:///100%/sure", "", /own: write % as %25/],
    [guarded.url, x.nest("servers/server", x.tags({ id: "own", username: "u" })), /--trust-host/],
    [guarded.url, x.nest("mirrors/mirror", blocker), /no: blocked by the mirror no/],
  ];
  await Promise.all(situations.map(async ([url, settings, reason]) => {
    using project = new Folder({
      "pom.xml": x.project("app:1", own(url), x.dependencies("lib:1", "ranged:[1,)")),
      "settings.xml": x.nest("settings", settings),
    });
    const { code, missing } = await jsonOf(
      project,
      "deps",
      "--list",
      "-s",
      "settings.xml",
      "--repository",
      central.url,
    );
    // Maven never sees these repositories' versions either.
    const isLostToMaven = settings.includes("blocked") || url.includes("UNSET");
    assert.deepEqual([code, missing.length], [2, isLostToMaven ? 1 : 2], url);
    for (const problem of missing) assert.match(problem, reason);
  }));
});

Deno.test("with no address for central, the other repositories do not settle what is absent", async () => {
  await using server = new Server();
  using project = new Folder({
    "pom.xml": x.project("app:1", own(server.url), x.dependencies("lib:1")),
  });
  const { code, err } = await project.pomtools("deps");
  assert.equal(code, 2);
  assert.match(err, /central: no address is known[^]*Pass --repository/);
});

Deno.test("a failed request stops neither a sibling's range nor the rest of the graph", async () => {
  await using server = new Server();
  server.publish("lib:1", x.dependencies("leaf:1", "deep:[1,)", "deeper:[1,)"));
  server.publish("leaf:1");
  server.intercept = (path) =>
    path.includes("metadata") ? new Response("", { status: 403 }) : undefined;
  using project = new Folder({
    "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("api", "app")),
    "api/pom.xml": x.project("api:1"),
    "app/pom.xml": x.project("app:1", x.dependencies("api:[1,)", "lib:1")),
  });
  const { code, modules, missing } = await jsonOf(
    project,
    "deps",
    "--list",
    "-pl",
    "app",
    "--repository",
    server.url,
  );
  assert.deepEqual([code, modules[0].artifacts.map(({ artifactId }) => artifactId)], [2, [
    "api",
    "lib",
    "leaf",
  ]]);
  assert.deepEqual(missing.map((text) => /versions of (g:\w+).*HTTP 403/.exec(text)?.[1]).sort(), [
    "g:deep",
    "g:deeper",
  ]);
  const page = await project.pomtools("deps", "--format=html", "--repository", server.url);
  assert.match(page.out, /<details id="missing"><summary>.*Incomplete: .*\(and 1 more\)/);
});

Deno.test("a plugin's version that cannot be looked up is missing from the effective POM", async () => {
  await using server = new Server();
  using project = new Folder({ "pom.xml": x.project("app:1", x.plugins(x.plugin("tool"))) });
  const code = async () =>
    (await project.pomtools("effective", "-U", "--repository", server.url)).code;
  assert.equal(await code(), 0);
  server.intercept = () => new Response("", { status: 403 });
  assert.equal(await code(), 2);
});

Deno.test("a login page that is in the cache already is fetched again", async () => {
  await using server = new Server();
  server.publish("lib:1", x.dependencies("leaf:1"));
  server.publish("leaf:1");
  server.listVersions("g/lib", "1");
  for (const name of ["lib", "leaf"]) server.put(`g/${name}/1/${name}-1.jar`, zipOf({}));
  using project = new Folder({ "pom.xml": x.project("app:1", x.dependencies("lib:[1,)")) });
  project.env.POMTOOLS_CACHE = project.path("cache");
  const classpath = (...args: string[]) =>
    project.pomtools("classpath", "--repository", server.url, ...args);
  const { out } = await classpath();
  const sound = project.snapshot();
  for (const path of Object.keys(sound)) {
    if (path.startsWith("cache")) project.write(path, LOGIN_PAGE);
  }
  assert.equal((await classpath("-o")).code, 2);
  assert.equal((await classpath()).out, out);
  assert.match(out, /leaf-1\.jar/);
  const computed = { "cache/computed.sqlite": "" };
  assert.deepEqual({ ...project.snapshot(), ...computed }, { ...sound, ...computed });
});

Deno.test("what is not the file that was asked for", () => {
  const pom = x.project("a:1", x.nest("properties/project", "x"));
  const jar = zipOf({ "a.txt": "text" });
  const utf16 = Uint8Array.of(0xFF, 0xFE, ...[...pom].flatMap((one) => [one.charCodeAt(0), 0]));
  const cases: [path: string, content: string | Uint8Array, fault?: string][] = [
    ["a.pom", `\uFEFF<?xml version="1.0"?>\r\n<!-- <html> <project> -->\r\n${pom}<!-- end -->`],
    ["a.pom", utf16],
    ["a.pom", x.project("a:1", "<name>a & b</name>")],
    ["a.pom", pom.slice(0, pom.indexOf("</properties>")), "is cut short"],
    ["a.pom", "<!-- A licence that goes on", "is not XML"],
    ["a.pom", '{"errors": []}', "is not XML"],
    ["a.pom", "<Error><Code>AccessDenied</Code></Error>", "is not a POM"],
    ["maven-metadata.xml", "<metadata/>"],
    ["maven-metadata.xml", pom, "is not metadata"],
    ["a.jar", jar],
    ["a.jar", jar.slice(0, -1), "is cut short"],
    ["a.jar", "", "is empty"],
    ["a.signature", LOGIN_PAGE, "is a web page"],
  ];
  for (const [i, [path, content, fault]] of cases.entries()) {
    assert.equal(
      faultOf(path, typeof content === "string" ? utf8(content) : content),
      fault,
      `${i}`,
    );
  }
});

Deno.test("why names the exclusion that removed an artifact", async () => {
  const exclusion = x.nest("exclusions/exclusion", x.coordinates("*"));
  using project = new Folder({
    "pom.xml": x.project(
      "app:1",
      x.dependencies("lib:1"),
      x.managed(x.dependency("lib:1", exclusion)),
    ),
    "repository/g/lib/1/lib-1.pom": x.project("lib:1", x.dependencies("leaf:1")),
  });
  const { err } = await project.pomtools(
    "why",
    "leaf",
    "--repository",
    pathToFileURL(project.path("repository")).href,
  );
  assert.match(err, /\npom\.xml:4: an exclusion removes g:leaf from g:app -> lib:1\n$/);
});

Deno.test("an extension that changes the plugins is named, and one that is missing is an error", async () => {
  const extension = (id: string) => x.plugins(x.plugin(id, x.tags({ extensions: "true" })));
  using project = new Folder({
    "pom.xml": x.project("app:1", extension("biz.aQute.bnd:bnd-maven-plugin:7.1.0")),
    "odd/pom.xml": x.project("odd:1", x.tags({ packaging: "odd" }), extension("odd-plugin:1")),
  });
  assert.match(
    (await project.pomtools("effective", "-o")).err,
    /bnd-maven-plugin changes the plugins/,
  );
  const options = { offline: true, settings: testdata("empty-settings.xml") };
  await assert.rejects(
    loadEffectivePom(join(project.root, "odd"), options),
    /packaging "odd" are not known/,
  );
});
