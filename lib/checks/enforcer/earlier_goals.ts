import { allGoalRuns, type GoalRun } from "../../jvm/build_output/goal_runs.ts";
import { placeholderNames } from "../../model/interpolator.ts";
import type { ModelNode } from "../../model/node.ts";
import { foldersAbove } from "../../source/files.ts";
import { follow, portablePath } from "../../source/paths.ts";
import type { ModuleContext } from "../module_context.ts";
import { NotRun } from "../rule_result.ts";
import type { RuleContext } from "./rule.ts";

export type Timed = Pick<RuleContext, "execution">;

/** Goals that run the user's own script, as `artifactId:goal`. */
const RUNS_SCRIPT =
  /^(maven-antrun|maven-scripting|exec-maven|frontend-maven)-plugin:|^(groovy-maven|gmaven|gmavenplus)-plugin:execute$/;
/** Goals that set properties. */
const SETS_PROPERTIES = new RegExp(
  [
    /^(properties|buildnumber|git-commit-id|directory|nisse|yaml-properties)(-maven)?-plugin:(?!write)/,
    /^build-helper-maven-plugin:(?!add-|attach-|remove-)/,
    /^(maven-scripting|groovy-maven|gmaven|gmavenplus)-plugin:(eval|execute)$/,
    /:(?!write).*propert/,
  ].map(({ source }) => source).join("|"),
);
/** Goals that set only the properties whose names match. */
const SETS_SOME: Readonly<Record<string, RegExp>> = {
  "jacoco-maven-plugin:prepare-agent": /argLine$/i,
  "os-maven-plugin:detect": /^os\.detected\./,
};
/** The parameters by which plugins are told where to write. */
const DESTINATION = /^(output|dest|target|generate|flattenedPom|to[A-Z])/;
/** The phase of an execution that names none, for goals that are known to run late. */
const LATE_GOALS = /:(shade|repackage|single|jar|test-jar|jar-no-fork|war|sign|check|report)$/;

/** Whether a phase comes no later than that of the rule's execution. */
export function hasPassed(phase: string, module: ModuleContext, context: Timed): boolean {
  return phasesSoFar(module, context).includes(phase);
}

function phasesSoFar(module: ModuleContext, { execution }: Timed): readonly string[] {
  if (!execution?.isBound) return [];
  const own = module.phaseOf(execution.node) ?? "validate";
  const { lifecycles } = module.environment.release;
  const lifecycle = Object.values(lifecycles).find((one) => one.includes(own)) ?? [];
  // A short build of Maven 4 skips the phases between its last one and `after:all`.
  return lifecycle.slice(0, lifecycle.indexOf(own) + 1).filter((phase) => module.reaches(phase));
}

/** The module's goals that may run before a rule. In one phase, they run in the POM's order. */
function goalsBefore(module: ModuleContext, context: Timed): GoalRun[] {
  const phases = phasesSoFar(module, context);
  const all = allGoalRuns(module);
  const own = all.findIndex((run) => run.configuration === context.execution?.configuration);
  return all.filter(({ name, phase = LATE_GOALS.test(name) ? "package" : "validate" }, i) =>
    !name.startsWith("maven-enforcer-plugin:") && phases.includes(phase) &&
    (phase !== phases.at(-1) || own < 0 || i < own)
  );
}

/** Throws `NotRun` if an earlier goal may set a property. No goal can change what `-D` gives. */
export function requireSettled(name: string, module: ModuleContext, context: Timed): void {
  if (module.environment.userProperties.has(name) || /^(env|java|settings)\./.test(name)) return;
  const isOfModel = name.startsWith("project.") && !module.model.at("properties", name) &&
    module.model.get(name.split(".")[1]!);
  const setter = !isOfModel &&
    goalsBefore(module, context).find((run) =>
      SETS_PROPERTIES.test(run.name) || SETS_SOME[run.name]?.test(name) ||
      run.configuration?.text("exportAntProperties") === "true"
    );
  if (setter) {
    throw new NotRun(`${setter.name} runs first, and may set ${name}. Pass -D${name}=VALUE`);
  }
}

/** As `requireSettled`, for each placeholder that is left in some configuration. */
export function requireSettledIn(node: ModelNode, module: ModuleContext, context: Timed): void {
  if (!node.hasPlaceholder) return;
  placeholderNames(node.value)
    .forEach((name) => requireSettled(name, module, context));
  for (const child of node.children) requireSettledIn(child, module, context);
}

/** The module in whose build folder a file lies, if some of its build comes before the rule. */
export function builderOf(
  path: string,
  module: ModuleContext,
  context: Timed,
): ModuleContext | undefined {
  if (!context.execution?.isBound) return undefined;
  const holders = [path, ...foldersAbove(path)];
  const builder = module.reactor.slice(
    0,
    1 + module.reactor.findIndex(({ id }) => id === module.id),
  )
    .findLast(({ model }) => holders.includes(model.at("build", "directory")!.value!));
  const hasStarted = builder?.id === module.id
    ? hasPassed("process-resources", module, context) || goalsBefore(module, context).length > 0
    : module.phase !== "validate";
  return hasStarted ? builder : undefined;
}

/** What may write or delete a file before the rule runs, if anything. */
function writerOf(path: string, module: ModuleContext, context: Timed): string | undefined {
  if (builderOf(path, module, context)) return "the build";
  const holders = [path, ...foldersAbove(path)];
  const names = ({ name, value, children }: ModelNode): boolean =>
    children.some(names) ||
    (DESTINATION.test(name) && !!value && holders.includes(follow(module.folder, value)));
  return goalsBefore(module, context).find(({ name, configuration }) =>
    RUNS_SCRIPT.test(name) || (configuration && names(configuration)) ||
    (name === "flatten-maven-plugin:flatten" && path.endsWith(".flattened-pom.xml"))
  )?.name;
}

/** Throws `NotRun` if a file is missing that the build may make before the rule runs. */
export function requireBuilt(path: string, module: ModuleContext, context: Timed): void {
  const writer = !module.files.kind(path) && writerOf(path, module, context);
  if (writer) throw new NotRun(`${writer} has not made ${portablePath(module.folder, path)} yet`);
}

/** Throws `NotRun` if the build may yet make a file that is missing, or a script delete one. */
export function requireUntouched(path: string, module: ModuleContext, context: Timed): void {
  const writer = writerOf(path, module, context);
  if (!writer || (module.files.kind(path) && !RUNS_SCRIPT.test(writer))) return;
  throw new NotRun(`${writer} runs first, and may change ${portablePath(module.folder, path)}`);
}
