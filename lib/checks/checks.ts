import type { XmlDocument } from "../xml/nodes.ts";
import type { BytecodeOptions } from "./bytecode/options.ts";
import type { ModuleContext } from "./module_context.ts";
import type { RuleHelps } from "./rule_help.ts";
import type { RuleResult } from "./rule_result.ts";

/** The name of a check. `custom` stands for the rules of your own. */
export type CheckName =
  | "enforcer"
  | "ban"
  | "policy"
  | "dep-mgt"
  | "duplicates"
  | "links"
  | "forbidden"
  | "api"
  | "custom";

/** What the caller adds to the POMs' configuration. */
export interface CheckInputs {
  /** Whether the user asked for this check by name. */
  readonly named: boolean;
  /** Enforcer rules files. */
  readonly rules: readonly XmlDocument[];
  readonly policies: readonly XmlDocument[];
  /** More names that match a policy's restricted scopes, besides the module's own names. */
  readonly policyScopes: readonly string[];
  readonly requireManaged: boolean;
  readonly bytecode: BytecodeOptions;
}

/** Gives a result for each rule execution of its kind that a module has. */
export type Check = (module: ModuleContext, inputs: CheckInputs) => Promise<RuleResult[]>;

interface CheckEntry {
  /** What the check does, in one line of the help. */
  readonly about: string;
  /** What to do if no module has anything for this check to run. */
  readonly setUp: string;
  load(): Promise<{ default: Check; HELP?: RuleHelps; loadHelp?(): Promise<RuleHelps> }>;
}

const NO_CLASSES = "Run it on a module with classes, or pass --classes PATH.";

/** Every built-in check, in the order of the report. */
export const CHECKS: ReadonlyMap<CheckName, CheckEntry> = new Map<CheckName, CheckEntry>([
  ["enforcer", {
    about: "runs the rules of maven-enforcer-plugin",
    setUp: "Configure maven-enforcer-plugin, or pass --rules FILE.",
    load: () => import("./enforcer/enforcer.ts"),
  }],
  ["ban", {
    about: "finds banned and vulnerable artifacts, as ban-maven-plugin does",
    setUp: "Configure ban-maven-plugin.",
    load: () => import("./ban/ban.ts"),
  }],
  ["policy", {
    about: "finds dependency versions that a life-cycle file deprecates or prohibits",
    setUp: "Pass --policy FILE.",
    load: () => import("./policy/policy.ts"),
  }],
  ["dep-mgt", {
    about: "finds dependencies at odds with dependencyManagement, as analyze-dep-mgt does",
    setUp: "Add an execution of dependency:analyze-dep-mgt.",
    load: () => import("./dep_mgt/dep_mgt.ts"),
  }],
  ["duplicates", {
    about: "finds classes and resources that a classpath has twice, as duplicate-finder does",
    setUp: NO_CLASSES,
    load: () => import("./duplicates/duplicates.ts"),
  }],
  ["links", {
    about: "finds classes and members that will be missing at run time, as missinglink does",
    setUp: NO_CLASSES,
    load: () => import("./links/links.ts"),
  }],
  ["forbidden", {
    about: "finds uses of forbidden classes and members, as forbiddenapis does",
    setUp: "Configure the forbiddenapis plugin, or pass --signatures FILE or --bundled NAME.",
    load: () => import("./forbidden/forbidden.ts"),
  }],
  ["api", {
    about: "finds uses of what a Java release or platform lacks, as Animal Sniffer does",
    setUp: "Configure animal-sniffer-maven-plugin, or pass --release N or --signature FILE.",
    load: () => import("./api/api.ts"),
  }],
]);
