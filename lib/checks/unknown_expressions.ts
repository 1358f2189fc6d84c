// An expression that pomtools gives no value is either unset in Maven too, or known only to Maven.
import type { ModelBuildingResult } from "../model/building_result.ts";
import type { Environment } from "../model/environment.ts";
import { followPath } from "../model/expressions.ts";
import { placeholderNames, withoutProjectPrefix } from "../model/interpolator.ts";
import type { ModelNode } from "../model/node.ts";
import { isUnknownProperty } from "../model/profiles/unknown_jdk.ts";
import { NotRun } from "./rule_result.ts";

/** The objects that a plugin can ask, besides its project (`PluginParameterExpressionEvaluator`). */
const OF_THE_BUILD =
  /^(session|settings|mojo|mojoExecution|plugin|reactorProjects|localRepository|executedProject|repositorySystemSession)($|[.[(])/;

/** The getters that `MavenProject` has and a POM has not. */
const OF_THE_PROJECT =
  /^(basedir|file|parentFile|\w*[aA]rtifact(s|Map)?|\w+(Roots|Elements|Repositories|Dependencies|Projects?|Profiles|ProfileIds|References)|build(Plugins|Extensions)|(testR|r)esources|filters|defaultGoal|pluginManagement|reportPlugins|executionRoot|originalModel|managedVersionMap|projectBuildingRequest)($|[.[(])/;

/** The getters that Java's texts and lists, and the model's classes, have besides their elements. */
const COMPUTED = /\.(empty|blank|key|managementKey|\w+AsMap)($|[.[(])/;

/**
 * Stops a rule if a parameter, once evaluated, still has a placeholder that Maven may fill.
 *
 * @param projects The module, then those of its parents that the evaluation could look at.
 */
export function requireKnownIn(
  node: ModelNode,
  projects: readonly ModelBuildingResult[],
  environment: Environment,
): void {
  if (!node.hasPlaceholder) return;
  for (const placeholder of placeholderNames(node.value)) {
    const name = placeholder.replace(/\/.*/s, "");
    if (isUnknownProperty(name, environment)) {
      throw new NotRun(`only a running Maven knows ${name}. Pass -D${name}=VALUE`);
    }
    const path = withoutProjectPrefix(name);
    if (OF_THE_BUILD.test(name) || (path !== name && isBeyondModel(path, projects))) {
      throw new NotRun(`only a running Maven knows ${name}`);
    }
  }
  for (const child of node.children) requireKnownIn(child, projects, environment);
}

function isBeyondModel(
  path: string,
  [project, ...parents]: readonly ModelBuildingResult[],
): boolean {
  if (!project) return true;
  const ofParent = /^parent\.(.+)/.exec(path)?.[1];
  if (ofParent) return project.lineage.length > 1 && isBeyondModel(ofParent, parents);
  if (path.startsWith("properties") || followPath(project.model, path).shape) return false;
  return OF_THE_PROJECT.test(path) || COMPUTED.test(path);
}
