import { artifactKey } from "../model/merge/keys.ts";
import { extensionsOf } from "../model/stages/detect_os.ts";
import type { ModuleContext } from "./module_context.ts";
import { NotRun, notRun, type RuleResult } from "./rule_result.ts";
import { WHOLE_BUILD } from "./run_check.ts";

/** Extensions that add to a model from other files, such as rules and dependencies. */
const MODEL_SOURCES = /:(tiles-maven-plugin|polyglot-\w+)$/;

/** What such an extension adds to a module is not checked, so `--strict` must not pass. */
export function addedByExtensions(module: ModuleContext): RuleResult[] {
  return [...module.coreExtensions, ...extensionsOf(module.model)]
    .filter((extension) => MODEL_SOURCES.test(artifactKey(extension)))
    .map((extension) =>
      notRun(
        { ...WHOLE_BUILD, module: module.id, at: module.locationOf(extension) },
        new NotRun(
          `only Maven sees the rules and dependencies that ${artifactKey(extension)} adds`,
        ),
      )
    );
}
