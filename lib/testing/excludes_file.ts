import { isOn } from "../model/plugin_parameters.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import {
  type Execution,
  isBefore,
  isFromTestParameter,
  moduleOf,
  suiteFilesOf,
} from "./executions.ts";
import { topLevelOf } from "./shards.ts";
import type { Scan, TestSources } from "./test_classes.ts";
import { NESTED_CLASSES, type SelectionPattern } from "./test_filter.ts";

const HEADER = "# Written by pomtools: excludes the classes that are not in shard";
const WITH_NESTED = "([$].*)?";
const ONLY_NESTED = "[$].*";

type Sources = Pick<TestSources, "files" | "warn">;

/**
 * The text of an `excludesFile` that leaves out the classes of the other shards. Whatever is not
 * known here is not excluded, and so runs in every shard.
 */
export function excludesFileOf(
  scans: readonly Scan[],
  shard: { readonly number: number; readonly count: number },
  isInShard: (name: string) => boolean,
  sources: Sources,
): string {
  const readers = scansThatReadTheFile(scans, sources);
  for (const scan of readers) check(scan, isInShard, sources);
  const others = readers.flatMap(candidatesOf).filter((name) => !isInShard(name));
  return [
    `${HEADER} ${shard.number} of ${shard.count}.`,
    ...keptExcludes(readers, isInShard, sources),
    ...linesFor(others, WITH_NESTED),
    "",
  ].join("\n");
}

/** The top-level classes that an execution may run, or whose nested classes it may. */
function candidatesOf({ execution, classes }: Scan): string[] {
  const runsNested = !execution.patterns.some(({ text }) => text === NESTED_CLASSES);
  return classes.filter(({ selected }) => selected || runsNested).map(({ name }) =>
    topLevelOf(name)
  );
}

/** Warns of each execution that takes no notice of the file, and refuses if no tests are left. */
function scansThatReadTheFile(scans: readonly Scan[], { warn }: Sources): Scan[] {
  const hasTests = ({ classes, execution }: Scan) =>
    classes.some(({ selected }) => selected) || suiteFilesOf(execution) !== undefined;
  const readers = scans.filter(({ execution }) => !obstacleIn(execution));
  for (const { execution } of scans.filter(hasTests)) {
    const obstacle = obstacleIn(execution);
    if (!obstacle) continue;
    const { at, hint } = obstacle;
    const message = `every shard would run all these tests of ${moduleOf(execution)}, as ` +
      obstacle.message;
    if (!readers.some(hasTests)) throw new InputError(message, { at, hint });
    warn({ message: `${message}. ${hint}`, at });
  }
  return readers;
}

/** Why `-Dsurefire.excludesFile` has no effect on an execution. */
function obstacleIn(execution: Execution): Warning & { hint: string } | undefined {
  const { runner, plugin, patterns, configuration, parameter } = execution;
  const property = `${runner}.excludesFile`;
  const test = patterns.find(isFromTestParameter);
  if (test) {
    const message = `${test.from} replaces all excludes`;
    return { message, at: test.at, hint: `Select with <includes> or -D${runner}.includesFile.` };
  }
  const suites = suiteFilesOf(execution);
  if (suites) {
    const message = "TestNG's suite files take no excludes";
    return { message, at: suites.location, hint: "Give each job its own suite file." };
  }
  const configured = configuration?.get("excludesFile");
  // The parameter may be configured as that very property, which a plugin has no other name for.
  const followsProperty = [`\${${property}}`, parameter("", property)?.value];
  if (configured?.value && !followsProperty.includes(configured.value)) {
    const message = `<excludesFile> beats -D${property}`;
    const hint = `Name that file in the property ${property} instead.`;
    return { message, at: configured.location, hint };
  }
  if (isBefore(execution, "2.19")) {
    const message = `${runner} ${plugin?.text("version")} is too old for the file`;
    return { message, at: plugin?.location, hint: "Use 2.22.2 or later." };
  }
}

