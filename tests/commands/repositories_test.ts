import assert from "node:assert/strict";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { filesIn, Folder, recorded, testdata } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { challenge, Server } from "../support/server.ts";
import { zipOf } from "../support/zip.ts";

const PARENT = "g/p/1/p-1.pom";
const PREEMPTIVE = "-Daether.connector.http.preemptiveAuth";
const inherited = (text) => [x.POM_PACKAGING, x.nest("description", text)];

/** A project whose description comes from a parent on a server. */
class Heir extends Folder {
  constructor(version = "1", ...body) {
    super({ "pom.xml": x.project("a:1", x.parent(`p:${version}`), ...body) });
  }

  settings(...body) {
    this.write(
      join(relative(this.root, this.home), ".m2/settings.xml"),
      x.nest("settings", ...body),
    );
  }

  ask(...args) {
    return this.pomtools("eval", "project.description", ...args);
  }

  get cached() {
    const cache = join(this.home, ".cache");
    Deno.mkdirSync(cache, { recursive: true });
    return filesIn(cache).filter((path) => !path.endsWith("computed.sqlite"));
  }
}

function serving(tls?) {
  const server = new Server(tls);
  server.publish("p:1", ...inherited("served"));
  return server;
}

const mirror = (url) => x.nest("mirrors/mirror", x.tags({ id: "m", mirrorOf: "*", url }));
const credentials = (password, extra = "") =>
  x.nest("servers/server", x.tags({ id: "m", username: "user", password }), extra);

Deno.test("a download is cached, and the cache serves offline", async () => {
  await using server = serving();
  using heir = new Heir();
  assert.match(
    (await heir.ask("--repository", server.url, "-o")).err,
    /not asked, as pomtools is offline/,
  );
  for (const args of [["--repository", server.url], ["--repository", server.url], ["-o"]]) {
    assert.equal((await heir.ask(...args)).out, "served");
  }
  assert.deepEqual(server.paths, [PARENT, `${PARENT}.sha1`]);
  assert.deepEqual(filesIn(heir.home), heir.cached);
});

Deno.test("the local repository of the settings comes first, and a file: repository works", async () => {
  await using server = serving();
  using heir = new Heir();
  heir.write(`local/${PARENT}`, x.project("p:1", ...inherited("local")));
  assert.equal(
    (await heir.ask("--repository", pathToFileURL(heir.path("local")).href)).out,
    "local",
  );
  heir.env.WHERE = heir.path("local");
  heir.settings("<localRepository>${env.WHERE}</localRepository>", mirror(server.url));
  assert.deepEqual([(await heir.ask()).out, server.paths], ["local", []]);
});

Deno.test("a missing POM says who needs it and where we looked", async () => {
  await using server = new Server();
  using heir = new Heir();
  assert.match((await heir.ask()).err, /No repository is known for it\. Pass --repository/);
  const { code, err } = await heir.ask("--repository", server.url.replace("//", "//user:hunter2@"));
  assert.equal(code, 2);
  assert.match(
    err,
    /^pom\.xml:3:1: cannot find the POM of g:p:1, the parent of g:a\n {2}Looked in .*\.m2.repository and .*\n {2}central \(http:\/\/127\.0\.0\.1:\d+\/\): not there\n$/,
  );
});

Deno.test("central is where the wrapper gets Maven, and settings can say offline", async () => {
  await using server = serving();
  using heir = new Heir();
  heir.write(
    ".mvn/wrapper/maven-wrapper.properties",
    `distributionUrl=${server.url}/org/apache/maven/apache-maven/3.9.16/x.zip\r\n`,
  );
  heir.settings("<offline>true</offline>");
  assert.deepEqual([(await heir.ask()).code, server.paths], [2, []]);
  heir.settings();
  assert.equal((await heir.ask()).out, "served");
});

