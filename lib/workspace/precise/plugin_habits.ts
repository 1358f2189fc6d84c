import type { ModelNode } from "../../model/node.ts";
import { configurationOf } from "./configuration.ts";

/** Whether a plugin of the effective model reads something that its descriptor does not name. */
type Habit = (plugin: ModelNode) => boolean;

/** @param configured Limits the habit to a plugin whose executions or configuration match. */
function habit(artifactId: RegExp, configured?: RegExp): Habit {
  return (plugin) =>
    artifactId.test(plugin.text("artifactId") ?? "") &&
    (!configured || configured.test(textOfPlugin(plugin)));
}

function anyOf(...habits: readonly Habit[]): Habit {
  return (plugin) => habits.some((has) => has(plugin));
}

/** Every element of a plugin, a line each, as `name=value attribute…`. */
export function textOfPlugin(plugin: ModelNode): string {
  return plugin.derive(linesOf);
}

function linesOf({ name, value, attributes, children }: ModelNode): string {
  const line = [`${name}=${value ?? ""}`, ...Object.values(attributes ?? {})].join(" ");
  return [line, ...children.map(linesOf)].join("\n");
}

const ENFORCER = /^maven-enforcer-plugin$/;
const FLATTEN = /^flatten-maven-plugin$/;
/** Rules that the POM does not show, or that run code of the project's own. */
const UNSEEN_RULES = /^(evaluateBeanshell|externalRules)=|^dependencies=/m;

/** Runs scripts, or rewrites the model, and so may read any part of the model. */
export const readsWholeModel = anyOf(
  habit(/gmaven|groovy-maven/, /^(goal=execute|scripts?=|source=)/m),
  habit(/scripting|beanshell|^(tiles|quarkus)-maven-plugin$|^tycho-/),
  habit(ENFORCER, /^evaluateBeanshell=/m),
  habit(/^maven-help-plugin$/, /^goal=(effective-pom|evaluate)$/m),
);

/** Parameters and tasks that see no property but those that they name. */
const PLAIN_ANT = new Set([
  ...["configuration", "target", "tasks", "skip", "failOnError", "exportAntProperties"],
  ...["echo", "fail", "condition", "not", "and", "or", "equals", "isset", "available", "os"],
  ...["copy", "move", "delete", "mkdir", "touch", "chmod", "replace", "replaceregexp", "get"],
  ...["zip", "unzip", "tar", "untar", "fileset", "zipfileset", "include", "exclude"],
  ...["exec", "arg", "env", "property"],
]);

/** Another build file, a script, a filter chain or a task of the user's own sees every property. */
function runsUnseenAntCode(plugin: ModelNode): boolean {
  return plugin.text("artifactId") === "maven-antrun-plugin" &&
    configurationOf(plugin).some(({ name, attributes }) =>
      !PLAIN_ANT.has(name) || attributes?.filtering !== undefined ||
      (name === "property" && attributes?.name === undefined)
    );
}

/** Hands all properties to a script, a template or a tool. */
export const readsAllProperties = anyOf(
  habit(/^maven-(assembly|bundle|invoker|archetype)-plugin$/),
  runsUnseenAntCode,
  habit(FLATTEN, /^(flattenMode=(bom|fatjar)|properties=(expand|resolve|extended_interpolate))/m),
  habit(/./, /^(\w*(Project|Maven)|project)Properties=/m),
  habit(/^(bnd|asciidoctor|docker|karaf|izpack|rpm|sonar|velocity|freemarker)-|^jdeb$/),
  habit(/^(kubernetes|openshift|fabric8|fmpp|properties)-maven-plugin$/),
  habit(ENFORCER, /^(externalRules|requireRoles|require\w+Roles)=| [a-z]+(\.\w+){2,}$/m),
  // Apache's own bundles read the licence and the organization, but no property.
  habit(/^maven-remote-resources-plugin$/, /^resourceBundle=(?!org\.apache[\w.]*:apache-)/m),
);

/** Resolves artifacts of its own under the project's `dependencyManagement`, or checks that. */
export const readsManagedDependencies = anyOf(
  habit(/^maven-compiler-plugin$/, /^annotationProcessorPathsUseDepMgmt=true/m),
  habit(/^(dependency-management|versions|sundr|karaf)-maven-plugin$/, /^goal=/m),
  habit(/^protobuf-maven-plugin$/, /^groupId=io\.github\.ascopes/m),
  habit(/^maven-invoker-plugin$/),
  habit(ENFORCER, /^(externalRules|\w*Management\w*)=|pedantic/im),
  habit(/^maven-dependency-plugin$/, /^goal=analyze-dep-mgt$/m),
  habit(FLATTEN, /^flattenMode=bom|^dependencyManagement=(expand|resolve)/m),
);

/** Writes the inherited developers, mailing lists, or issue or CI management into its output. */
export const readsProjectInformation = anyOf(
  habit(FLATTEN, /^(flattenMode=(?!resolveCiFriendliesOnly)|pomElements=)/m),
  habit(/^(cyclonedx|spdx)-maven-plugin$/),
);

/** Looks at the dependencies that lost the version mediation, too. */
export const readsLosers = anyOf(
  habit(ENFORCER, /^(dependencyConvergence|requireUpperBoundDeps|ban\w*|requireReleaseDeps)=/im),
  habit(ENFORCER, UNSEEN_RULES),
  habit(/^(cyclonedx|spdx|depgraph|dependency-(versions-check|scope))-maven-plugin$/),
);

/** Checks the text of the module's own POM, so that even a comment can fail the build. */
export const checksPomText = anyOf(
  habit(/^(sortpom|tidy|license|editorconfig|xml-format)-maven-plugin$|^apache-rat-/, /^goal=/m),
  habit(/^spotless-maven-plugin$/, /^(pom=|include=.*(xml|\*)$)/m),
  habit(ENFORCER, /^(banDuplicatePomDependencyVersions|requirePluginVersions)=|pedantic/im),
  habit(ENFORCER, /^(externalRules|requireExplicitDependencyScope|requirePropertyDiverges)=/m),
);

/** Extensions that read no property, or only `maven.*` and `os.*`. Any other may read all. */
export const isPlainExtension = habit(
  /^wagon-|-wagon$|^os-maven-plugin$|^(maven-build-cache|(develocity|gradle-enterprise)-maven)-extension$/,
);

/** What a plugin filters if its configuration names nothing else, from the module's folder. */
export const FILTERED_BY_DEFAULT: ReadonlyMap<string, readonly string[]> = new Map([
  ["templating-maven-plugin", ["src/main/java-templates", "src/test/java-templates"]],
  ["maven-war-plugin", ["src/main/webapp/WEB-INF/web.xml", "src/main/webapp/META-INF"]],
  ["maven-ear-plugin", ["src/main/application"]],
  ["maven-ejb-plugin", ["src/main/resources/META-INF/ejb-jar.xml"]],
  ["maven-rar-plugin", ["src/main/rar"]],
  ["maven-site-plugin", ["src/site"]],
  ["maven-changes-plugin", ["src/changes"]],
  ["maven-remote-resources-plugin", ["src/main/appended-resources"]],
]);

/** `flyway` for flyway-maven-plugin, which like many reads `flyway.*` in its own code. */
export function prefixOf(plugin: ModelNode): string {
  return (plugin.text("artifactId") ?? "").replace(/^maven-|(-maven)?-plugin$/g, "");
}
