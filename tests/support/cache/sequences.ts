// deno run -A sequences.ts FIRST_SEED COUNT: changes random projects, and runs pomtools after each
// change, with the cache and without. It prints a `Summary`, and keeps the folder of a difference.
// The working folder and the environment belong to a whole process, so a test cannot do this itself.
import { isDeepStrictEqual } from "node:util";
import { filesIn } from "../folder.ts";
import { runMain } from "../run_main.ts";
import { changeSomething } from "./changes.ts";
import { Dice } from "./dice.ts";
import { count, countHits, type Hits } from "./hits.ts";
import { World } from "./world.ts";

export interface Difference {
  readonly seed: number;
  readonly folder: string;
  readonly args: readonly string[];
  readonly changes: readonly string[];
  readonly cached: unknown;
  readonly uncached: unknown;
}

export interface Summary {
  runs: number;
  /** How many runs of each command took some module's result from the cache. */
  readonly skipping: Record<string, number>;
  readonly byExitCode: Record<number, number>;
  readonly hits: Hits;
  readonly differences: Difference[];
}

const STEPS = 16;

const BY_MODULE = [
  ["deps", "deps --verbose", "deps --list", "deps --format json", "deps --list --format json"],
  ["check", "check enforcer --format json", "check --format sarif", "check --require-managed"],
  ["effective", "effective --verbose", "flatten", "flatten --dependency-mode all"],
].map((lines) => lines.map((line) => line.split(" ")));

const OTHERS = [
  "check duplicates links",
  "check duplicates links --format json",
  "check duplicates links -pl m6 -am",
  "check links forbidden --signatures forbidden.txt",
  "check forbidden --signatures forbidden.txt",
  "check enforcer duplicates --format json",
  "deps --format dot",
  "deps g:a:1 --verbose",
  "effective --format json",
  "why g:e",
  "classpath -pl m6",
  "eval project.name -pl m3",
].map((line) => line.split(" "));

const summary: Summary = {
  runs: 0,
  skipping: {},
  byExitCode: {},
  hits: countHits(),
  differences: [],
};

function derivedFilesIn(world: World): Record<string, string> {
  const paths = filesIn(world.path("project")).filter((path) => /flattened|result/.test(path));
  return Object.fromEntries(paths.map((path) => [path, Deno.readTextFileSync(path)]));
}

/** Runs a command, and takes away what it has written. */
async function outcomeOf(world: World, args: string[]) {
  const outcome = await runMain({ cwd: world.path("project"), args, env: world.variables });
  const written = derivedFilesIn(world);
  for (const path of Object.keys(written)) Deno.removeSync(path);
  // Models are built side by side, and so are a module's rules, so warnings have no fixed order.
  const err = outcome.err.split("\n").sort().join("\n");
  return { ...outcome, err, written };
}

async function differenceIn(seed: number): Promise<Difference | undefined> {
  const dice = new Dice(seed);
  const world = new World(dice);
  const commands = [...BY_MODULE.map((lines) => dice.pick(lines)), dice.pick(OTHERS)];
  const chances = new Map<string[], number>();
  const changes = [`a project with ${[...world.odd].join(", ")}`];
  for (let step = 0; step < STEPS; step++) {
    // Now and then a command meets several changes at once.
    for (const command of commands.filter((one) => dice.chance(chances.get(one) ?? 80))) {
      const args = [...command, ...Object.values(world.options).flat()];
      const restored = summary.hits.module;
      const cached = await outcomeOf(world, args);
      const uncached = await outcomeOf(world, [...args, "--no-cache"]);
      // A run that fails keeps little, so it is seldom tried again.
      chances.set(command, cached.code === 2 ? 20 : 80);
      summary.runs++;
      if (summary.hits.module !== restored) count(summary.skipping, args[0]!);
      count(summary.byExitCode, cached.code);
      if (!isDeepStrictEqual(cached, uncached) || cached.err.includes("internal error")) {
        return { seed, folder: world.folder.root, args, changes, cached, uncached };
      }
    }
    changes.push(changeSomething(world));
  }
  world[Symbol.dispose]();
}

if (import.meta.main) {
  const [first, projects] = Deno.args.map(Number) as [number, number];
  for (let seed = first; seed < first + projects; seed++) {
    const difference = await differenceIn(seed);
    if (difference) summary.differences.push(difference);
  }
  console.log(JSON.stringify(summary));
}
