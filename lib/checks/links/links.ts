import { ClassPath } from "../../jvm/class_path.ts";
import { ERRORS } from "../../jvm/linking/faults.ts";
import { keptBrokenLinks } from "../../jvm/linking/kept_walk.ts";
import { Linker } from "../../jvm/linking/linker.ts";
import type { Break } from "../../jvm/linking/walk.ts";
import { artifactKey } from "../../model/merge/keys.ts";
import { isOn } from "../../model/plugin_parameters.ts";
import { InputError } from "../../source/input_error.ts";
import { Compiled, mayHaveClasses } from "../bytecode/compiled.ts";
import { executionsOrDefault, otherGoals } from "../bytecode/executions.ts";
import { mayBeOfJdk, olderJdk, releaseOf } from "../bytecode/older_jdk.ts";
import { type KnownParameters, pluginReleaseOf } from "../bytecode/plugin_release.ts";
import type { BytecodeOptions } from "../bytecode/options.ts";
import type { Check } from "../checks.ts";
import type { Execution } from "../executions.ts";
import { optionalTexts } from "../../model/parameter_readers.ts";
import { artifactOfNode } from "../dependency_trails.ts";
import type { RuleHelps } from "../rule_help.ts";
import {
  type RuleExecution,
  type RuleResult,
  runRule,
  skipped,
  type Violation,
} from "../rule_result.ts";
import { knownIn, reportLines } from "./expediter_report.ts";
import { breakFilter } from "./filters.ts";
import { LinkAdviser } from "./mediation.ts";
import { OptionalUses } from "./optional_uses.ts";
import { FAULT_HELP, OPTIONAL_USE, violationOf } from "./violations.ts";

const PLUGIN = "com.spotify:missinglink-maven-plugin";
const PARAMETERS: KnownParameters = {
  names: [
    "skip",
    "failOnConflicts",
    "verbose",
    "includeCategories",
    "includeScopes",
    "excludeDependencies",
    "bootClasspath",
    "ignoreSourcePackages",
    "targetSourcePackages",
    "ignoreDestinationPackages",
    "targetDestinationPackages",
    "filterOnOmittedSet",
  ],
  since: {
    includeScopes: "0.2.0",
    targetSourcePackages: "0.2.6",
    targetDestinationPackages: "0.2.6",
  },
  until: { filterOnOmittedSet: "0.2.0" },
};

export const HELP: RuleHelps = {
  linkage: {
    what: "Whatever the module's classes can reach links at run time. Each finding has the rule " +
      "of the way in which its link fails, such as `missing-method`.",
    why: "The compiler checks only your own code, and only against the compile classpath. A " +
      "library that gets another version of its dependency fails when the call is made.",
    configuration: `<plugin>
  <groupId>com.spotify</groupId>
  <artifactId>missinglink-maven-plugin</artifactId>
  <version>0.2.11</version>
  <executions><execution><goals><goal>check</goal></goals></execution></executions>
  <configuration>
    <failOnConflicts>true</failOnConflicts>
  </configuration>
</plugin>`,
  },
  ...FAULT_HELP,
};

/** Whatever the module's classes can reach must link at run time. */
const links: Check = async (module, { named, bytecode }) => {
  if (!mayHaveClasses(module)) return [];
  const compiled = new Compiled(module, bytecode.withoutPom);
  const runs = executionsOrDefault(module, PLUGIN, "check", named)
    .map((execution) => run(compiled, bytecode, execution));
  return [...await Promise.all(runs), ...otherGoals(module, "links", PLUGIN, ["check"])];
};

export default links;

