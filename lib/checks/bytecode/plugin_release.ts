import { warnOfUnknown } from "../../model/parameter_readers.ts";
import type { Overrides, Parameters } from "../../model/plugin_parameters.ts";
import { compareVersions } from "../../version/compare.ts";
import { warnIfNotCompared } from "../compared_releases.ts";
import type { Execution } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";

/** A goal's parameters, as the descriptors of the plugin's releases list them. */
export interface KnownParameters {
  readonly names: readonly string[];
  /** The first release that has a parameter, unless all have it. */
  readonly since?: Readonly<Record<string, string>>;
  /** The first release that no longer has a parameter. */
  readonly until?: Readonly<Record<string, string>>;
}

/** An execution's configuration, as the release that the POM names reads it. */
export interface PluginRelease {
  /** A parameter that the release lacks is unset. */
  readonly parameter: Parameters;
  /** False if the POM names no release, for which Maven takes the newest. */
  isBefore(release: string): boolean;
}

/** Also warns of the parameters that the release lacks, and of a release that was not compared. */
export function pluginReleaseOf(
  module: ModuleContext,
  execution: Execution | undefined,
  { names, since = {}, until = {} }: KnownParameters,
  overrides?: Overrides,
): PluginRelease {
  const version = execution?.plugin.text("version") ?? "";
  const isBefore = (release: string) =>
    /^\d+\.\d/.test(version) && compareVersions(version, release) < 0;
  const known = names.filter((name) =>
    !(since[name] && isBefore(since[name])) && !(until[name] && !isBefore(until[name]))
  );
  warnIfNotCompared(module, execution?.plugin);
  warnOfUnknown(execution?.configuration, known, module.warn);
  const parameter = module.parameters(execution?.configuration, overrides);
  return {
    parameter: (name, property) => known.includes(name) ? parameter(name, property) : undefined,
    isBefore,
  };
}
