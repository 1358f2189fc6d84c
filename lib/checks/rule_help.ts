/**
 * What a rule says about itself, in Markdown. `check --explain`, SARIF's help and docs/rules.md
 * are made from this.
 */
export interface RuleHelp {
  /** What the rule checks. The first sentence stands alone in lists. */
  readonly what: string;
  /** What goes wrong in a build that breaks the rule. */
  readonly why: string;
  /** An example of what turns the rule on: XML, or else a command line. */
  readonly configuration: string;
  /** The message of a finding that this configuration gives; absent if the rule has none. */
  readonly finding?: string;
}

/** The help for each rule of one check, by the rule's name. */
export type RuleHelps = Readonly<Record<string, RuleHelp>>;
