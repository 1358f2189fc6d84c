import { join } from "node:path";
import { InputError } from "../source/input_error.ts";
import { slashed } from "../jvm/names.ts";
import { excludesFileOf } from "../testing/excludes_file.ts";
import { reportedTimes, splitOf, topLevelOf } from "../testing/shards.ts";
import { classesOf, doubtsAbout, scansOf, type TestClass } from "../testing/test_classes.ts";
import { decide } from "../testing/test_filter.ts";
import {
  checkRegexIn,
  checkTestOption,
  classesToBalance,
  testOption,
} from "../testing/test_option.ts";
import { resolving } from "./graphs.ts";
import { selectedProjects } from "./projects.ts";
import { openedWorkspace, type OpenWorkspace, type Result, type Workspace } from "./workspace.ts";

const MAX_SHARDS = 10_000;

/** Whose tests to select, and which part of them. */
export interface SelectTestsOptions {
  /** The plugin that runs the tests; by default `surefire`. */
  readonly runner?: "surefire" | "failsafe";
  /** Selects only shard `number` of `count`, counted from 1. There can be up to 10,000. */
  readonly shard?: { readonly number: number; readonly count: number };
  /**
   * Gives the shard as `excludes`, a file that leaves the selecting to the plugin, and so can lose
   * no test. Classes are then judged by their names alone.
   */
  readonly excludes?: boolean;
  /** Folders with XML reports, at any depth, whose times balance the shards. */
  readonly reports?: readonly string[];
}

/** One part of the selected test classes. */
export interface Shard {
  /** The value for `-Dtest` or `-Dit.test` that runs this shard; empty if `excludes` was asked for. */
  readonly option: string;
  /** If asked for, the text of the file for `-Dsurefire.excludesFile` or `-Dfailsafe.excludesFile`. */
  readonly excludes?: string;
  /** How many class names are in this shard. */
  readonly size: number;
  /** How many class names are in all shards. */
  readonly total: number;
  /** For how many of all the names a report gave a time. */
  readonly timed: number;
}

/** The test classes of the selected modules. */
export interface TestSelection {
  /** Every class that was considered, by module and then by name. Those that run are `selected`. */
  readonly classes: TestClass[];
  /** Set if the options ask for a shard. */
  readonly shard?: Shard;
}

/**
 * The test classes that Surefire or Failsafe would run, without running them. Give `test` or
 * `it.test` to the workspace as a property, as you would with `-D`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { openWorkspace, selectTests } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true, recursive: false });
 * const { value } = await selectTests(workspace, { shard: { number: 1, count: 4 } });
 * assert.deepEqual(value.classes.filter(({ selected }) => selected), []);
 * assert.equal(value.shard?.option, "NoTestInThisShard");
 * ```
 *
 * @param workspace The project.
 * @param options Whose tests to select, and which part of them.
 * @throws {InputError} If a POM or jar of the test classpath is missing, or if the shards
 * would not run what a plain build runs.
 */
export async function selectTests(
  workspace: Workspace,
  { runner = "surefire", shard, excludes = false, reports = [] }: SelectTestsOptions = {},
): Promise<Result<TestSelection>> {
  const open = openedWorkspace(workspace);
  if (shard && !isShard(shard)) {
    throw new InputError(`there is no shard ${shard.number} of ${shard.count}`, {
      hint: `Count the shards from 1, and ask for at most ${MAX_SHARDS}.`,
    });
  }
  if (excludes && !shard) {
    throw new InputError("an excludes file needs a shard", { hint: "Add --shard K/N." });
  }
  const { session, projects } = await selectedProjects(open, "modules");
  const { roots, modifiedAt } = await open.host.machine();
  const sources = {
    parameters: session.parameters.bind(session),
    environment: session.environment,
    resolver: resolving(open, session).resolver,
    repositories: session.repositories,
    files: open.files,
    roots,
    modifiedAt,
    warn: session.warn,
  };
  const byModule = await session.mapWithConcurrency(
    projects,
    (project) => scansOf(project, runner, sources, excludes),
  );
  const all = byModule.flatMap(classesOf);
  const scans = byModule.flat().filter(({ execution }) => !execution.skipped);
  if (shard && !excludes) checkTestOption(scans, sources);
  if (!excludes) scans.flatMap(doubtsAbout).forEach((doubt) => session.warn(doubt));
  if (!shard) return open.result({ classes: all });

  const times = reportedTimes(reports.flatMap((path) => foldersIn(path, open)), open.files);
  // An excludes file's split depends on no class and no source, so that no two jobs can disagree.
  const balanced = excludes
    ? [...times.keys()].filter((name) =>
      scans.some(({ execution }) => decide(execution.patterns, `${slashed(name)}.class`).selected)
    )
    : classesToBalance(scans);
  const shardOf = splitOf(balanced, shard.count, times);
  const isInShard = (name: string) => shardOf(name) === shard.number;
  const names = [...new Set(all.filter(({ selected }) => selected).map(({ name }) => name))];
  const classes = all.map((test) =>
    test.selected && !isInShard(test.name)
      ? { ...test, selected: false, remark: "it is in another shard" }
      : test
  );
  const form = excludes
    ? { option: "", excludes: excludesFileOf(scans, shard, isInShard, sources) }
    : { option: testOption(classes.filter(({ selected }) => selected), all) };
  checkRegexIn(form.option, scans);
  return open.result({
    classes,
    shard: {
      ...form,
      size: names.filter(isInShard).length,
      total: names.length,
      timed: names.filter((name) => times.has(topLevelOf(name))).length,
    },
  });
}

export function isShard({ number, count }: { number: number; count: number }): boolean {
  return Number.isInteger(number) && Number.isInteger(count) &&
    number >= 1 && number <= count && count <= MAX_SHARDS;
}

/** A folder and all folders below it, as a CI server keeps the reports of several modules. */
function foldersIn(path: string, { files, host }: OpenWorkspace): string[] {
  if (files.kind(path) !== "folder") {
    throw new InputError("no such folder of reports", {
      at: { file: path },
      hint: "Check the path.",
    });
  }
  const folders = new Set([files.identity(host.absolute(path))]);
  for (const folder of folders) {
    for (const name of files.names(folder)) {
      const inside = join(folder, name);
      if (files.kind(inside) === "folder") folders.add(files.identity(inside));
    }
  }
  return [...folders];
}
