import { join } from "node:path";
import { coordinatesOf } from "../../model/coordinates.ts";
import { inScope } from "../../resolve/graph/dependency.ts";
import { InputError } from "../../source/input_error.ts";
import { follow } from "../../source/paths.ts";
import { labelListOf } from "../bytecode/collisions.ts";
import { type ClasspathElement, Compiled } from "../bytecode/compiled.ts";
import { executionsOrDefault } from "../bytecode/executions.ts";
import type { Check } from "../checks.ts";
import type { Execution } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";
import { dependencyTrailOf } from "../dependency_trails.ts";
import { type RuleResult, runRule, skipped, type Violation } from "../rule_result.ts";
import { type Conflict, conflictsIn } from "./conflicts.ts";
import { type Outcome, resultFileLines } from "./result_file.ts";
import { asPluginSees, type DuplicateSettings, fits, readDuplicateSettings } from "./settings.ts";

const PLUGIN = "org.basepom.maven:duplicate-finder-maven-plugin";
const CLASSPATHS = {
  compile: "checkCompileClasspath",
  runtime: "checkRuntimeClasspath",
  test: "checkTestClasspath",
} as const;

/** No class or resource may stand twice on a classpath. */
const duplicates: Check = async (module, { named, bytecode }) => {
  const compiled = new Compiled(module, bytecode.withoutPom, true);
  const executions = executionsOrDefault(module, PLUGIN, "check", named);
  return (await Promise.all(executions.map((execution) => run(compiled, execution)))).flat();
};

export default duplicates;

async function run(compiled: Compiled, execution?: Execution): Promise<RuleResult[]> {
  const { module, withoutPom } = compiled;
  // With no POM to say otherwise, a check that never fails would be of little use.
  const flags = withoutPom &&
      !module.parameters(undefined)(
        "",
        "duplicate-finder.failBuildInCaseOfDifferentContentConflict",
      )
    ? { failBuildInCaseOfDifferentContentConflict: true }
    : {};
  const settings = readDuplicateSettings(
    execution?.configuration,
    module.parameters(execution?.configuration, flags),
    module.warn,
  );
  const { switches } = settings;
  const project = asPluginSees({
    ...coordinatesOf(module.model),
    type: module.model.text("packaging"),
  });
  if (project.type === "pom" && !switches.includePomProjects) return [];

  const outcomes: Outcome[] = [];
  const results: RuleResult[] = [];
  const reported = new Set<string>();
  for (const [name, option] of Object.entries(CLASSPATHS).slice(0, withoutPom ? 1 : undefined)) {
    if (!switches[option]) continue;
    const rule = withoutPom ? "classpath" : name;
    const ruleExecution = {
      check: "duplicates",
      rule,
      module: module.id,
      severity: "warning",
      at: module.locationOfExecution(execution),
    } as const;
    results.push(
      switches.skip
        ? skipped(ruleExecution)
        : await runRule(ruleExecution, () =>
          compiled.partly(async (built) => {
            const phase = execution?.node.text("phase");
            const own = [
              ...built.own("main", phase),
              ...name === "test" ? built.own("test", phase) : [],
            ];
            const elements = [
              ...own,
              ...await built.libraries(
                (node) =>
                  inScope(node.scope, name) &&
                  !settings.ignoredDependencies.some((one) =>
                    fits(one, asPluginSees(node.dependency))
                  ),
                switches.preferLocal,
              ),
            ];
            const alike = outcomes.find((earlier) =>
              labelsOf(earlier.elements) === labelsOf(elements)
            );
            const conflicts = alike?.conflicts ?? conflictsIn(elements, settings, project);
            outcomes.push({ name, elements, conflicts });
            // A conflict is reported once, for the first classpath that has it.
            const violations: Violation[] = [];
            for (const conflict of conflicts.filter(({ isShown }) => isShown)) {
              const key = `${conflict.name} ${labelsOf(conflict.holders)}`;
              if (!reported.has(key)) violations.push(violationOf(conflict, compiled));
              reported.add(key);
            }
            return violations;
          })),
    );
  }
  const isWanted = switches.useResultFile && (execution || settings.resultFile);
  if (!isWanted || outcomes.length === 0 || results.some(({ status }) => status !== "ran")) {
    return results;
  }
  const path = resultPath(module, settings);
  return results.with(0, {
    ...results[0]!,
    output: { path, lines: resultFileLines(path, project, settings, outcomes) },
  });
}

function labelsOf(elements: readonly ClasspathElement[]): string {
  return elements.map(({ root }) => root.archive.path).join("\n");
}

function violationOf(
  { kind, name, holders, isEqual, fails }: Conflict,
  compiled: Compiled,
): Violation {
  const { module } = compiled;
  const message = `${labelListOf(holders)} hold ${
    isEqual ? "equal" : "different"
  } ${kind} of the same name`;
  return {
    subject: name,
    message,
    cause: message,
    severity: fails ? "error" : "warning",
    at: compiled.locationOf(holders.at(-1)!),
    paths: holders.flatMap(({ node }) => node ? [dependencyTrailOf(module, node)] : []),
    advice: compiled.withoutPom
      ? "Keep only one of them."
      : "Exclude one of them, or add an <exception>.",
  };
}

function resultPath({ folder, model }: ModuleContext, { resultFile }: DuplicateSettings): string {
  if (!resultFile) {
    return join(model.at("build", "directory")!.value!, "duplicate-finder-result.xml");
  }
  if (resultFile.value.endsWith(".xml")) return follow(folder, resultFile.value);
  throw new InputError(`the result file ${resultFile.value} is not an XML file`, {
    at: resultFile.location,
    hint: "Give it the ending .xml.",
  });
}
