import type { ModelNode } from "../../model/node.ts";
import { InputError, type Location } from "../../source/input_error.ts";
import type { Execution } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";
import {
  choice,
  type ParameterValues,
  type Readers,
  readParameters,
  text,
} from "../../model/parameter_readers.ts";
import type { RuleHelp } from "../rule_help.ts";
import type { Violations } from "../rule_result.ts";

/** Where and how a rule is configured. */
export interface RuleContext {
  /** The rule's element, for a rule to which the order or the spelling of its parameters matters. */
  readonly node: ModelNode;
  /** Absent for a rules file from the command line. */
  readonly execution?: Execution;
  /** The rule's element, or else the nearest line that the user can edit. */
  readonly at: Location;
  /** Whether the rule runs after `validate`, when the build may have made files. */
  readonly isLate: boolean;
  /**
   * Whether the plugin is older than a release. Releases differ in which dependencies a rule sees.
   */
  isBefore(release: string): boolean;
  /** The version of a dependency of the plugin, given as `groupId:artifactId`, if it has that. */
  dependencyVersion(artifact: string): string | undefined;
}

export interface EnforcerRule {
  readonly help: RuleHelp;
  readonly parameters: readonly string[];
  /** Whether the rule's result is the same in every module, so that it is reported once. */
  isGlobal(context: RuleContext): boolean;
  configure(node: ModelNode): {
    readonly level?: "ERROR" | "WARN";
    readonly message?: string;
    check(module: ModuleContext, context: RuleContext): Violations;
  };
}

/** A bad parameter that the real rule reports as its own failure, and so only warns of at WARN. */
export class ParameterFailure extends InputError {}

/** The parameters that every rule has. */
export const COMMON = { level: choice("ERROR", "WARN"), message: text, ruleName: text };

/** Ties a rule's check to the types of its parameters. */
export function rule<R extends Readers>(definition: {
  readonly help: RuleHelp;
  readonly parameters: R;
  readonly isGlobal?: true | ((context: RuleContext) => boolean);
  check(settings: ParameterValues<R>, module: ModuleContext, context: RuleContext): Violations;
}): EnforcerRule {
  return {
    help: definition.help,
    parameters: Object.keys(definition.parameters),
    isGlobal: (context) => definition.isGlobal === true || Boolean(definition.isGlobal?.(context)),
    configure(node) {
      const settings = readParameters(node, { ...definition.parameters, ...COMMON });
      return {
        ...readParameters(node.only(...Object.keys(COMMON)), COMMON),
        check: (module, context) =>
          definition.check(settings as ParameterValues<R>, module, context),
      };
    },
  };
}
