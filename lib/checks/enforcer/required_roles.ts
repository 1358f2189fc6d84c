import { text } from "../../model/parameter_readers.ts";
import type { RuleHelp } from "../rule_help.ts";
import { EXTRA_ENFORCER_RULES, LibraryRelease } from "./library_release.ts";
import { type EnforcerRule, rule } from "./rule.ts";

/** The rule of extra-enforcer-rules on the roles of a project's developers or contributors. */
export function rolesRule(kind: "developer" | "contributor", help: RuleHelp): EnforcerRule {
  return rule({
    help,
    parameters: { requiredRoles: text, validRoles: text },
    check(settings, module, context) {
      new LibraryRelease(EXTRA_ENFORCER_RULES, module, context).refuseParameters({ message: null });
      const required = rolesIn(settings.requiredRoles ?? "");
      const valid = rolesIn(settings.validRoles ?? "*");
      const roles = module.model.list(`${kind}s`).flatMap((person) => person.list("roles"));
      const lacking = required.filter((role) => !roles.some(({ value = "" }) => value === role));
      const invalid = valid.includes("*")
        ? []
        : roles.filter(({ value = "" }) => !valid.includes(value) && !required.includes(value));
      return [
        ...lacking.map((role) => ({
          subject: role,
          message: `no ${kind} has the role "${role}"`,
          at: module.locationOf(module.model.get(`${kind}s`)),
        })),
        ...invalid.map((role) => ({
          subject: role.value ?? "",
          message: `"${role.value ?? ""}" is not a valid role of a ${kind}`,
          at: module.locationOf(role),
          advice: `Use one of ${[...new Set([...required, ...valid])].join(", ")}.`,
        })),
      ];
    },
  });
}

/** Nothing between two commas is no role, but a space is the empty role. */
function rolesIn(list: string): string[] {
  return list.split(",").filter(Boolean).map((role) => role.trim());
}