async function run(
  compiled: Compiled,
  options: BytecodeOptions,
  execution?: Execution,
): Promise<RuleResult> {
  const { module } = compiled;
  const { parameter } = pluginReleaseOf(module, execution, PARAMETERS);
  const fails = !execution || isOn(parameter("failOnConflicts", "failOnConflicts"));
  const ruleExecution: RuleExecution = {
    check: "links",
    rule: "linkage",
    module: module.id,
    severity: fails ? "error" : "warning",
    at: module.locationOfExecution(execution),
  };
  if (isOn(parameter("skip", "missinglink.skip"))) return skipped(ruleExecution);
  if (options.withoutPom?.classes.length === 0 && !options.allRoots) {
    throw new InputError("check links needs classes to start from", {
      hint: "Pass --classes PATH, or --roots all.",
    });
  }
  const scopes = optionalTexts(parameter("includeScopes", "missinglink.includeScopes"));
  const excluded = parameter("excludeDependencies")?.children.map(artifactKey) ?? [];
  const isWanted = breakFilter(parameter);
  const isKnown = knownIn(options.knownIssues);

  let breaks: Break[] = [];
  const result = await runRule(ruleExecution, async () => {
    const own = compiled.own("main");
    const release = releaseOf(
      own.flatMap(({ root }) => root.classNames(8).map((name) => root.classAt(`${name}.class`)!)),
    );
    const jdk = compiled.jdkFor(release);
    if (own.length === 0 && !options.allRoots) return [];
    const libraries = await compiled.libraries(({ scope }) =>
      scope !== "test" && (scopes?.includes(scope) ?? true)
    );
    const elements = [...own, ...libraries];
    const classPath = new ClassPath(elements.map(({ root }) => root), jdk.release, jdk);
    const roots = (options.allRoots ? elements : own).flatMap(({ root }) =>
      root.classNames(jdk.release).flatMap((name) => {
        const found = classPath.find(name);
        return found?.root === root ? found.file : [];
      })
    );
    const ownRoots = new Set(own.map(({ root }) => root));
    // A project that is compiled for a newer Java than this JDK will also run on a newer JDK.
    const linker = new Linker(classPath, Math.max(release, jdk.release));
    const byRoot = new Map(elements.toReversed().map((element) => [element.root, element]));
    const callerOf = ({ site }: Break) => byRoot.get(classPath.find(site.file.name)!.root!)!;
    const found = keptBrokenLinks(roots, linker);
    breaks = found.filter((one) => {
      const { node } = callerOf(one);
      return isWanted(one) && !(node && excluded.includes(artifactOfNode(node)));
    });
    const adviser = new LinkAdviser(compiled, elements, linker, (other) => {
      const present = new Set(found.map(causeOf));
      const starts = roots.flatMap(({ name }) => other.classPath.find(name)?.file ?? []);
      // A missing class may only be a dependency that the other version would bring along.
      return keptBrokenLinks(starts, other).filter((one) =>
        isWanted(one) && !present.has(causeOf(one)) && classPath.find(one.fault.target)
      );
    });
    // What a JDK lacks that is older than the classes may well be in the JDK that they run on.
    const isInDoubt = ({ fault }: Break) => jdk.release < release && mayBeOfJdk(fault.target);
    const reported = breaks.filter((one) => !isKnown(one));
    const causes = Map.groupBy(reported.filter((one) => !isInDoubt(one)), causeOf);
    const optionalUses = execution ? undefined : new OptionalUses(compiled, elements);
    const violations: Violation[] = [];
    for (const [, same] of [...causes].sort(([a], [b]) => a < b ? -1 : 1)) {
      const required: Break[] = [];
      for (const one of same) {
        if (!await optionalUses?.includes(one, callerOf(one))) required.push(one);
      }
      const first = required.find((one) => ownRoots.has(callerOf(one).root)) ?? required[0] ??
        same[0]!;
      const isOwn = ownRoots.has(callerOf(first).root);
      const violation = violationOf(first, same, callerOf, isOwn, compiled);
      const conflict = await adviser.for(first, callerOf(first));
      // A provided library runs with its container's versions, not with those that Maven chose.
      if (required.length === 0 && (!conflict || callerOf(first).node?.scope === "provided")) {
        violations.push({ ...violation, ...OPTIONAL_USE });
        continue;
      }
      const { at, ...remedy } = await adviser.forTestScope(first) ?? conflict ?? {};
      violations.push({ ...violation, ...remedy, ...at && { at, cause: undefined } });
    }
    if (reported.some(isInDoubt)) throw olderJdk(jdk, release, violations);
    return violations;
  }, Object.keys(ERRORS));
  const path = result.status === "ran" ? options.issuesPath : undefined;
  return { ...result, output: path ? { path, lines: reportLines(module.id, breaks) } : undefined };
}

/** A missing class is one cause, whether it is extended or used. */
function causeOf({ fault: { kind, target, member, problem } }: Break): string {
  return [
    target,
    member?.name,
    member?.descriptor,
    kind === "missing-supertype" ? "missing-class" : kind,
    problem,
  ].join(" ");
}
