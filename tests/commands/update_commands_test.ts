import assert from "node:assert/strict";
import { Folder, recorded } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { Server } from "../support/server.ts";
import {
  PLUGIN_DEFAULTS,
  publishUpdates,
  RULES_FILE,
  UPDATE_CASES,
  updateProject,
  updatesIn,
} from "../support/update_cases.ts";
import { zipOf } from "../support/zip.ts";

function repository() {
  const server = new Server();
  publishUpdates(server);
  return server;
}

async function outdated(server, files, ...args) {
  using project = new Folder(files);
  const { out, err, code } = await project.pomtools(
    "outdated",
    "--repository",
    server.url,
    "--format",
    "json",
    ...args,
  );
  assert.equal(code, 0, err);
  return updatesIn(out);
}

for (const [name, configuration] of Object.entries(UPDATE_CASES)) {
  Deno.test(`outdated agrees with the versions plugin: ${name}`, async () => {
    await using server = repository();
    assert.deepEqual(
      await outdated(server, updateProject(configuration), ...PLUGIN_DEFAULTS),
      recorded("updates")[name],
    );
  });
}

Deno.test("pre-releases, dates and other flavours are left out unless asked for", async () => {
  await using server = repository();
  assert.deepEqual(
    await outdated(
      server,
      updateProject(""),
      "g:early,g:dated",
      "g:flavoured",
      "g:plain",
      "--allow",
      "major",
    ),
    [
      "g:dated 2.1 2.2",
      "g:early 4.0.0 4.0.1",
      "g:flavoured 31.0-jre 32.0-jre",
      "g:plain 1.0.0 2.0.0",
    ],
  );
  assert.deepEqual(await outdated(server, updateProject(""), "g:plain", "--allow", "patch"), [
    "g:plain 1.0.0 1.0.1",
  ]);
  assert.deepEqual(
    await outdated(server, updateProject(""), "g:plain", "-Dmaven.version.ignore=2.*,1\\.10.*"),
    ["g:plain 1.0.0 1.1.0"],
  );
});

Deno.test("rules come from a flag, an address or a plugin's jar", async () => {
  await using server = repository();
  server.put("rules.xml", RULES_FILE);
  server.put("g/rules/1/rules-1.jar", zipOf({ "our/rules.xml": RULES_FILE }));
  const inJar = updateProject("<rulesUri>classpath:///our/rules.xml</rulesUri>");
  inJar["pom.xml"] = inJar["pom.xml"].replace(
    "<configuration>",
    `${x.dependencies("rules:1")}<configuration>`,
  );
  for (
    const [files, ...args] of [[updateProject(""), "--rules", "rules.xml"], [
      updateProject(`<rulesUri>${server.url}/rules.xml</rulesUri>`),
    ], [inJar]]
  ) {
    assert.deepEqual(await outdated(server, files, "g:plain", ...args), ["g:plain 1.0.0 1.0.1"]);
  }
});

Deno.test("an excluded artifact holds back the property that it shares", async () => {
  await using server = repository();
  assert.deepEqual(
    await outdated(server, updateProject(""), "g:shared-a", "-DdependencyExcludes=g:shared-b"),
    [],
  );
});

Deno.test("update edits the declaration that wins, and no other byte", async () => {
  await using server = repository();
  server.publish(
    "outside:1",
    x.POM_PACKAGING,
    x.properties({ "their.version": "1.0" }),
    x.managed("shared-a:${their.version}", "plain:1.0.0"),
  );
  server.listVersions("g/outside", "1");
  const tree = (theirs, plain, managed, inProfile) => ({
    "pom.xml": "\uFEFF" +
      x.project(
        "root:1",
        x.parent("outside:1"),
        x.POM_PACKAGING,
        x.modules("a"),
        x.properties({ "their.version": theirs, "alias": "${plain}" }),
      ).replaceAll("\n", "\r\n"),
    ".mvn/maven.config": `-Dplain=${plain}\n`,
    "a/pom.xml": x.project(
      "a",
      x.parent("root:1"),
      x.dependencies(
        "plain:${alias}",
        `managed: ${managed}<!-- why -->`,
        "root:1",
        "dated:[2,3)",
        "shared-b:${project.version}",
      ),
      x.profiles(x.profile("off", x.properties({ v: inProfile }), x.dependencies("early:${v}"))),
    ),
  });
  using project = new Folder(tree("1.1", "1.0.0", "1.0", "4.0.0"));
  const { out } = await project.pomtools("update", "--repository", server.url);
  assert.deepEqual(project.snapshot(), tree("1.2", "2.0.0", "2.0", "4.0.1"));
  assert.match(out, /^pom\.xml:6: property their\.version \(g:shared-a\) 1\.1 -> 1\.2$/m);
});

Deno.test("missing or broken metadata is reported, and never read as up to date", async () => {
  await using server = repository();
  server.files.delete("g/fresh/maven-metadata.xml");
  server.put("g/dated/maven-metadata.xml", "<html>Sign in</html>");
  using project = new Folder(updateProject(""));
  const before = project.snapshot();
  const run = (...args) => project.pomtools(...args, "g", "--repository", server.url);
  const { code, out, err } = await run("outdated", "--format", "json");
  assert.deepEqual([code, JSON.parse(out).unchecked.flatMap(({ artifacts }) => artifacts)], [2, [
    "g:fresh",
    "g:dated",
  ]]);
  assert.match(
    err,
    /^pom\.xml:\d+:\d+: warning: cannot find the versions of g:fresh.*not there.\n.*g:dated.*the reply is a web page/,
  );
  assert.deepEqual([(await run("update")).code, project.snapshot()], [2, before]);
  assert.equal((await run("update", "--keep-going")).code, 2);
  assert.match(project.read("pom.xml"), /2\.0\.0/);
});

