import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { Database } from "../../lib/host/cache/database.ts";
import {
  CachedProject,
  enforcer,
  module,
  published,
  root,
  startRunner,
} from "../support/cache/project.ts";
import { Folder, listingOf, REPO } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { Server } from "../support/server.ts";

const CLI = join(REPO, "cli.ts");
const MODULES = 4;
const bytesOf = ({ cache }: CachedProject) => Object.values(listingOf(cache)).join();

Deno.test("the cache", async (test) => {
  await using runner = await startRunner();

  await test.step("gives each module's result, but for those that an edit reaches", async () => {
    using project = new CachedProject(runner, root(enforcer("<dependencyConvergence/>")));
    for (const line of ["deps", "effective", "flatten --dry-run", "check"]) {
      project.change(module("a"));
      await project.same(line);
      assert.equal((await project.same(line)).hits.module, MODULES, line);
      project.change(module("a", x.dependencies("deep:1")));
      const reached = line === "deps" || line === "check" ? 2 : 1;
      assert.equal((await project.same(line)).hits.module, MODULES - reached, line);
    }
  });

  await test.step("is neither read nor written with --no-cache or cache: false", async () => {
    using project = new CachedProject(runner);
    const script = `import * as pomtools from ${JSON.stringify(join(REPO, "mod.ts"))};
      import { countHits } from ${JSON.stringify(join(REPO, "tests/support/cache/hits.ts"))};
      const hits = countHits();
      const options = { offline: true, cache: Deno.args[0] === "true" };
      await pomtools.resolveDependencies(await pomtools.openWorkspace(".", options), "g:lib:1");
      console.log(Object.keys(hits).length > 0);`;
    const hasHits = async (cache: boolean) =>
      JSON.parse((await project.deno(["run", "-A", "-", String(cache)], script)).out);
    assert.equal((await project.counted("deps", "-o", "--no-cache")).code, 0);
    assert.equal(await hasHits(false), false);
    assert.equal(existsSync(project.cache), false);
    await project.same("deps");
    const before = bytesOf(project);
    project.change(published("deep:1", "<name>new</name>"));
    assert.deepEqual((await project.counted("deps", "-o", "--no-cache")).hits, {});
    assert.equal(await hasHits(false), false);
    assert.equal(bytesOf(project), before);
    assert.equal(await hasHits(true), true);
  });

  await test.step("costs only time if it is damaged, and then fills again", async () => {
    using project = new CachedProject(runner);
    const { database } = project;
    const alter = (sql: string) => {
      using sqlite = new DatabaseSync(database);
      sqlite.exec(sql);
    };
    const damages = [
      () => Deno.truncateSync(database, Deno.statSync(database).size / 2),
      () => Deno.truncateSync(database),
      () => Deno.writeTextFileSync(database, "no database".repeat(1000)),
      () => alter("UPDATE entries SET value = CAST(replace(value, 'deep', 'peed') AS BLOB)"),
      () => alter("UPDATE entries SET value = 7"),
      () => alter("ALTER TABLE entries DROP COLUMN used"),
      () => {
        Deno.removeSync(database);
        Deno.mkdirSync(database);
      },
    ];
    await project.same("deps");
    for (const damage of damages) {
      damage();
      assert.equal((await project.same("deps")).hits.module, undefined, String(damage));
      assert.equal((await project.same("deps")).hits.module, MODULES, String(damage));
    }
  });

  await test.step("costs only time if it is locked, or cannot be made", async () => {
    using project = new CachedProject(runner);
    await project.same("deps");
    {
      using other = new DatabaseSync(project.database);
      other.exec("BEGIN EXCLUSIVE");
      assert.deepEqual((await project.same("deps")).hits.module, undefined);
    }
    assert.equal((await project.same("deps")).hits.module, MODULES);
    // Even root can make no folder below a file.
    project.env.POMTOOLS_CACHE = project.path("pom.xml/cache");
    assert.equal((await project.same("deps")).err, "");
  });

  await test.step("is read, or left alone, as Deno's permissions allow", async () => {
    using project = new CachedProject(runner);
    const { out } = await project.counted("deps", "-o", "--no-cache");
    const run = async (...flags: string[]) => {
      const outcome = await project.deno(["run", "-S=osRelease", ...flags, CLI, "deps", "-o"]);
      assert.deepEqual([outcome.code, outcome.out, outcome.err], [0, out, ""], flags.join(" "));
    };
    await run("-RE", "--no-prompt");
    assert.equal(existsSync(project.cache), false);
    await run("-RE", `-W=${project.cache}`, "--no-prompt");
    const before = bytesOf(project);
    assert.match(before, /g:deep:jar/);
    project.change(module("a", "<name>new</name>"));
    await run("-RE");
    await run("-RWE", `--deny-read=${project.cache}`);
    assert.equal(bytesOf(project), before);
  });

  await test.step("is shared by runs at the same time", async () => {
    using project = new CachedProject(runner);
    const lines = [["deps"], ["deps", "--list"], ["effective"], ["deps"]];
    const expected = [];
    for (const line of lines) {
      expected.push([0, (await project.counted(...line, "-o", "--no-cache")).out, ""]);
    }
    const outcomes = await Promise.all(lines.map((line) => project.pomtools(...line, "-o")));
    assert.deepEqual(outcomes.map(({ code, out, err }) => [code, out, err]), expected);
    using sqlite = new DatabaseSync(project.database);
    assert.equal(sqlite.prepare("PRAGMA integrity_check").get()!.integrity_check, "ok");
  });

  await test.step("holds no secret", async () => {
    const secrets: Record<string, Record<string, string>> = {
      "${env.DEPLOY_TOKEN}": { DEPLOY_TOKEN: "hush&<1>" },
      "${env.PASSWORD}": { PASSWORD: " hush-2\n" },
      "${env.SIGNING_KEY}": { SIGNING_KEY: "hush-3\r\nhush-4" },
      "${env.UNNAMED}": { UNNAMED: "hush-hush-5" },
      "${db.password}": { MAVEN_ARGS: "-Ddb.password=hush-6" },
      "${api.key}": { MAVEN_OPTS: "-Dapi.key=hush-7" },
      "${gpg.passphrase}": {},
      "${address}": { MAVEN_ARGS: "-Daddress=http://me:hush-8@127.0.0.1:1/" },
      "${database}": { MAVEN_ARGS: "-Ddatabase=jdbc:h2:mem:x?user=me&password=hush-12" },
      "${connection}": { CONNECTION: "hush-hush-13" },
      "${env.SIGNING}": { SIGNING: "/hush+14==" },
      "${env.MY_TOKEN}": { MY_TOKEN: "hush-15${project.version}" },
      "${plain}": { MY_TOKEN: "hush-16", MAVEN_ARGS: "-Dplain=hush-16" },
    };
    const inProfile = { "gpg.passphrase": "hush-10" };
    const settingsWith = (properties: Record<string, string>) =>
      x.nest(
        "settings",
        x.nest("servers/server", x.tags({ id: "own", username: "me", password: "hush-9" })),
        x.profiles(x.profile("s", x.properties(properties))),
        x.nest("activeProfiles/activeProfile", "s"),
      );
    for (const [placeholder, variables] of Object.entries(secrets)) {
      // With the passphrase in every effective POM, none would be kept in the other cases either.
      const settings = settingsWith(
        placeholder === "${gpg.passphrase}" ? inProfile : { connection: "${env.CONNECTION}" },
      );
      const uses = x.dependencies(x.dependency("deep:1", x.tags({ classifier: placeholder })));
      const rule = x.nest("requireProperty", x.tags({ property: "kept", regex: "other" }));
      using project = new CachedProject(
        runner,
        { "home/.m2/settings.xml": settings },
        module(
          "a",
          x.properties({ kept: placeholder }),
          x.tags({ url: placeholder }),
          enforcer(rule),
        ),
        published("lib:1", uses),
      );
      Object.assign(project.env, variables);
      const flags = ["-o", "--repository=own::http://me:hush-11@127.0.0.1:1/"];
      const { out } = await project.counted("effective", ...flags);
      assert.match(out, /hush/, placeholder);
      for (const line of [["deps"], ["check"], ["flatten", "--mode=oss"]]) {
        await project.counted(...line, ...flags);
      }
      assert.match(bytesOf(project), /deep/, placeholder);
      assert.doesNotMatch(bytesOf(project), /hush/, placeholder);
    }
  });

  await test.step("minds no secret variable that nothing reads", async () => {
    using project = new CachedProject(runner);
    project.env.DB_PASSWORD = "compile";
    await project.same("deps");
    assert.equal((await project.same("deps")).hits.module, MODULES);
  });

  await test.step("lets no output replace an input that a hit did not read", async () => {
    using project = new CachedProject(runner);
    project.write("out.txt", "");
    const library = "home/.m2/repository/g/deep/1/deep-1";
    const lines = {
      "deps": [`${library}.pom`, "a/pom.xml"],
      "check duplicates -pl c": [`${library}.jar`, `${library}.pom`],
    };
    for (const [line, inputs] of Object.entries(lines)) {
      await project.same(line);
      for (const input of inputs) {
        const before = project.read(input);
        for (let run = 0; run < 2; run++) {
          const { code, hits } = await project.same(`${line} --output ${input}`);
          assert.deepEqual([code, project.read(input)], [2, before], input);
          assert.notDeepEqual(hits, {});
        }
      }
    }
  });

  await test.step("changes no request of an online run", async () => {
    const requestsWith = async (...flags: string[]) => {
      await using server = new Server();
      using project = new CachedProject(runner, module("a", x.dependencies("far:1")));
      server.publish("far:1", x.parent("up:1"), x.managed(x.bomImport("bom:1")));
      server.publish("up:1", x.POM_PACKAGING, x.dependencies("ranged:[1,)"));
      server.publish("bom:1", x.POM_PACKAGING);
      server.publish("ranged:1");
      server.listVersions("g/ranged", "1");
      const runs = [];
      let restored = 0;
      for (const more of [[], [], [], ["-U"], ["-U"], []]) {
        const args = ["deps", `--repository=central::${server.url}`, ...more, ...flags];
        const { hits, ...printed } = await project.counted(...args);
        restored += hits.module ?? 0;
        runs.push({ ...printed, paths: server.requests.splice(0).map(({ path }) => path).sort() });
        server.publish(`ranged:${runs.length + 1}`);
        server.listVersions("g/ranged", String(runs.length + 1));
      }
      return { runs, restored };
    };
    const cached = await requestsWith();
    assert.deepEqual(cached.runs, (await requestsWith("--no-cache")).runs);
    assert.match(cached.runs.at(-1)!.out, /g:ranged:jar:5/);
    assert.ok(cached.restored >= MODULES);
  });

  await test.step("has nothing for other code of pomtools", async () => {
    using project = new CachedProject(runner);
    using copy = new Folder();
    for (const part of ["cli.ts", "commands", "lib"]) {
      cpSync(join(REPO, part), copy.path(part), { recursive: true });
    }
    // Just after a change a stamp is another, so the copy's clock is put forward.
    copy.write("later.ts", "const { now } = Date; Date.now = () => now() + 10_000;");
    const deps = async () =>
      (await project.deno([
        "run",
        "-A",
        "--preload",
        copy.path("later.ts"),
        copy.path("cli.ts"),
        "deps",
        "-o",
      ])).out;
    assert.match(await deps(), /\\- g:lib/);
    assert.match(bytesOf(project), /- g:lib/);
    const drawing = "lib/report/graph_text.ts";
    copy.write(drawing, copy.read(drawing).replaceAll("\\\\- ", "\\\\= "));
    assert.match(await deps(), /\\= g:lib/);
  });

  await test.step("is shown and cleared by `cache`, which leaves other files alone", async () => {
    await using server = new Server();
    server.publish("far:1");
    using project = new CachedProject(runner, module("a", x.dependencies("far:1")));
    const others = ["notes.txt", "remotes/origin/main", "projects/shop/remotes/a", "projects/+b/c"];
    for (const name of others) project.write(`cache/${name}`, "mine");
    const shown = async (...args: string[]) =>
      JSON.parse((await project.counted("cache", "--format=json", ...args)).out);
    const empty = {
      folder: project.cache,
      source: "POMTOOLS_CACHE",
      computed: { bytes: 0, limit: 256 << 20 },
      downloads: { bytes: 0 },
    };
    assert.deepEqual(await shown(), empty);
    await project.counted("deps", `--repository=central::${server.url}`);
    // A project that chooses whom to trust has downloads of its own.
    project.write(".mvn/jvm.config", "-Djavax.net.ssl.trustStoreType=JKS");
    await project.counted("deps", `--repository=central::${server.url}`);
    const filesLeft = () =>
      Object.keys(listingOf(project.cache)).filter((one) => !one.endsWith("/"));
    assert.equal(filesLeft().filter((name) => name.endsWith("far-1.pom")).length, 2);
    const { computed, downloads } = await shown();
    assert.equal(computed.bytes, Deno.statSync(project.database).size);
    assert.ok(downloads.bytes > 0);
    assert.equal((await project.counted("cache", "--downloads")).code, 2);
    assert.equal((await project.counted("cache", "clean")).code, 2);
    assert.deepEqual(await shown("clear"), { ...empty, downloads });
    assert.deepEqual(await shown("--clear", "--downloads"), empty);
    assert.deepEqual(filesLeft(), others.toSorted());
  });
});

