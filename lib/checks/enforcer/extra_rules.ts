import { compareVersions } from "../../version/compare.ts";
import { ANIMAL_SNIFFER_RULE, EXTRA_ENFORCER_RULES, RESTRICT_IMPORTS } from "./library_release.ts";
import { defaultClassOf, type RuleLibrary, type RuleOffer } from "./rule_library.ts";
import banCircularDependencies from "./rules/ban_circular_dependencies.ts";
import banDuplicateClasses from "./rules/ban_duplicate_classes.ts";
import checkSignatureRule from "./rules/check_signature_rule.ts";
import enforceBytecodeVersion from "./rules/enforce_bytecode_version.ts";
import requireContributorRoles from "./rules/require_contributor_roles.ts";
import requireDeveloperRoles from "./rules/require_developer_roles.ts";
import requireEncoding from "./rules/require_encoding.ts";
import requireManagedDeps from "./rules/require_managed_deps.ts";
import requireProjectUrl from "./rules/require_project_url.ts";
import requirePropertyDiverges from "./rules/require_property_diverges.ts";
import restrictImports from "./rules/restrict_imports.ts";

/** The libraries of rules that a POM may add to the plugin's `<dependencies>`. */
export const RULE_LIBRARIES: readonly RuleLibrary[] = [
  {
    artifact: EXTRA_ENFORCER_RULES,
    rules: {
      banCircularDependencies,
      banDuplicateClasses,
      enforceBytecodeVersion,
      requireContributorRoles,
      requireDeveloperRoles,
      requireEncoding,
      requireManagedDeps,
      requireProjectUrl,
      requirePropertyDiverges,
    },
    offer(rule, version) {
      if (rule === "requireManagedDeps" && isBefore(version, "1.12")) return undefined;
      return isBefore(version, "1.7") ? asClass(defaultClassOf(rule)) : { isNamed: true };
    },
  },
  {
    artifact: RESTRICT_IMPORTS,
    rules: { restrictImports },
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
    rules: { checkSignatureRule },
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
