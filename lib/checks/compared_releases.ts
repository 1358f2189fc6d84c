import { pluginKey } from "../model/merge/keys.ts";
import type { ModelNode } from "../model/node.ts";
import { compareVersions } from "../version/compare.ts";
import type { ModuleContext } from "./module_context.ts";

/** The oldest and the newest release of each plugin or library of rules that we compared with. */
const COMPARED_RELEASES: Readonly<Record<string, readonly [oldest: string, newest: string]>> = {
  "org.apache.maven.plugins:maven-enforcer-plugin": ["1.4.1", "3.7.0"],
  "org.codehaus.mojo:extra-enforcer-rules": ["1.4", "1.12.1"],
  "de.skuzzle.enforcer:restrict-imports-enforcer-rule": ["1.1.0", "3.0.2"],
  "org.codehaus.mojo:animal-sniffer-enforcer-rule": ["1.16", "1.27"],

  "org.apache.maven.plugins:maven-dependency-plugin": ["2.8", "3.11.0"],

  "de.thetaphi:forbiddenapis": ["3.2", "3.11"],
  "org.basepom.maven:duplicate-finder-maven-plugin": ["1.1.0", "2.0.1"],
  "com.ning.maven.plugins:maven-duplicate-finder-plugin": ["1.0.4", "1.0.9"],
  // Taken for the plugin above, under the name that it had later.
  "com.ning.maven.plugins:duplicate-finder-maven-plugin": ["1.0.9", "1.0.9"],
  "org.codehaus.mojo:animal-sniffer-maven-plugin": ["1.14", "1.29.1"],
};

/**
 * Says so if the POM names a release whose behaviour nobody has compared with pomtools'.
 *
 * @param artifact A `<plugin>`, or a `<dependency>` of a plugin.
 */
export function warnIfNotCompared(module: ModuleContext, artifact: ModelNode | undefined): void {
  const version = artifact?.get("version");
  const range = artifact && COMPARED_RELEASES[pluginKey(artifact)];
  if (!range || !version?.value || !/^\d+\.\d/.test(version.value)) return;
  const [oldest, newest] = range;
  const isOlder = compareVersions(version.value, oldest) < 0;
  if (!isOlder && compareVersions(version.value, newest) <= 0) return;
  const compared = oldest === newest ? oldest : `${oldest} to ${newest}`;
  module.warn({
    message: `pomtools was compared with ${artifact.text("artifactId")} ${compared}; ` +
      `it takes ${version.value} for ${isOlder ? oldest : newest}`,
    at: module.locationOf(version),
  });
}
