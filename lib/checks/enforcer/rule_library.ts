import type { EnforcerRule } from "./rule.ts";

/** A run loads only the rules that the project has configured. */
export type RuleLoader = () => Promise<{ readonly default: EnforcerRule }>;

/** An artifact that supplies rules: the plugin's own, or one that a POM adds to the plugin. */
export interface RuleLibrary {
  /** `groupId:artifactId`. */
  readonly artifact: string;
  /** All its rules, by the name of their element. Any other name is taken for a slip. */
  readonly rules: Readonly<Record<string, RuleLoader>>;
  /** How a release of the library offers one of its rules; undefined if it lacks that rule. */
  offer(rule: string, version: string): RuleOffer | undefined;
}

export interface RuleOffer {
  /** Whether the rule is a component, which the plugin finds by the element's name from 3.2 on. */
  readonly isNamed: boolean;
  /** The rule's class, if the plugin can create the rule from that, with no arguments. */
  readonly className?: string;
  /** A class that the rule had earlier, and that still works in this release. */
  readonly oldClassName?: string;
}

/** The class that the plugin tries for a bare name: one in the plugin's own package. */
export function defaultClassOf(rule: string): string {
  return `org.apache.maven.plugins.enforcer.${rule.charAt(0).toUpperCase()}${rule.slice(1)}`;
}

/** The plugin takes `<AlwaysPass>` for `<alwaysPass>`. */
export function ruleNameOf(written: string): string {
  return written.charAt(0).toLowerCase() + written.slice(1);
}
