import { applyBaseline, type BaselineResult } from "../../checks/baseline.ts";
import { CHECKS } from "../../checks/checks.ts";
import { runCustomRule } from "../../checks/custom/run_rule.ts";
import { findingsOf, type FindingWithFixes } from "../../checks/findings.ts";
import { inUsualOrder } from "../../checks/left_to_maven.ts";
import type { ModuleContext } from "../../checks/module_context.ts";
import { notRun, type RuleResult } from "../../checks/rule_result.ts";
import { runCheck, WHOLE_BUILD } from "../../checks/run_check.ts";
import { Resolver } from "../../resolve/graph/resolver.ts";
import { NotFoundError } from "../../resolve/repository/answers.ts";
import { InputError, type Location } from "../../source/input_error.ts";
import { errorsIn } from "../../source/input_errors.ts";
import { Source } from "../../source/source.ts";
import { resultOfEachModule, resultsOf } from "../incremental/each_module.ts";
import type { OpenWorkspace } from "../workspace.ts";
import type { CheckPlan } from "./inputs.ts";
import { type CheckedModule, CheckJob, type ModuleCheck, type StartedChecks } from "./job.ts";

interface CheckedModules extends StartedChecks {
  readonly results: readonly RuleResult[];
  readonly leftToMaven: string[];
}

/** What the checks found in one state of the files. */
export interface CheckRun extends CheckedModules {
  readonly workspace: OpenWorkspace;
  readonly plan: CheckPlan;
  readonly found: readonly FindingWithFixes[];
  readonly baselined: BaselineResult;
  readonly missing: readonly InputError[];
}

export async function runChecks(opened: OpenWorkspace, plan: CheckPlan): Promise<CheckRun> {
  const { withoutPom } = plan.inputs.bytecode;
  const workspace = withoutPom ? withoutProject(opened) : opened;
  const checked = await checkModules(workspace, plan);
  const { results } = checked;
  const found = findingsOf(results, lineReader(workspace));
  const baselined = applyBaseline(found, plan.baseline?.entries ?? [], results);
  // Each module that runs into a problem makes an error of its own.
  const errors = results.flatMap(({ missing = [] }) => missing);
  const missing = [...new Map(errors.map((error) => [error.message, error])).values()];
  return { workspace, plan, ...checked, found, baselined, missing };
}

async function checkModules(workspace: OpenWorkspace, plan: CheckPlan): Promise<CheckedModules> {
  const { options, inputs } = plan;
  const job = new CheckJob(workspace, options, await loadChecks(plan));
  let modules: CheckedModule[];
  try {
    modules = await (inputs.bytecode.withoutPom
      ? resultsOf(await workspace.session.start([workspace.root]), job)
      : resultOfEachModule(workspace, job));
  } catch (error) {
    return withoutModels(workspace, error);
  }
  const results = [
    ...modules.flatMap((module) => module.results),
    ...modules.flatMap((module) => module.addedByExtensions),
  ];

  const idle = options.checks?.find((name) => !results.some(({ check }) => check === name));
  if (idle !== undefined) {
    const limit = options.phase === undefined ? "" : ` up to the phase ${options.phase}`;
    throw new InputError(`check ${idle} has nothing to run${limit}`, {
      hint: CHECKS.get(idle)?.setUp,
    });
  }
  const leftToMaven = inUsualOrder(modules.flatMap((module) => module.leftToMaven));
  return { ...job.started ?? withoutProjects(workspace), results, leftToMaven };
}

/** Without a parent or a BOM nobody knows the rules. CI still gets a report that says so. */
function withoutModels(workspace: OpenWorkspace, error: unknown): CheckedModules {
  if (!(error instanceof InputError && errorsIn(error)[0] instanceof NotFoundError)) throw error;
  const module = workspace.session.tree().root.id;
  const result = notRun({ ...WHOLE_BUILD, module }, error);
  return { ...withoutProjects(workspace), results: [result], leftToMaven: [] };
}

function withoutProjects({ session }: OpenWorkspace): StartedChecks {
  return { session, projects: [], resolver: new Resolver(session) };
}

/** Loads the code of only those checks that are to run. */
async function loadChecks(
  { checks, inputs, options }: CheckPlan,
): Promise<ModuleCheck[]> {
  const builtIn = await Promise.all(
    [...CHECKS].filter(([name]) => checks.has(name)).map(async ([name, { load }]) => {
      const check = (await load()).default;
      const own = { ...inputs, named: checks.get(name) === true };
      return (module: ModuleContext) => runCheck(name, (one) => check(one, own), module);
    }),
  );
  const custom = (options.customRules ?? [])
    .map((rule) => (module: ModuleContext) =>
      runCheck("custom", async (one) => [await runCustomRule(rule, one)], module)
    );
  return [...builtIn, ...custom];
}

/** Classes that are named by their paths belong to no module, so no POM's configuration applies. */
function withoutProject(workspace: OpenWorkspace): OpenWorkspace {
  return workspace.hasProject ? workspace.host.reopen({ withoutProject: true }) : workspace;
}

/** Gives the text of a line, for a finding's excerpt. */
function lineReader({ session, files }: OpenWorkspace): (at: Location) => string | undefined {
  const poms = new Map(session.tree().poms.map((pom) => [pom.path, pom.document.source]));
  const lines = new Map<string, string[]>();
  const read = (file: string) => {
    const bytes = poms.has(file) || files.kind(file) !== "file" ? undefined : files.read(file);
    return (bytes ? new Source(file, bytes) : poms.get(file))?.text.split(/\r\n|\n|\r/) ?? [];
  };
  return ({ file, line }) =>
    line ? lines.getOrInsertComputed(file, read)[line - 1]?.trim() : undefined;
}
