import { basename } from "node:path";
import { parse, query } from "../../mod.ts";
import { sourcesIn } from "../support/fixtures.ts";
import { filesIn, Folder, testdata } from "../support/folder.ts";
import {
  outerOf,
  RUNNER_VERSIONS,
  runnerOf,
  SELECTION_CASES,
  selectionTree,
} from "../support/selection_cases.ts";
import { zipOf } from "../support/zip.ts";
import { compiled } from "./link_jars.ts";
import { classpathOfTool, exists, mvn, outputOf, pomtools, scratchFolder } from "./maven.ts";
import { Tally } from "./tally.ts";

const JUNIT = [
  "org.junit.jupiter:junit-jupiter-engine:5.11.4",
  "org.junit.vintage:junit-vintage-engine:5.11.4",
];
const NAMES = Object.keys(SELECTION_CASES);

/** The classes of the tests in the reports below a folder. */
function classesRun(folder: string, keep: (name: string) => string): string[] {
  const reports = exists(folder)
    ? filesIn(folder).filter((path) => /^TEST-.*\.xml$/.test(basename(path)))
    : [];
  const names = reports.flatMap((path) =>
    query(parse(Deno.readFileSync(path), path), "//testcase/@classname") as { text: string }[]
  );
  return [...new Set(names.map(({ text }) => keep(text)))].sort();
}

/** What a release of the plugins runs in each case. */
function realRuns(tree: Folder, version: string): string[][] {
  for (const [runner, goal] of [["surefire", "test"], ["failsafe", "integration-test"]]) {
    const modules = NAMES.flatMap((name, i) => runnerOf(name) === runner ? `m${i}` : []);
    outputOf(
      mvn(
        tree.root,
        `org.apache.maven.plugins:maven-${runner}-plugin:${version}:${goal}`,
        "-pl",
        modules.join(),
        "-DforkCount=0",
      ),
    );
  }
  return NAMES.map((_, i) => classesRun(tree.path(`m${i}/target`), outerOf));
}

export function recordSelection(): Record<string, unknown> {
  const classes = compiled(sourcesIn("selection"), classpathOfTool(...JUNIT));
  Deno.writeFileSync(testdata("selection/classes.jar"), zipOf(classes));
  return Object.fromEntries(RUNNER_VERSIONS.flatMap((version) => {
    using tree = new Folder(selectionTree(version, ...JUNIT));
    using mixed = new Folder(selectionTree(version, JUNIT[0]!, "junit:junit:4.13.2"));
    outputOf(mvn(mixed.root, "surefire:test", "-pl", "m0"));
    return [[version, realRuns(tree, version).map((names, i) => [NAMES[i], names])], [
      `${version} without Vintage`,
      classesRun(mixed.path("m0/target"), outerOf),
    ]];
  }));
}

const selectedIn = (folder: string, ...args: string[]): { module: string; name: string }[] =>
  JSON.parse(outputOf(pomtools(folder, "tests", "--format=json", ...args))).tests;

/** `tests` against what Surefire and Failsafe run: for each form of pattern, for shards, and in some projects. */
export function testsSuite(projects: readonly string[]): void {
  for (const version of RUNNER_VERSIONS) {
    const tally = new Tally(`Configurations with the classes that ${version} runs`);
    using tree = new Folder(selectionTree(version, ...JUNIT));
    const real = realRuns(tree, version);
    const ours = { surefire: selectedIn(tree.root), failsafe: selectedIn(tree.root, "--failsafe") };
    NAMES.forEach((name, i) =>
      tally.compare(
        name,
        ours[runnerOf(name)].filter(({ module }) => module === `g:m${i}`).map((one) =>
          outerOf(one.name)
        ),
        real[i],
      )
    );
    for (const shard of ["1/2", "2/2", "99/99"]) {
      const args = ["-pl", "m0", "--shard", shard, "--reports", "classes"];
      Deno.removeSync(tree.path("m0/target"), { recursive: true });
      Deno.mkdirSync(tree.path("m0/target"));
      const option = `-Dtest=${outputOf(pomtools(tree.root, "tests", ...args)).trim()}`;
      outputOf(
        mvn(
          tree.root,
          "surefire:test",
          "-pl",
          "m0",
          option,
          "-Dsurefire.failIfNoSpecifiedTests=false",
        ),
      );
      const run = classesRun(tree.path("m0/target"), outerOf);
      tally.compare(`shard ${shard}`, selectedIn(tree.root, ...args).map(({ name }) => name), run);
    }
    tally.report();
  }
  for (const project of projects) {
    using copy = scratchFolder(project);
    mvn(copy.path, "test", "--fail-never", "-Dmaven.test.failure.ignore");
    const outer = (name: string) => name.replace(/\$.*/, "");
    const [ours, theirs] = [
      new Set(selectedIn(copy.path).map(({ name }) => outer(name))),
      new Set(classesRun(copy.path, outer)),
    ];
    const tally = new Tally(`Test classes of ${basename(project)} that both have`);
    tally.compareSets("class", ours, theirs);
    tally.report();
  }
}
