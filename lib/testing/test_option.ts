import { dotted, slashed } from "../jvm/names.ts";
import { InputError, type Location } from "../source/input_error.ts";
import { isBefore, moduleOf, suiteFilesOf } from "./executions.ts";
import { topLevelOf } from "./shards.ts";
import type { Scan, TestClass, TestSources } from "./test_classes.ts";
import { decide, NESTED_CLASSES } from "./test_filter.ts";

/** An empty `-Dtest=` would run everything. */
const NOTHING = "NoTestInThisShard";
/** Linux takes 128 KiB for one argument, with the property's name and a closing zero. */
const MAX_BYTES = 128 * 1024 - "-Dit.test=\0".length;
const USE_EXCLUDES = "Add --excludes, and give Maven that file with -Dsurefire.excludesFile or " +
  "-Dfailsafe.excludesFile.";
/** In a source, the marks of tests that run under the name of another class. */
const RUNS_OTHER_CLASSES = /@(?:[\w.]+\.)?(?:Nested|Suite)\b|\b(?:Suite|Enclosed)(?:\.|::)class\b/;

/**
 * The chosen classes as a value for `-Dtest`.
 *
 * @param all Every class that was considered. A plain name also matches each class whose name ends
 * with it (`ResolvedTest`), so such a name is written as a regular expression.
 */
export function testOption(chosen: readonly TestClass[], all: readonly TestClass[]): string {
  const endings = new Set(
    all.flatMap(({ name }) => [...name.matchAll(/\./g)].map(({ index }) => name.slice(index + 1))),
  );
  const patterns = chosen.map(({ name, methods }) => {
    const suffix = (separator: string, quote = (text: string) => text) =>
      methods ? `#${methods.map(quote).join(separator)}` : "";
    const quote = (text: string) => text.replaceAll("$", "[$]");
    return endings.has(name)
      ? `%regex[${quote(slashed(name))}.class${suffix("|", quote)}]`
      : name + suffix("+");
  });
  const option = [...new Set(patterns)].join() || NOTHING;
  const { length } = new TextEncoder().encode(option);
  if (length <= MAX_BYTES) return option;
  throw new InputError(`the shard takes ${length} bytes, which is too long for one argument`, {
    hint: USE_EXCLUDES,
  });
}

/**
 * The top-level classes to balance. Where there are sources, their names count, even of classes
 * without tests, so that a job that has compiled them agrees with a job that has not.
 */
export function classesToBalance(scans: readonly Scan[]): string[] {
  return scans.flatMap(({ execution, declared, classes }) =>
    declared.length > 0
      ? declared.filter(({ name }) => decide(execution.patterns, `${name}.class`).selected)
        .map(({ name }) => dotted(name))
      : selectedIn(classes)
  ).map(topLevelOf);
}

/** Refuses where lists of classes would not run what a plain build runs, or warns if they run more. */
export function checkTestOption(
  scans: readonly Scan[],
  sources: Pick<TestSources, "files" | "warn">,
): void {
  const selected = new Set(scans.flatMap(({ classes }) => selectedIn(classes)));
  for (const [module, own] of Map.groupBy(scans, ({ execution }) => moduleOf(execution))) {
    const refusal = (problem: string, at?: Location, canCompile = false) =>
      new InputError(`cannot list the tests of ${module} for a shard: ${problem}`, {
        at,
        hint: USE_EXCLUDES + (canCompile ? " Or run `mvn clean test-compile` first." : ""),
      });
    for (const scan of own) {
      const { execution, classes, stale, unknown } = scan;
      const problem = stale ?? unknown ?? hiddenNestedClass(scan, sources);
      if (problem) throw refusal(problem, undefined, true);
      const suites = suiteFilesOf(execution);
      if (suites) throw refusal("a list would replace its suiteXmlFiles", suites.location);
      const outer = losesNestedTests(scan) &&
        (scan.findEnclosing?.() ?? sourceWith(RUNS_OTHER_CLASSES, scan, sources));
      if (outer) {
        throw refusal(
          `before 3.0.0-M7, ${execution.runner} would leave out the tests within ${outer}`,
          execution.plugin?.location,
        );
      }
      const configured = execution.patterns.find(({ from }) => from === "<test>");
      if (configured) {
        const message = `<test> beats the shard's list, so these tests run in every shard`;
        sources.warn({ message, at: configured.at });
      }
      const extra = classes.find((one) => !one.selected && !one.remark && selected.has(one.name));
      if (!extra || configured) continue;
      if (own.some(({ classes }) => selectedIn(classes).includes(extra.name))) {
        throw refusal(`each of its executions would run ${extra.name}, which only some select`);
      }
      sources.warn({
        message:
          `a shard also runs ${extra.name} in ${module}, as another module selects that name`,
      });
    }
  }
}

/** Release 3.6.0 also holds a regular expression against dotted names, and so runs no test at all. */
export function checkRegexIn(option: string, scans: readonly Scan[]): void {
  const broken = option.includes("%regex[") &&
    scans.find(({ execution }) =>
      isBefore(execution, "3.6.1") && !isBefore(execution, "3.6-alpha")
    );
  if (!broken) return;
  const { runner, plugin } = broken.execution;
  throw new InputError(`the shard needs a %regex[…], with which ${runner} 3.6.0 runs no test`, {
    at: plugin?.location,
    hint: `${USE_EXCLUDES} Or use 3.6.1.`,
  });
}

function selectedIn(classes: readonly TestClass[]): string[] {
  return classes.filter(({ selected }) => selected).map(({ name }) => name);
}

/** The JUnit Platform's provider once held each test's own class against `-Dtest`. */
function losesNestedTests({ execution, classpath }: Scan): boolean {
  return isBefore(execution, "3.0.0-M7") && !isBefore(execution, "2.22") &&
    (classpath?.has("junit-platform-engine") ?? true);
}

/** Without the default exclude, a nested class may be a test class, which no source's name shows. */
function hiddenNestedClass(scan: Scan, sources: Pick<TestSources, "files">): string | undefined {
  const { execution: { patterns }, isFromSources } = scan;
  if (!isFromSources || patterns.some(({ text }) => text === NESTED_CLASSES)) return undefined;
  const outer = scan.declared.find(({ name, path }) => {
    const code = new TextDecoder().decode(sources.files.read(path));
    return [...code.matchAll(/\b(?:class|record)\s+(\w+)/g)].some(([, inner]) =>
      !`/${name}`.endsWith(`/${inner}`) && decide(patterns, `${name}$${inner}.class`).selected
    );
  });
  return outer && `the classes nested in ${dotted(outer.name)} have not been compiled`;
}

/** The name of a class whose source has some text. */
function sourceWith(
  mark: RegExp,
  { declared }: Scan,
  { files }: Pick<TestSources, "files">,
): string | undefined {
  const found = declared.find(({ path }) => mark.test(new TextDecoder().decode(files.read(path))));
  return found && dotted(found.name);
}
