// deno task conformance SUITE [--maven VERSION] [FOLDER]...: compares pomtools with the real tools, live.
import { basename, resolve } from "node:path";
import { parseArgs } from "node:util";
import { affectedSuite } from "./affected_suite.ts";
import { apiSuite, forbiddenSuite, linksSuite } from "./bytecode_suites.ts";
import { CACHE_MODES, useCacheMode } from "./cache_mode.ts";
import { consumerSuite } from "./consumer_suite.ts";
import { depsSuite } from "./deps_suite.ts";
import { checksSuite, gatesSuite } from "./checks_suite.ts";
import { classesSuite } from "./classes_suite.ts";
import { updateSuite } from "./update_suite.ts";
import { updatesSuite } from "./updates_suite.ts";
import { versionsSuite } from "./versions_suite.ts";
import { flattenSuite } from "./flatten_suite.ts";
import { filterSuite } from "./filter_suite.ts";
import { inlineSuite } from "./inline_suite.ts";
import { testsSuite } from "./tests_suite.ts";
import { mavenVersion, run, useMaven } from "./maven.ts";
import { modelSuite } from "./model_suite.ts";
import { parseSuite } from "./parse_suite.ts";
import { publishedSuite } from "./published_suite.ts";
import { setVersionSuite } from "./set_version_suite.ts";
import { setupSuite } from "./setup_suite.ts";
import { shardsSuite } from "./shards_suite.ts";
import type { SuiteOptions } from "./suite_options.ts";
import { treeSuite } from "./tree_suite.ts";

type Suite = (folders: readonly string[], options: SuiteOptions) => void | Promise<void>;

const SUITES = new Map<string, Suite>([
  ["parse", parseSuite],
  ["tree", treeSuite],
  ["set-version", setVersionSuite],
  ["versions", versionsSuite],
  ["deps", depsSuite],
  ["updates", updatesSuite],
  ["update", updateSuite],
  ["enforcer", checksSuite],
  ["classes", classesSuite],
  ["links", linksSuite],
  ["duplicates", checksSuite],
  ["forbidden", forbiddenSuite],
  ["api", apiSuite],
  ["gates", gatesSuite],
  ["inline", inlineSuite],
  ["tests", testsSuite],
  ["shards", shardsSuite],
  ["filter", filterSuite],
  ["flatten", flattenSuite],
  ["consumer", consumerSuite],
  ["published", publishedSuite],
  ["model", modelSuite],
  ["affected", affectedSuite],
]);

const folders = (args: string[]) =>
  args.map((path) => resolve(Deno.env.get("INIT_CWD") ?? ".", path));
const { values: flags, positionals: [name = "", ...rest] } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    "maven": { type: "string", default: mavenVersion() },
    "cache": { type: "string" },
    "sample": { type: "string" },
    "seed": { type: "string", default: "1" },
    "no-collapse": { type: "boolean" },
    "recorded": { type: "boolean" },
  },
});
useMaven(flags.maven);
const suite = SUITES.get(name);
if (name === "setup") {
  printCommits([import.meta.dirname!]);
  await setupSuite(rest, flags.recorded);
} else if (suite && (flags.cache === undefined || CACHE_MODES.includes(flags.cache))) {
  using _cache = flags.cache === undefined ? undefined : useCacheMode(flags.cache);
  printCommits([import.meta.dirname!, ...folders(rest)]);
  const sample = flags.sample === undefined ? undefined : Number(flags.sample);
  await suite(folders(rest), { sample, seed: flags.seed, collapse: !flags["no-collapse"] });
} else {
  console.error(
    `Usage: deno task conformance SUITE [--maven VERSION] [--cache none|warm] [FOLDER]...
       deno task conformance model|published [--no-collapse] ...
       deno task conformance published [--sample COUNT [--seed SEED]] ...
       deno task conformance setup [--maven VERSION | --recorded] [NAME]...
Suites: ${[...SUITES.keys()].join(" ")}`,
  );
  Deno.exitCode = 2;
}

/** Names the commit of pomtools and of each project, once for the folders of one checkout. */
function printCommits(paths: readonly string[]): void {
  const commits = paths.filter((path) => Deno.statSync(path).isDirectory).map((path) => {
    const { ok, out } = run("git", ["rev-parse", "--show-toplevel", "--short=10", "HEAD"], path);
    const [root = "", commit] = out.trim().split("\n");
    return ok ? `${basename(root)} is at ${commit}` : `${basename(path)} is not in a git checkout`;
  });
  for (const line of new Set([`Maven ${mavenVersion()}`, ...commits])) console.log(line);
}
