import type { ModelNode } from "../../model/node.ts";
import { InputError } from "../../source/input_error.ts";
import { satisfies } from "./patterns.ts";
import { ParameterFailure } from "./rule.ts";

/** As `satisfies`, for the rules to which a bad range is a failure (`AbstractVersionEnforcer`). */
export function isRequiredVersion(required: string, actual: string, node: ModelNode): boolean {
  try {
    return satisfies(required, actual, node.location);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new ParameterFailure(error.problem, { at: error.location, hint: error.hint });
  }
}
