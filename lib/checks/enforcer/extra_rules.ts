import { compareVersions } from "../../version/compare.ts";
import { ANIMAL_SNIFFER_RULE, EXTRA_ENFORCER_RULES, RESTRICT_IMPORTS } from "./library_release.ts";
import { defaultClassOf, type RuleLibrary, type RuleOffer } from "./rule_library.ts";

/** The libraries of rules that a POM may add to the plugin's `<dependencies>`. */
export const RULE_LIBRARIES: readonly RuleLibrary[] = [
  {
    artifact: EXTRA_ENFORCER_RULES,
    rules: {
      banCircularDependencies: () => import("./rules/ban_circular_dependencies.ts"),
      banDuplicateClasses: () => import("./rules/ban_duplicate_classes.ts"),
      enforceBytecodeVersion: () => import("./rules/enforce_bytecode_version.ts"),
      requireContributorRoles: () => import("./rules/require_contributor_roles.ts"),
      requireDeveloperRoles: () => import("./rules/require_developer_roles.ts"),
      requireEncoding: () => import("./rules/require_encoding.ts"),
      requireManagedDeps: () => import("./rules/require_managed_deps.ts"),
      requireProjectUrl: () => import("./rules/require_project_url.ts"),
      requirePropertyDiverges: () => import("./rules/require_property_diverges.ts"),
    },
    offer(rule, version) {
      if (rule === "requireManagedDeps" && isBefore(version, "1.12")) return undefined;
      return isBefore(version, "1.7") ? asClass(defaultClassOf(rule)) : { isNamed: true };
    },
  },
  {
    artifact: RESTRICT_IMPORTS,
    rules: { restrictImports: () => import("./rules/restrict_imports.ts") },
    offer(rule, version) {
      if (!isBefore(version, "3")) return { isNamed: true };
      return {
        isNamed: false,
        className: isBefore(version, "1.4") ? undefined : defaultClassOf(rule),
        oldClassName: isBefore(version, "2")
          ? "de.skuzzle.enforcer.restrictimports.rule.RestrictImports"
          : undefined,
      };
    },
  },
  {
    artifact: ANIMAL_SNIFFER_RULE,
    rules: { checkSignatureRule: () => import("./rules/check_signature_rule.ts") },
    offer: () => asClass("org.codehaus.mojo.animal_sniffer.enforcer.CheckSignatureRule"),
  },
];

/** A version that is not fixed, such as a range, counts as the newest. */
function isBefore(version: string, release: string): boolean {
  return /^\d/.test(version) && compareVersions(version, release) < 0;
}

function asClass(className: string): RuleOffer {
  return { isNamed: false, className };
}
