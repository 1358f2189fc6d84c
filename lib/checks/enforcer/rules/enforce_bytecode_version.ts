import { RELEASE_OFFSET } from "../../../jvm/class_file/class_file.ts";
import { strictPattern } from "../../../match/strict_pattern.ts";
import { branch, type ModelNode } from "../../../model/node.ts";
import {
  asWritten,
  flag,
  items,
  located,
  number,
  optionalNumber,
  type ParameterValues,
  texts,
} from "../../../model/parameter_readers.ts";
import { type GraphNode, versionOf, winnersIn } from "../../../resolve/graph/graph.ts";
import { InputError, type Location } from "../../../source/input_error.ts";
import type { ModuleContext } from "../../module_context.ts";
import { EXTRA_ENFORCER_RULES, LibraryRelease } from "../library_release.ts";
import { matchableOf, matchingExclude, type Patterns, patterns } from "../patterns.ts";
import { rule, type RuleContext } from "../rule.ts";
import { selectedDependencies, SELECTION_PARAMETERS } from "../selected_dependencies.ts";

/** The major version of Java 9, which brought `module-info`. */
const MODULES = 53;

/** The newest Java that extra-enforcer-rules knows before each of these releases. */
const NEWEST_JAVA_BEFORE = [
  ["1.3", 12],
  ["1.4", 16],
  ["1.6.0", 17],
  ["1.7.0", 20],
  ["1.8.0", 21],
  ["1.9.0", 23],
  ["1.10.0", 24],
  ["1.11.0", 25],
  ["1.12.0", 26],
] as const;

const PARAMETERS = {
  maxJdkVersion: located,
  maxJavaMajorVersionNumber: optionalNumber,
  maxJavaMinorVersionNumber: number(0),
  // The two implementations read these patterns differently.
  excludes: asWritten,
  includes: asWritten,
  ignoreClasses: texts([]),
  ...SELECTION_PARAMETERS,
  strict: flag(false),
  processOncePerSession: flag(true),
};
type Settings = ParameterValues<typeof PARAMETERS>;

export default rule({
  help: {
    what: "No dependency may hold classes for a newer Java than the limit. The rule is built in " +
      "from enforcer 3.6.3 on, and extra-enforcer-rules has one of the same name. The two read " +
      "`includes`, `excludes` and the scopes differently, and pomtools follows the one that Maven runs.",
    why: "Such a class compiles and passes the tests on a new JDK, and then fails to load on the " +
      "Java that the project supports.",
    configuration: `<enforceBytecodeVersion>
  <maxJdkVersion>8</maxJdkVersion>
</enforceBytecodeVersion>`,
    finding: "org.example:json:1.5 holds org/example/Json.class for Java 17, above Java 8",
  },
  parameters: PARAMETERS,
  async check(settings, module, context) {
    const extra = extraRulesIfChosen(module, context);
    extra?.refuseParameters({ strict: "1.6.0", scopes: "1.8.0", processOncePerSession: null });
    const { strict, maxJdkVersion, ignoreClasses, searchTransitive } = settings;
    const major = majorOf(settings, extra, context.at);
    const ignoresModules = !strict && maxJdkVersion && major < MODULES;
    const limit = {
      major,
      minor: settings.maxJavaMinorVersionNumber,
      ignoredClasses: ignoresModules ? [...ignoreClasses, "module-info"] : ignoreClasses,
      strict,
    };
    const nodes = extra
      ? await checkedByExtraRules(settings, module, extra)
      : await checkedByBuiltIn(settings, module, context);
    const { violationsOfLimit } = await import("../bytecode_limit.ts");
    const violations = await violationsOfLimit(limit, nodes, module);
    // With direct dependencies only, the rule resolves no jar itself before 1.8.0, and passes whatever
    // they hold. The built-in rule gets the jars only in a build that compiles.
    const readsNoJar = !searchTransitive &&
      (extra?.isBefore("1.8.0") ?? !module.reaches("compile"));
    return readsNoJar ? violations.map((one) => ({ ...one, severity: "warning" })) : violations;
  },
});