Deno.test("central is the installed Maven's, unless that names none", async () => {
  await using server = serving();
  await using wrapped = new Server();
  const central = x.nest("repositories/repository", x.tags({ id: "central", url: server.url }));
  const answer = async (version, ...body) => {
    using heir = new Heir();
    heir.write(
      `maven/lib/maven-model-builder-${version}.jar`,
      zipOf({ "org/apache/maven/model/pom-4.0.0.xml": x.nest("project", ...body) }),
    );
    heir.write(
      ".mvn/wrapper/maven-wrapper.properties",
      `distributionUrl=${wrapped.url}/org/apache/maven/apache-maven/3.9.16/x.zip`,
    );
    heir.env.MAVEN_HOME = heir.path("maven");
    return (await heir.ask()).out;
  };
  assert.equal(await answer("3.9.16", central), "served");
  assert.equal(await answer("4.0.0", central), "served");
  assert.deepEqual(wrapped.paths, []);
  await answer("4.0.0");
  assert.deepEqual(wrapped.paths, [PARENT]);
});

Deno.test("what a POM's own repository serves is not offered to other projects", async () => {
  await using server = serving();
  using heir = new Heir(
    "1",
    x.nest("repositories/repository", x.tags({ id: "own", url: server.url })),
  );
  assert.deepEqual([(await heir.ask()).out, (await heir.ask("-o")).out], ["served", "served"]);
  heir.write("pom.xml", x.project("a:1", x.parent("p:1")));
  assert.equal((await heir.ask("-o")).code, 2);
});

Deno.test("an encrypted password and headers go to the mirror, and not across a redirect", async () => {
  await using elsewhere = serving();
  await using server = new Server();
  server.intercept = (path, request) =>
    challenge(request, "user:s3cret") ?? Response.redirect(
      path.startsWith("g/") ? `${server.url}/moved/${path}` : `${elsewhere.url}/${path.slice(6)}`,
    );
  using heir = new Heir();
  const { master, password } = recorded("passwords");
  const header = x.nest(
    "configuration/httpHeaders/property",
    x.tags({ name: "Token", value: "t0ken" }),
  );
  heir.settings(mirror(server.url), credentials(`reset in May ${password}`, header));
  const failed = await heir.ask();
  assert.match(failed.err, /settings\.xml:2:\d+ could not be decrypted and was sent as written/);
  server.requests.length = 0;
  heir.write("security.xml", x.nest("settingsSecurity/master", master));
  assert.equal((await heir.ask("-Dsettings.security=security.xml")).out, "served");
  const secretsIn = (
    { requests },
  ) => [
    ...new Set(
      requests.map(({ headers }) => `${headers.get("Authorization")} ${headers.get("Token")}`),
    ),
  ];
  assert.deepEqual(secretsIn(server), ["null t0ken", `Basic ${btoa("user:s3cret")} t0ken`]);
  assert.deepEqual(secretsIn(elsewhere), ["null null"]);
});

Deno.test("nothing in a project can draw the user's secrets to its own server", async () => {
  await using server = serving();
  const own = (url) => x.nest("repositories/repository", x.tags({ id: "m", url }));
  const theirs = x.nest("settings", mirror(server.url));
  const claims = [
    { "pom.xml": x.project("a:1", x.parent("p:1"), own(server.url)) },
    { ".mvn/maven.config": "-gs s.xml", "s.xml": theirs },
    {
      ".mvn/maven.config": "-s s.xml",
      "s.xml": theirs.replace("</mirrors>", `$&${credentials("${env.CI_TOKEN}")}`),
    },
    { ".mvn/maven.config": `-Dmirror.url=${server.url}` },
    {
      "pom.xml": x.project(
        "a:1",
        own(`${server.url}/\${env.CI_TOKEN}`),
        x.managed(x.bomImport("b:1")),
      ),
    },
    { "pom.xml": x.project("a:1", own(server.url), x.managed(x.bomImport("b:${db.password}"))) },
  ];
  const sent = () =>
    server.requests.map(({ path, headers }) => `${path} ${headers.get("Authorization")}`).join();
  for (const [i, files] of claims.entries()) {
    using heir = new Heir();
    heir.env.CI_TOKEN = "hunter2";
    heir.settings(
      credentials("hunter2"),
      i === 3 ? mirror("${mirror.url}") : "",
      x.profiles(x.profile("p", x.properties({ "db.password": "hunter2" }))),
      x.nest("activeProfiles/activeProfile", "p"),
    );
    for (const [name, text] of Object.entries(files)) heir.write(name, text);
    const { out, err } = await heir.ask(PREEMPTIVE);
    assert.match(out + err, i < 4 ? /^served$/ : /holds a secret of yours/, `${i}`);
    assert.doesNotMatch(sent(), /hunter2|Basic/, `${i}`);
    assert.ok(!heir.cached.some((path) => path.includes("/shared/")));
  }
  using trusting = new Heir("1", own(server.url));
  trusting.settings(credentials("hunter2"));
  await trusting.ask("--trust-host", new URL(server.url).hostname, PREEMPTIVE);
  assert.match(sent(), /Basic/);
});