function check(
  { execution, classes, unknown }: Scan,
  isInShard: (name: string) => boolean,
  { files, warn }: Sources,
): void {
  const module = moduleOf(execution);
  const { patterns, parameter, runner } = execution;
  // With a method in either file, the plugin holds every single test against all the excludes.
  const method = patterns.find(({ fitsMethod }) => fitsMethod);
  if (method) {
    throw new InputError(`beside ${method.text}, excludes would lose nested tests and suites`, {
      at: method.at,
      hint: "Select methods by tags instead, or leave out --excludes.",
    });
  }
  const earlier = patterns.find(({ from }) => from === "excludesFile")?.at?.file;
  if (earlier && new TextDecoder().decode(files.read(earlier)).startsWith(HEADER)) {
    throw new InputError("the excludesFile is itself a shard's, whose classes would be lost", {
      at: { file: earlier },
      hint: `Give -D${runner}.excludesFile to Maven alone.`,
    });
  }
  if (unknown) warn({ message: `some tests of ${module} may run in every shard, as ${unknown}` });
  const strict = parameter("failIfNoTests", "failIfNoTests");
  if (isOn(strict) && !classes.some(({ selected, name }) => selected && isInShard(name))) {
    const message = `this shard has no test of ${module}, so failIfNoTests will fail the build`;
    warn({ message, at: strict?.location });
  }
}

/** The excludes that the file displaces: the default, or those of the file that it replaces. */
function displacedIn({ execution }: Scan): SelectionPattern[] {
  return execution.patterns.filter(({ excludes, from }) =>
    excludes && (from === "default" || from === "excludesFile")
  );
}

/**
 * Repeats the displaced excludes. One file serves all modules and executions, so a pattern that
 * only some of them have would lose the tests of the others.
 */
function keptExcludes(
  scans: readonly Scan[],
  isInShard: (name: string) => boolean,
  { warn }: Sources,
): string[] {
  const isShared = (text: string, among: readonly Scan[]) =>
    among.every(({ execution }) =>
      execution.patterns.some((one) => one.excludes && one.text === text)
    );
  const owners = Map.groupBy(
    scans.flatMap((scan) => scan.classes.map(({ name }) => ({ scan, name: topLevelOf(name) }))),
    ({ name }) => name,
  );
  const shared = new Set<string>();
  const withoutNested: string[] = [];
  for (const scan of scans) {
    for (const { text, at } of displacedIn(scan)) {
      if (shared.has(text) || isShared(text, scans)) {
        shared.add(text);
        continue;
      }
      // The default can be spelled out for the classes that no other kind of execution has.
      const names = new Set(scan.classes.map(({ name }) => topLevelOf(name)));
      const safe = [...names].filter((name) =>
        text === NESTED_CLASSES && isShared(text, owners.get(name)!.map(({ scan }) => scan))
      );
      const candidates = new Set(candidatesOf(scan));
      withoutNested.push(...safe.filter((name) => isInShard(name) || !candidates.has(name)));
      if (safe.length === names.size) continue;
      warn({
        message: `shards may run tests of ${moduleOf(scan.execution)} that ${text} excludes, as ` +
          "other executions lack that exclude. Write it in <excludes>",
        at,
      });
    }
  }
  return [...shared, ...linesFor(withoutNested, ONLY_NESTED)];
}

/**
 * A regular expression for each package. A plain name would also match each class whose name ends
 * with it, and a line for each class would be slow, as the plugin compiles each line for each class.
 */
function linesFor(names: readonly string[], nested: string): string[] {
  const byPackage = Map.groupBy(
    [...new Set(names)].sort(),
    (name) => name.slice(0, name.lastIndexOf(".") + 1),
  );
  return [...byPackage].map(([prefix, classes]) => {
    const alternatives = classes.map((name) => quoted(name.slice(prefix.length))).join("|");
    return `%regex[${quoted(prefix)}(${alternatives})${nested}[.]class]`;
  });
}

/** In ASCII, as the plugin reads the file in the platform's encoding; a dot is either slash. */
function quoted(name: string): string {
  return name.replace(
    /\W/g,
    (unit) => unit === "." ? "[/\\\\]" : `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