Deno.test("a full cache drops its oldest entries, and stays within its limit", () => {
  using folder = new Folder();
  const limit = 1 << 18;
  const path = folder.path("computed.sqlite");
  const value = new Uint8Array(5000).fill(1);
  for (let run = 0; run < 30; run++) {
    const database = new Database(path, limit);
    const count = run === 10 ? 500 : 8;
    for (let i = 0; i < count; i++) database.set(`${run} ${i}`, value);
    database.set("huge", new Uint8Array(limit));
    database.save();
    assert.ok(Deno.statSync(path).size <= limit, `run ${run}`);
  }
  const database = new Database(path, limit);
  assert.deepEqual(["0 0", "huge", "29 7"].map((key) => database.get(key)), [
    undefined,
    undefined,
    value,
  ]);
  database.save();
});

Deno.test("a cache is replaced for a damaged page that no write would touch", () => {
  using folder = new Folder();
  const path = folder.path("computed.sqlite");
  const value = new Uint8Array(1000).fill(7);
  const run = (keys: string[], added: string[]) => {
    const database = new Database(path);
    const found = keys.map((key) => database.get(key));
    for (const key of added) database.set(key, value);
    database.save();
    return found;
  };
  run([], Array.from({ length: 40 }, (_, i) => `old ${i}`));
  const bytes = Deno.readFileSync(path);
  const page = Math.floor(Buffer.from(bytes).lastIndexOf("old 20") / 4096) * 4096;
  Deno.writeFileSync(path, bytes.fill(0xFF, page, page + 4096));
  assert.deepEqual(run(["old 20"], ["new"]), [undefined]);
  assert.deepEqual(run(["old 20", "new"], []), [undefined, value]);
});
