// Each module costs about 0.15 ms in every run, and each of Node's slow ones 10 to 30 ms.
import assert from "node:assert/strict";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { enforcing } from "../support/enforcer_cases.ts";
import { Folder, REPO, testdata } from "../support/folder.ts";
import * as x from "../support/poms.ts";

const SLOW_BUILT_INS = /^node:(crypto|zlib|process|module|stream|http|tls|net|fs|os)$/;
/** What no plain run that only reads has a use for. */
const RARE = new RegExp(
  [
    /^lib\/host\/(doctor\/|connector|certificates|keystores|git|write_changes)/,
    /^commands\/shell\/(help|old_command_lines|maven_goals)/,
    /^lib\/(testing\/|tree\/versioning\/|resolve\/updates\/|xml\/(query|xslt))/,
    /^lib\/report\/(html\/|diff|findings\/(sarif|junit|github))/,
  ].map(({ source }) => source).join("|"),
);
const JAR = testdata("bytecode/uses.jar");

/** A command line, the most modules that it may load, and what else it must leave alone. */
const BUDGETS: readonly [line: string, most: number, unwanted: RegExp][] = [
  ["--version", 25, /^lib\/(xml|tree)\/|launch/],
  ["list", 175, /^lib\/(resolve|checks|publish|host\/cache\/database)/],
  ["deps -o", 285, /^lib\/(checks|publish)\//],
  ["effective -o", 265, /^lib\/(checks\/|publish\/|resolve\/graph\/collector)/],
  ["flatten -o --format=json", 290, /^lib\/checks\//],
  [
    "check -o enforcer",
    330,
    /rules\/(?!always_pass)|^lib\/checks\/(links|forbidden|duplicates|api)\//,
  ],
  [`check -o duplicates --classes=${JAR}`, 335, /^lib\/checks\/(enforcer|links|forbidden|api)\//],
];

/** Our files and Node's modules that a run loads. */
async function loadedBy(args: string[]): Promise<{ own: string[]; builtIn: string[] }> {
  using folder = new Folder({ "pom.xml": x.project("a:1", enforcing("<alwaysPass/>")) });
  folder.env.DENO_LOG_LAZY_LOAD = "1";
  const coverage = join(folder.home, "coverage");
  const { code, err } = await folder.deno(
    ["run", "-A", `--coverage=${coverage}`, join(REPO, "cli.ts"), ...args],
  );
  assert.equal(code, 0, err);
  const own = [...Deno.readDirSync(coverage)].filter(({ name }) => name.endsWith(".json"))
    .map(({ name }) => JSON.parse(Deno.readTextFileSync(join(coverage, name))).url)
    .filter((url) => url.startsWith("file:"))
    .map((url) => relative(REPO, fileURLToPath(url)).replaceAll("\\", "/"))
    .filter((path) => /^(lib|commands)\//.test(path));
  return { own, builtIn: err.match(/\bnode:\w+/g) ?? [] };
}

for (const [line, most, unwanted] of BUDGETS) {
  Deno.test(`${line.replace(JAR, "JAR")} loads only what it needs`, async () => {
    const { own, builtIn } = await loadedBy(line.split(" "));
    assert.ok(own.includes("commands/shell/main.ts") && builtIn.includes("node:path"));
    const isAllowed = (path: string) => line.startsWith("flatten") && /write_changes/.test(path);
    const needless = own.filter((path) =>
      unwanted.test(path) || RARE.test(path) && !isAllowed(path)
    );
    assert.deepEqual(needless, []);
    // A jar that the cache does not know has to be inflated.
    const slow = line.includes(JAR) ? /^node:(crypto|http|tls|net)$/ : SLOW_BUILT_INS;
    assert.deepEqual([...new Set(builtIn)].filter((name) => slow.test(name)), []);
    assert.ok(
      own.length <= most,
      `It loads ${own.length} modules. Move the rare ones behind import().`,
    );
  });
}
