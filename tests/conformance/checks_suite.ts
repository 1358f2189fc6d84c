// `check` against the plugins that it replaces, as they run in a build.
import { basename, relative } from "node:path";
import { DEFAULT_RELEASE } from "../../lib/model/releases/release.ts";
import { elementsOf, textOf, type XmlElement } from "../../lib/xml/nodes.ts";
import { parse } from "../../mod.ts";
import { filesIn } from "../support/folder.ts";
import { CheckComparison } from "./check_comparison.ts";
import { filesWritten } from "./flatten_suite.ts";
import { invocationsOf } from "./invoker.ts";
import { keptBuild } from "./kept_build.ts";
import { exists, type Outcome, pomtools } from "./maven.ts";
import { Tally } from "./tally.ts";

const RESULT_FILES = "Result files equal to duplicate-finder's";

/** Each run that a plugin's test project asks for, or `verify` on any other project. */
export function checksSuite(projects: readonly string[]): void {
  const comparison = new CheckComparison("Builds with Maven's verdict");
  const results = new Tally(RESULT_FILES);
  for (const project of projects) {
    invocationsOf(project).forEach((words, i) => {
      const name = basename(project) + (i > 0 ? ` #${i + 1}` : "");
      compareBuild({ name, project, words }, comparison, results);
    });
  }
  comparison.report();
  if (results.total > 0) results.report();
}

/**
 * `verify` on each project as it is, and with a violation planted by FOLDER.patch. The first line
 * of that file names the rule that it breaks, such as `enforcer/dependencyConvergence` or `api`.
 */
export function gatesSuite(projects: readonly string[]): void {
  const asIs = new CheckComparison("Projects with Maven's verdict as they are");
  const violated = new CheckComparison("Projects in which both fail the planted violation");
  const results = new Tally(RESULT_FILES);
  for (const project of projects) {
    const build = { name: basename(project), project, words: ["verify"] };
    compareBuild(build, asIs, results);
    const patch = `${project}.patch`;
    if (exists(patch)) compareBuild({ ...build, patch }, violated, results);
    else violated.verdicts.leaveOut(build.name, "it has no patch");
  }
  asIs.report();
  violated.report();
  if (results.total > 0) results.report();
}

interface Build {
  readonly name: string;
  readonly project: string;
  /** Maven's phases, goals and flags. */
  readonly words: readonly string[];
  readonly patch?: string;
}

function compareBuild(build: Build, comparison: CheckComparison, results: Tally): void {
  const { name, project, words, patch } = build;
  const { folder, log } = keptBuild(project, words, patch);
  const theirs = new Map(
    filesIn(folder).filter((path) => path.endsWith("duplicate-finder-result.xml"))
      .map((path) => [path, Deno.readFileSync(path)]),
  );
  for (const path of theirs.keys()) Deno.removeSync(path);
  let outcome!: Outcome;
  const ours = filesWritten(folder, () => outcome = pomtools(folder, "check", ...flagsFor(words)));
  for (const [path, bytes] of theirs) Deno.writeFileSync(path, bytes);

  const planted = patch && Deno.readTextFileSync(patch).split("\n")[0]!.trim();
  if (!comparison.add(name, log, outcome, planted)) return;
  const written = new Map([...theirs].map(([path, bytes]) => [relative(folder, path), bytes]));
  for (const path of new Set([...written.keys(), ...ours.keys()])) {
    const contentOf = (bytes?: Uint8Array) => bytes && canonical(parse(bytes).root);
    results.compare(`${name}/${path}`, contentOf(ours.get(path)), contentOf(written.get(path)));
  }
}

/** What `check` is told in place of Maven's words. */
function flagsFor(words: readonly string[]): string[] {
  const phase = DEFAULT_RELEASE.lifecycles.default!.findLast((one) => words.includes(one));
  const goals = words.filter((word) => !word.startsWith("-")).join(" ");
  return [
    ...goals.includes("enforcer:enforce") ? ["enforcer"] : [],
    ...goals.includes("animal-sniffer-maven-plugin:check") ? ["api"] : [],
    ...phase && !goals.includes(":") ? [`--phase=${phase}`] : [],
    ...words.filter((word) => /^(-[DP]|--file)/.test(word)),
    "--strict",
    "--format=json",
  ];
}

/** An element with its children and attributes sorted, as the plugin's come out of hash tables. */
export function canonical(element: XmlElement): string {
  const attributes = Object.entries(element.attributes).sort().join(" ");
  const children = elementsOf(element).map(canonical).sort().join("");
  return `<${element.name} ${attributes}>${textOf(element)}${children}</>`;
}