Deno.test("ignoring the current version hides no update, and an excluded artifact holds back its property", async () => {
  await using server = repository();
  const found = (configuration, pattern) => outdated(server, updateProject(configuration), pattern);
  assert.deepEqual(await found("<ignoredVersions>1.0.0</ignoredVersions>", "g:plain"), [
    "g:plain 1.0.0 2.0.0",
  ]);
  assert.deepEqual(await found("", "g:shared-a"), ["shared.version 1.0 1.1"]);
  assert.deepEqual(
    await found(x.nest("dependencyExcludes/exclude", "g:shared-b"), "g:shared-a"),
    [],
  );
});

Deno.test("outdated says why it offers nothing, and -pl sees inherited versions", async () => {
  await using server = repository();
  using project = new Folder({
    "pom.xml": x.project(
      "root:1",
      x.POM_PACKAGING,
      x.modules("a"),
      x.properties({ v: "1.1" }),
      x.managed("plain:1.0.0", "dated:2.1", "shared-a:${v}", "shared-b:${v}"),
    ),
    "a/pom.xml": x.project("a", x.parent("root:1"), x.dependencies("plain")),
  });
  const run = (...args) => project.pomtools("outdated", "--repository", server.url, ...args);
  assert.match((await run("-pl", "a")).out, /^pom.xml:\d+: .* g:plain 1.0.0 -> 2.0.0\n$/);
  assert.match((await run("shared-a")).err, /property v .* is held back by g:shared-b/);
  const { code, err } = await run("plian");
  assert.deepEqual([code, /no declared version fits plian/.test(err)], [2, true]);
});

Deno.test("--min-age goes by Last-Modified, and an unknown age is not old enough", async () => {
  await using server = repository();
  const daysOld = { "2.0.0": 1, "1.10.0": 10 };
  server.intercept = (path) => {
    const days = daysOld[/^g\/plain\/([^/]+)\/.*\.pom$/.exec(path)?.[1]];
    const modified = days && new Date(Date.now() - days * 86_400_000).toUTCString();
    return days && new Response("", { headers: { "Last-Modified": modified } });
  };
  using project = new Folder({ "pom.xml": x.project("app:1", x.dependencies("plain:1.0.0")) });
  const run = (...args) => project.pomtools("outdated", "--repository", server.url, ...args);
  for (const flag of ["--min-age=7", "-Dversions.minimumReleaseAge=7"]) {
    const { out, err } = await run(flag);
    assert.match(out, /1\.0\.0 -> 1\.10\.0/);
    assert.match(
      err,
      /^pom\.xml:3: dependency g:plain skips 2\.0\.0, as it is younger than 7 days/,
    );
  }
  const exempt = ["-Dversions.minimumReleaseAge=7", "-Dversions.minimumReleaseAgeExcludes=g"];
  assert.match((await run(...exempt)).out, /-> 2\.0\.0/);
  const { code, out, err } = await run("--min-age=30");
  assert.deepEqual([code, out], [2, ""]);
  assert.match(err, /the age of g:plain:1\.1\.0 is unknown: .* no Last-Modified/);
  assert.match((await run("--min-age=soon")).err, /--min-age cannot be "soon"/);
});

Deno.test("core extensions are updated, and plugins keep to the wrapper's Maven", async () => {
  await using server = repository();
  server.publish("tool-maven-plugin:1.1", x.nest("prerequisites/maven", "3.9.0"));
  const files = (version) => ({
    ".mvn/extensions.xml": x.nest("extensions/extension", x.coordinates(`plain:${version}`)),
    ".mvn/wrapper/maven-wrapper.properties": "distributionUrl=file:/apache-maven-3.8.8-bin.zip",
    "pom.xml": x.project("app:1", x.plugins(x.plugin("tool-maven-plugin:1.0"))),
  });
  using project = new Folder(files("1.0.0"));
  const run = (...args) => project.pomtools("update", "--repository", server.url, ...args);
  await run("-DextensionExcludes=g:plain");
  assert.deepEqual(project.snapshot(), files("1.0.0"));
  const { skipped } = JSON.parse((await run("--format=json")).out);
  assert.deepEqual(project.snapshot(), files("2.0.0"));
  assert.deepEqual(skipped, [{
    kind: "plugin",
    artifacts: ["g:tool-maven-plugin"],
    from: "1.0",
    version: "1.1",
    reason: "it requires Maven 3.9.0, and the wrapper gives 3.8.8",
    file: "pom.xml",
    line: 3,
  }]);
});

Deno.test("offline, what cannot be checked is one warning", async () => {
  using project = new Folder({
    "pom.xml": x.project("app:1", x.dependencies("a:1", "b:1", "c:1")),
  });
  const { code, err } = await project.pomtools("outdated", "-o");
  assert.equal(code, 2);
  assert.deepEqual(err.match(/warning: .*/g), [
    "warning: offline, the repositories cannot be asked about 3 versions: g:a, g:b, g:c",
  ]);
});

Deno.test("the error for damaged metadata tells which repository answered", async () => {
  await using good = repository();
  await using damaged = new Server();
  damaged.put("g/plain/maven-metadata.xml", "<metadata");
  using project = new Folder({ "pom.xml": x.project("app:1", x.dependencies("plain:1.0.0")) });
  const flags = [`--repository=good::${good.url}`, `--repository=damaged::${damaged.url}`];
  const { code, err } = await project.pomtools("outdated", ...flags);
  assert.equal(code, 2);
  assert.match(err, /good: answered; damaged: the reply is cut short/);
});