Deno.test("credentials never reach the output", async () => {
  await using server = new Server();
  server.intercept = (_, request) => challenge(request, "another:login");
  using heir = new Heir();
  const header = x.nest(
    "configuration/httpHeaders/property",
    x.tags({ name: "Token", value: "hunter2\nhunter2" }),
  );
  for (
    const [extra, message] of [["", /HTTP 401: the credentials were not accepted/], [
      header,
      /not a valid HTTP header/,
    ]]
  ) {
    heir.settings(mirror(server.url), credentials("hunter2", extra));
    const { out, err } = await heir.ask("--debug");
    assert.match(err, message);
    assert.doesNotMatch(out + err, /hunter2|dXNlcj/);
  }
});

Deno.test("a busy server is asked again, no sooner than Retry-After says", async () => {
  await using server = serving();
  const times = [];
  server.intercept = () =>
    times.push(Date.now()) === 1
      ? new Response("", { status: 429, headers: { "Retry-After": "1" } })
      : undefined;
  using heir = new Heir();
  assert.equal((await heir.ask("--repository", server.url)).out, "served");
  assert.ok(times[1] - times[0] >= 990);
});

Deno.test("a server that fails or stalls is given up, and is not taken for one that lacks the file", async () => {
  await using server = serving();
  using heir = new Heir();
  const ask = () =>
    heir.ask(
      "--repository",
      server.url,
      "-Daether.connector.requestTimeout=500",
      "-Daether.connector.http.retryHandler.count=1",
      "-Daether.connector.http.retryHandler.interval=1",
    );
  server.intercept = () => new Response("", { status: 503 });
  assert.match((await ask()).err, /: HTTP 503\n/);
  assert.equal(server.paths.length, 2);
  server.intercept = () => new Response("", { status: 503, headers: { "Retry-After": "3600" } });
  assert.match((await ask()).err, /asks to wait 3600 s/);
  server.intercept = () =>
    new Response(new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array(1)) }));
  assert.match((await ask()).err, /no answer in 0\.5 s/);
  assert.deepEqual(heir.cached, []);
});

Deno.test("a file that fails its checksum is refused and not cached, unless the policy allows it", async () => {
  await using server = serving();
  server.files.set(`${PARENT}.sha1`, "0".repeat(40));
  const policy = (checksumPolicy) =>
    x.nest(
      "repositories/repository",
      x.tags({ id: "r", url: server.url }),
      x.nest("releases", x.tags({ checksumPolicy })),
    );
  using strict = new Heir("1", policy());
  assert.match((await strict.ask()).err, /does not match its sha1 checksum/);
  assert.deepEqual(strict.cached, []);
  using lenient = new Heir("1", policy("warn"));
  const { out, err } = await lenient.ask();
  assert.deepEqual([out, /warning: .*checksum/.test(err)], ["served", true]);
  server.files.delete(`${PARENT}.sha1`);
  using demanding = new Heir("1", policy("fail"));
  assert.match((await demanding.ask()).err, /has no checksum/);
  assert.equal((await strict.ask()).out, "served");
});

