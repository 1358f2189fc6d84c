import { artifactKey } from "../../model/merge/keys.ts";
import { InputError } from "../../source/input_error.ts";
import { compareVersions } from "../../version/compare.ts";
import { warnIfNotCompared } from "../compared_releases.ts";
import type { ModuleContext } from "../module_context.ts";
import type { RuleContext } from "./rule.ts";

export const EXTRA_ENFORCER_RULES = "org.codehaus.mojo:extra-enforcer-rules";
export const RESTRICT_IMPORTS = "de.skuzzle.enforcer:restrict-imports-enforcer-rule";
export const ANIMAL_SNIFFER_RULE = "org.codehaus.mojo:animal-sniffer-enforcer-rule";

/** The release of a library of rules that runs one rule. If the POM fixes none, it is the newest. */
export class LibraryRelease {
  /** As a message names it. */
  readonly name: string;
  readonly #version?: string;
  readonly #context: RuleContext;

  constructor(artifact: string, module: ModuleContext, context: RuleContext) {
    const version = context.dependencyVersion(artifact);
    this.#version = version && /^\d/.test(version) ? version : undefined;
    this.#context = context;
    this.name = [artifact.replace(/.*:/, ""), this.#version].filter(Boolean).join(" ");
    const dependencies = context.execution?.plugin.list("dependencies");
    warnIfNotCompared(module, dependencies?.find((one) => artifactKey(one) === artifact));
  }

  isBefore(release: string): boolean {
    return this.#version !== undefined && compareVersions(this.#version, release) < 0;
  }

  /**
   * Maven fails on a parameter that the rule does not have in this release.
   *
   * @param since The release that brought each parameter; null if no release has it.
   */
  refuseParameters(since: Readonly<Record<string, string | null>>): void {
    const { node } = this.#context;
    for (const [name, release] of Object.entries(since)) {
      const given = node.get(name);
      if (!given || (release !== null && !this.isBefore(release))) continue;
      throw new InputError(`<${node.name}> has no parameter <${name}> in ${this.name}`, {
        at: given.location,
        hint: release === null ? "Remove it." : `It came with ${release}.`,
      });
    }
  }
}