/**
 * Where both are there, extra-enforcer-rules wins from 1.7.0 on, although enforcer 3.7.0 gives its
 * own rule a priority. Older releases have no components, and so lose to the built-in rule.
 */
function extraRulesIfChosen(module: ModuleContext, context: RuleContext) {
  if (context.dependencyVersion(EXTRA_ENFORCER_RULES) === undefined) return undefined;
  const extra = new LibraryRelease(EXTRA_ENFORCER_RULES, module, context);
  return context.isBefore("3.6.3") || !extra.isBefore("1.7.0") ? extra : undefined;
}

/** Only what `includes` matches is checked, and `excludes` wins over that. */
async function checkedByExtraRules(
  settings: Settings,
  module: ModuleContext,
  extra: LibraryRelease,
) {
  const { includes, excludes } = settings;
  const matches = (list: ModelNode | undefined, node: GraphNode) =>
    items(list).some(({ value, location }) =>
      strictPattern(value, location)({ ...matchableOf(node), version: versionOf(node) })
    );
  return (await selectedDependencies(settings, module, extra))
    .filter((node) => (!includes || matches(includes, node)) && !matches(excludes, node));
}

/** What `excludes` matches is not checked, unless `includes` matches it too. */
async function checkedByBuiltIn(settings: Settings, module: ModuleContext, context: RuleContext) {
  const { ignoredScopes, ignoreOptionals: optional, searchTransitive, scopes } = settings;
  const lists = { excludes: untrimmed(settings.excludes), includes: untrimmed(settings.includes) };
  // Given either list, 3.6.3 checks just the dependencies that it should leave out.
  const isInverted = !context.isBefore("3.6.3") && context.isBefore("3.7.0") &&
    Boolean(settings.excludes ?? settings.includes);
  const graph = await module.graph(searchTransitive ? { scopes: ignoredScopes, optional } : {});
  return (searchTransitive ? winnersIn(graph) : graph.children).filter((node) =>
    (scopes?.includes(node.scope) ?? true) &&
    Boolean(matchingExclude(lists, matchableOf(node))) === isInverted
  );
}

/** Unlike the enforcer's other rules, this one does not tidy its patterns. */
function untrimmed(list: ModelNode | undefined): Patterns {
  const all = items(list);
  const open = all.find(({ value }) => value.endsWith(":"));
  if (open) {
    throw new InputError(`the pattern "${open.value}" has an empty part`, { at: open.location });
  }
  return patterns(branch("patterns", all.filter(({ value }) => !/\s:|:\s/.test(value))));
}

function majorOf(settings: Settings, extra: LibraryRelease | undefined, at: Location): number {
  const { maxJdkVersion: given, maxJavaMajorVersionNumber: major } = settings;
  if (!given && major !== undefined) return major;
  if (!given || major !== undefined) {
    throw new InputError("this rule needs either <maxJdkVersion> or <maxJavaMajorVersionNumber>", {
      at,
    });
  }
  const [, prefix, digits] = /^(1\.)?([1-9]\d*)$/.exec(given.value) ?? [];
  const java = Number(digits);
  if (!(prefix ? java <= (extra ? 17 : 9) : java >= 6)) {
    throw new InputError(`"${given.value}" is not a Java release, such as 8 or 21`, {
      at: given.location,
    });
  }
  const newest = NEWEST_JAVA_BEFORE.find(([release]) => extra?.isBefore(release))?.[1] ?? java;
  if (java <= newest) return java + RELEASE_OFFSET;
  throw new InputError(`${extra?.name} knows no Java after ${newest}`, {
    at: given.location,
    hint: "Use a later release of it, or <maxJavaMajorVersionNumber>.",
  });
}