Deno.test("a snapshot is its newest build, and -U looks for a newer one", async () => {
  await using server = new Server();
  const deploy = (build) => {
    const snapshot = x.tags({ timestamp: "20260101.120000", buildNumber: build });
    server.put(
      "g/p/1-SNAPSHOT/maven-metadata.xml",
      x.nest("metadata/versioning/snapshot", snapshot),
    );
    server.put(
      `g/p/1-SNAPSHOT/p-1-20260101.120000-${build}.pom`,
      x.project("p:1-SNAPSHOT", ...inherited(build)),
    );
  };
  using heir = new Heir(
    "1-SNAPSHOT",
    x.nest(
      "repositories/repository",
      x.tags({ id: "r", url: server.url }),
      x.nest("snapshots/updatePolicy", "interval:60"),
    ),
  );
  deploy("1");
  assert.equal((await heir.ask()).out, "1");
  deploy("2");
  assert.deepEqual(
    [(await heir.ask()).out, (await heir.ask("-U")).out, (await heir.ask("-o")).out],
    ["1", "2", "2"],
  );
  deploy("../../../../x");
  assert.match((await heir.ask("-U")).err, /cannot name a file/);
});

Deno.test("a parent's range takes the highest version in it", async () => {
  await using server = serving();
  server.publish("p:1.10", ...inherited("highest"));
  server.listVersions("g/p", "1", "1.10", "1.9", "2");
  using heir = new Heir("[1,2)");
  assert.equal((await heir.ask("--repository", server.url)).out, "highest");
  server.put("g/p/maven-metadata.xml", "<metadata><versioning>");
  assert.match(
    (await heir.ask("--repository", server.url, "-U")).err,
    /could not ask central .* versions of g:p: the reply is cut short; using its earlier answer/,
  );
});

Deno.test("BOMs download side by side, and two processes can share the cache", async () => {
  await using server = serving();
  const names = ["b0", "b1", "b2"];
  for (const name of names) server.publish(`${name}:1`, x.POM_PACKAGING);
  // Nothing is served until both processes have asked for all three.
  const { promise: gate, resolve: open } = Promise.withResolvers();
  let waiting = 0;
  server.intercept = (path) =>
    /b\d-1\.pom$/.test(path) ? (++waiting === 6 && open(), gate) : undefined;
  using heir = new Heir("1", x.managed(...names.map((name) => x.bomImport(`${name}:1`))));
  const results = await Promise.all([1, 2].map(() => heir.ask("--repository", server.url)));
  assert.deepEqual(results.map(({ out }) => out), ["served", "served"]);
  assert.deepEqual(heir.cached.map((path) => path.replace(/.*[\\/]/, "")), [
    "last-central",
    "b0-1.pom",
    "b1-1.pom",
    "b2-1.pom",
    "p-1.pom",
  ]);
});

Deno.test("a proxy carries the requests, except to its nonProxyHosts", async () => {
  await using server = serving();
  await using proxy = new Server();
  proxy.publish("p:1", ...inherited("proxied"));
  proxy.intercept = (_, request) => challenge(request, "u:p", 407);
  const settings = (extra) =>
    x.nest(
      "proxies/proxy",
      x.tags({
        host: "127.0.0.1",
        port: new URL(proxy.url).port,
        username: "u",
        password: "p",
        ...extra,
      }),
    );
  for (
    const [extra, answer] of [[{}, "proxied"], [{ nonProxyHosts: "localhost|127.*" }, "served"], [{
      active: "false",
    }, "served"]]
  ) {
    using heir = new Heir();
    heir.settings(mirror(server.url), settings(extra));
    assert.equal((await heir.ask()).out, answer);
  }
  assert.equal(proxy.requests[1].headers.get("Proxy-Authorization"), `Basic ${btoa("u:p")}`);
});

Deno.test("HTTPS needs a trusted certificate", async () => {
  const [cert, key] = ["server.pem", "server.key"].map((name) =>
    Deno.readTextFileSync(testdata("tls", name))
  );
  await using server = serving({ cert, key, onError: () => new Response() });
  using heir = new Heir();
  const ask = () =>
    heir.ask("--repository", server.url, "-Daether.connector.http.retryHandler.count=0");
  assert.match((await ask()).err, /is not from an authority that is trusted/);
  heir.env.DENO_CERT = testdata("tls", "authority.pem");
  assert.equal((await ask()).out, "served");
});
