import { CheckSession } from "../../checks/check_session.ts";
import { checksLeftToMaven } from "../../checks/left_to_maven.ts";
import { addedByExtensions } from "../../checks/model_extensions.ts";
import type { ModuleContext } from "../../checks/module_context.ts";
import type { RuleResult } from "../../checks/rule_result.ts";
import { allInOrder } from "../../resolve/concurrency.ts";
import { Resolver } from "../../resolve/graph/resolver.ts";
import type { StartedSession } from "../../resolve/session.ts";
import type { ModuleJob, Work } from "../incremental/each_module.ts";
import type { StoredResult } from "../incremental/kept_run.ts";
import type { OpenWorkspace } from "../workspace.ts";
import type { CheckOptions } from "./options.ts";

export type ModuleCheck = (module: ModuleContext) => Promise<RuleResult[]>;

export interface CheckedModule {
  readonly results: readonly RuleResult[];
  readonly addedByExtensions: readonly RuleResult[];
  readonly leftToMaven: readonly string[];
}

/** Its projects lack the modules whose results came from the cache. */
export interface StartedChecks extends StartedSession {
  readonly resolver: Resolver;
}

/** The checks that read no classes. A compilation would make any other's kept result stale. */
export const KEPT_CHECKS = ["enforcer", "ban", "policy", "dep-mgt"];

/** Runs some checks on each module. */
export class CheckJob implements ModuleJob<CheckedModule> {
  started?: StartedChecks;

  constructor(
    readonly workspace: OpenWorkspace,
    readonly options: CheckOptions,
    readonly checks: readonly ModuleCheck[],
  ) {}

  async prepare(
    { session, projects }: StartedSession,
    total: number,
  ): Promise<Work<CheckedModule>> {
    const { workspace: { host, root, files }, options, checks } = this;
    const machine = { ...await host.machine(options), files };
    const resolver = new Resolver(session);
    this.started = { session, projects, resolver };
    const run = new CheckSession({ session, resolver }, root, projects, machine, options.phase);
    const modules = new Map(run.modules.map((module) => [module.project.file, module]));
    let count = 0;
    return async ({ file }) => {
      const module = modules.get(file)!;
      options.onProgress?.(++count, total);
      const results = await allInOrder(checks.map((check) => check(module)))
        .finally(() => module.release());
      return {
        results: results.flat(),
        addedByExtensions: addedByExtensions(module),
        leftToMaven: checksLeftToMaven(module),
      };
    };
  }

  store(module: CheckedModule): StoredResult | undefined {
    if (!module.results.every(canBeKept)) return undefined;
    const results = module.results.map((result) => ({
      ...result,
      violations: result.violations.map(({ fixes = [], ...violation }) => (
        { ...violation, isFixable: fixes.length > 0 }
      )),
    }));
    return { data: { ...module, results } };
  }

  restore({ data }: StoredResult): CheckedModule {
    return data as CheckedModule;
  }
}

/** A violation of the whole build is reported at the first module with its rule, which may change. */
function canBeKept({ check, missing, violations }: RuleResult): boolean {
  return KEPT_CHECKS.includes(check) && !missing &&
    !violations.some(({ isAboutWholeBuild }) => isAboutWholeBuild);
}
