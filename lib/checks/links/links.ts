import { sourcePathOf } from "../../jvm/class_file/attributes.ts";
import { RELEASE_OFFSET } from "../../jvm/class_file/class_file.ts";
import { Code } from "../../jvm/class_file/code.ts";
import { ClassPath } from "../../jvm/class_path.ts";
import { ERRORS } from "../../jvm/linking/faults.ts";
import { Linker } from "../../jvm/linking/linker.ts";
import { type Break, brokenLinks, type CallSite } from "../../jvm/linking/walk.ts";
import { dotted, memberName, packageOf, typedMemberName } from "../../jvm/names.ts";
import { artifactKey } from "../../model/merge/keys.ts";
import { isOn } from "../../model/plugin_parameters.ts";
import { InputError } from "../../source/input_error.ts";
import { type ClasspathElement, Compiled } from "../bytecode/compiled.ts";
import { executionsOrDefault } from "../bytecode/executions.ts";
import type { BytecodeOptions } from "../bytecode/options.ts";
import type { Check } from "../checks.ts";
import type { Execution } from "../executions.ts";
import { optionalTexts, warnOfUnknown } from "../../model/parameter_readers.ts";
import { artifactOfNode, dependencyTrailOf } from "../dependency_trails.ts";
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

const PLUGIN = "com.spotify:missinglink-maven-plugin";
const PARAMETERS = [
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
];

/** Whatever the module's classes can reach must link at run time. */
const links: Check = (module, { named, bytecode }) => {
  if (module.model.text("packaging") === "pom") return Promise.resolve([]);
  const compiled = new Compiled(module, bytecode.withoutPom);
  return Promise.all(
    executionsOrDefault(module, PLUGIN, "check", named).map((one) => run(compiled, bytecode, one)),
  );
};

export default links;

async function run(
  compiled: Compiled,
  options: BytecodeOptions,
  execution?: Execution,
): Promise<RuleResult> {
  const { module } = compiled;
  warnOfUnknown(execution?.configuration, PARAMETERS, module.warn);
  const parameter = module.parameters(execution?.configuration);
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
    const { jdk } = compiled;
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
    const newest = roots.filter(({ name }) => ownRoots.has(classPath.find(name)!.root!))
      .reduce((most, { major }) => Math.max(most, major - RELEASE_OFFSET), jdk.release);
    const linker = new Linker(classPath, newest);
    const byRoot = new Map(elements.toReversed().map((element) => [element.root, element]));
    const callerOf = ({ site }: Break) => byRoot.get(classPath.find(site.file.name)!.root!)!;
    const found = brokenLinks(roots, linker);
    breaks = found.filter((one) => {
      const { node } = callerOf(one);
      return isWanted(one) && !(node && excluded.includes(artifactOfNode(node)));
    });
    const adviser = new LinkAdviser(compiled, elements, linker, (other) => {
      const present = new Set(found.map(causeOf));
      const starts = roots.flatMap(({ name }) => other.classPath.find(name)?.file ?? []);
      // A missing class may only be a dependency that the other version would bring along.
      return brokenLinks(starts, other).filter((one) =>
        isWanted(one) && !present.has(causeOf(one)) && classPath.find(one.fault.target)
      );
    });
    const causes = Map.groupBy(breaks.filter((one) => !isKnown(one)), causeOf);
    const violations: Violation[] = [];
    for (const [, same] of [...causes].sort(([a], [b]) => a < b ? -1 : 1)) {
      const first = same.find((one) => ownRoots.has(callerOf(one).root)) ?? same[0]!;
      const isOwn = ownRoots.has(callerOf(first).root);
      const violation = violationOf(first, same, callerOf, isOwn, compiled);
      const { at, ...remedy } = await adviser.for(first, callerOf(first)) ?? {};
      violations.push({ ...violation, ...remedy, ...at && { at, cause: undefined } });
    }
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

function lineOf({ file, method, position }: CallSite): number | undefined {
  return method && Code.of(file, method)?.lineAt(position ?? 0);
}

function describe(site: CallSite): string {
  const source = [sourcePathOf(site.file)?.replace(/.*\//, ""), lineOf(site)].filter(Boolean).join(
    ":",
  );
  return `${dotted(site.file.name)}${site.method ? `#${site.method.name}` : ""}${
    source && ` (${source})`
  }`;
}

function violationOf(
  first: Break,
  same: readonly Break[],
  callerOf: (one: Break) => ClasspathElement,
  isOwn: boolean,
  compiled: Compiled,
): Violation {
  const { fault: { kind, target, member, problem }, site } = first;
  const caller = callerOf(first);
  const where = (one: Break) => `${describe(one.site)} in ${callerOf(one).label}`;
  const isMissing = kind === "missing-class" || kind === "missing-supertype";
  return {
    rule: same.some(({ fault }) => fault.kind === "missing-supertype") ? "missing-supertype" : kind,
    subject: member ? memberName(member) : dotted(target),
    message: `${member ? typedMemberName(member) : dotted(target)} ${problem}, for ${where(first)}`,
    at: isOwn || compiled.withoutPom
      ? compiled.locationIn(site.file, lineOf(site))
      : compiled.locationOf(caller),
    // One absent library shows as many classes, whose packages mostly start alike.
    cause: isMissing && !isOwn
      ? `${caller.label} needs ${dotted(packageOf(target)).split(".", 2).join(".")}`
      : undefined,
    className: dotted(site.file.name),
    uses: [...new Set([first, ...same].map(where))],
    paths: caller.node && [dependencyTrailOf(compiled.module, caller.node)],
    advice: isMissing
      ? "Add the dependency that has it. If that code never runs, put the finding in a baseline."
      : `Use versions that fit each other${isOwn ? ", or compile again" : ""}.`,
  };
}
