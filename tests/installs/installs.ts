// deno task installs: installs pomtools in each way and runs it outside the clone. Needs git and npm.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { copyFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { outputOf, run, TUNING } from "../conformance/maven.ts";
import { filesIn, Folder, REPO, testdata } from "../support/folder.ts";
import { enforcerWith } from "../support/enforcer_cases.ts";
import { serving } from "../support/network.ts";
import * as x from "../support/poms.ts";

const DENO = Deno.execPath();
const task = (...args: string[]) => outputOf(run(DENO, ["task", ...args], REPO));
Deno.env.set("PATH", dirname(DENO) + delimiter + Deno.env.get("PATH"));

/** The main job, and something of each library that is loaded late. */
function tryOut(program: string, ...head: string[]): void {
  using shop = new Folder("shop");
  const pomtools = (...args: string[]) => run(program, [...head, ...args], shop.root);
  assert.match(outputOf(pomtools("--version")), /^pomtools \d/);
  assert.match(outputOf(pomtools("set-version", "9.9.9", "--dry-run")), /^\+.*9\.9\.9/m);
  outputOf(pomtools("set-version", "9.9.9"));
  assert.match(outputOf(pomtools("list")), /shop-core=9\.9\.9/);
  assert.match(outputOf(pomtools("query", "string(/project/version)")), /9\.9\.9/);
  shop.write("rules.xml", x.nest("enforcer/rules"));
  shop.write(
    "fail.xsl",
    `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
      <xsl:template match="/">${
      x.nest("enforcer/rules/alwaysFail")
    }</xsl:template></xsl:stylesheet>`,
  );
  const external = x.nest(
    "rules/externalRules",
    x.tags({ location: "rules.xml", xsltLocation: "fail.xsl" }),
  );
  shop.write("pom.xml", x.project("a:1", x.plugins(enforcerWith(external))));
  const { out, err } = pomtools("check", "-o", "--format=junit");
  assert.match(out, /<failure[^]*alwaysFail|alwaysFail[^]*<failure/, err);
}

Deno.test("deno install, from a clone", () => {
  using place = new Folder();
  outputOf(run("git", ["clone", "-q", REPO, "clone"], place.root));
  const manual = Deno.readTextFileSync(join(REPO, "docs/install.md"));
  const install = /^deno (install -g [^]*?) cli\.ts$/m.exec(manual)![1]!.split(/[\s\\]+/);
  outputOf(run(DENO, [...install, "--root", place.root, "cli.ts"], place.path("clone")));
  const launcher = Deno.readTextFileSync(place.path("bin/pomtools"));
  for (const option of TUNING) assert.ok(launcher.includes(option), option);
  tryOut(place.path("bin/pomtools"));
});

Deno.test("the tarball, as a command and as a library with no permissions", () => {
  task("pack");
  using place = new Folder({
    "package.json": "{}",
    "script.ts": `import { parseTree, setVersion } from "@pomtools/cli/mod";
      const [{ after }] = setVersion(parseTree({ "pom.xml": ${
      JSON.stringify(x.project("a:1"))
    } }), "2");
      console.log(new TextDecoder().decode(after));`,
  });
  outputOf(run("npm", ["install", "--no-audit", join(REPO, "dist/pomtools.tgz")], place.root));
  tryOut(DENO, "run", "-A", place.path("node_modules/@pomtools/cli/cli.js"));
  assert.match(outputOf(run(DENO, ["run", "--no-prompt", "script.ts"], place.root)), /<version>2</);
});

Deno.test("the bundle, alone in a folder", async () => {
  task("bundle");
  using place = new Folder();
  copyFileSync(join(REPO, "dist/pomtools.js"), place.path("pomtools.js"));
  tryOut(DENO, "run", "-A", "--no-npm", "--no-remote", place.path("pomtools.js"));

  // The bundle has its own way to load Node's modules, which HTTPS and the keystores need.
  await using server = serving("", "self-signed");
  server.files.set("g/a/1/a-1.pom", x.project("g:a:1"));
  for (const store of ["trust.jks", "current.p12"]) {
    using user = new Folder();
    const { code, out, err } = await user.run(DENO, [
      ...["run", "-A", "--no-npm", "--no-remote", place.path("pomtools.js")],
      ...["effective", "g:a:1", `--repository=${server.url}`],
      `-Djavax.net.ssl.trustStore=${testdata("tls", store)}`,
      "-Djavax.net.ssl.trustStorePassword=changeit",
    ], "");
    assert.equal(code, 0, err);
    assert.match(out, /<artifactId>a</);
  }
});

Deno.test("a compiled binary holds every module", () => {
  // Deno itself stands in for the runtime, which may be out of reach. That binary does not run.
  Deno.env.set("DENORT_BIN", DENO);
  task("compile", Deno.build.target);
  const path = join(REPO, "dist", `pomtools-${Deno.build.target}`);
  const binary = Buffer.from(Deno.readFileSync(path));
  Deno.removeSync(path);
  const [inCli, inLibrary] = ["cli.ts", "mod.ts"].map((entry) =>
    new Set(
      JSON.parse(outputOf(run(DENO, ["info", "--json", entry], REPO))).modules.map(({ local }) =>
        local
      ),
    )
  );
  const absent = ["commands", "lib"].flatMap((folder) => filesIn(join(REPO, folder))).filter(
    (file) => {
      const code = Deno.readTextFileSync(file);
      const isNeeded = /^export (?!type|interface)/m.test(code) &&
        (inCli.has(file) || !inLibrary.has(file));
      return isNeeded && !binary.includes(code, Deno.statSync(DENO).size / 2);
    },
  );
  assert.deepEqual(absent, []);
  assert.ok(
    binary.includes(
      Buffer.from(
        Deno.readFileSync(new URL(import.meta.resolve("libxslt-wasm/output/libxslt.wasm"))),
      ),
    ),
  );
});
