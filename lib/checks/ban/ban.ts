import { coordinatesOf, formatCoordinates } from "../../model/coordinates.ts";
import { pluginKey } from "../../model/merge/keys.ts";
import type { ModelNode } from "../../model/node.ts";
import { isOn } from "../../model/plugin_parameters.ts";
import { type Graph, type GraphNode, versionOf, winnersIn } from "../../resolve/graph/graph.ts";
import { AbsentError } from "../../resolve/repository/answers.ts";
import type { Check } from "../checks.ts";
import type { ModuleContext } from "../module_context.ts";
import { artifactOfNode, nameOf, violationsAt } from "../dependency_trails.ts";
import type { RuleHelps } from "../rule_help.ts";
import { NotRun, runRule, type Violation } from "../rule_result.ts";
import { type BanFinder, banPluginOf, Bans } from "./bans.ts";

const banning = (artifact: string) =>
  `<plugin>
  <groupId>com.inteligr8</groupId>
  <artifactId>ban-maven-plugin</artifactId>
  <extensions>true</extensions>
  <configuration>
    <includes><artifact>${artifact}</artifact></includes>
  </configuration>
</plugin>`;

export const HELP: RuleHelps = {
  dependency: {
    what: "No resolved dependency, direct or transitive, is among the bans of ban-maven-plugin.",
    why: "A version with a known flaw most often arrives through another dependency, unseen.",
    configuration: banning("org.example:json:[,1.5)"),
    finding: "org.example:json:1.2 is banned by org.example:json:[,1.5)",
  },
  plugin: {
    what: "No build plugin is banned, and neither is anything that a plugin runs with.",
    why: "Maven downloads and runs a plugin's dependencies on every machine that builds.",
    configuration: banning("org.apache.maven.plugins:maven-install-plugin"),
    finding: "the plugin org.apache.maven.plugins:maven-install-plugin:3.1.4 is banned by " +
      "org.apache.maven.plugins:maven-install-plugin",
  },
};

/**
 * No artifact that Maven would download may be banned: dependencies, plugins, and the plugins'
 * dependencies.
 */
const ban: Check = async (module) => {
  const plugin = banPluginOf(module.model);
  if (!plugin) return [];
  if (!isOn(plugin.get("extensions"))) {
    module.warn({
      message: "Maven ignores these bans without <extensions>true</extensions>",
      at: plugin.location,
    });
  }
  const bans = module.once(Bans, () => new Bans(module.artifacts, module.files));
  const find = await bans.of(plugin, module.project);
  const ruleExecution = {
    check: "ban",
    module: module.id,
    severity: "error",
    at: module.locationOf(plugin),
  } as const;
  return Promise.all([
    runRule(
      { ...ruleExecution, rule: "dependency" },
      async () => bannedIn(await module.graph(), module, find),
    ),
    ...module.model.list("build", "plugins").map((one) =>
      runRule(
        { ...ruleExecution, rule: "plugin", at: module.locationOf(one.origin && one, plugin) },
        () => bannedWith(one, plugin, module, find),
      )
    ),
  ]);
};

export default ban;

function bannedIn(graph: Graph, module: ModuleContext, find: BanFinder): Violation[] {
  const banOf = (node: GraphNode) => find({ ...node.dependency, version: versionOf(node) });
  return violationsAt(module, winnersIn(graph).filter(banOf), (node) => ({
    message: `${nameOf(node)} is banned by ${banOf(node)!.text}`,
  }));
}

async function bannedWith(
  declared: ModelNode,
  banPlugin: ModelNode,
  module: ModuleContext,
  find: BanFinder,
): Promise<Violation[]> {
  const plugin = await module.artifacts.withVersion(declared);
  const subject = formatCoordinates(coordinatesOf(plugin));
  const at = module.locationOf(declared.origin && declared, banPlugin);
  const own = find(coordinatesOf(plugin));
  if (own) {
    const advice = "Remove it, or give it a version that is allowed.";
    return [{ subject, message: `the plugin ${subject} is banned by ${own.text}`, at, advice }];
  }
  if (!plugin.text("version")) throw new NotRun(`the version of ${pluginKey(plugin)} is not known`);

  const resolve = () => module.artifacts.pluginGraph(plugin);
  const graph =
    await (plugin.get("dependencies") ? resolve() : module.once(`plugin ${subject}`, resolve))
      .catch((error) => {
        throw error instanceof AbsentError
          ? new NotRun(`no repository has the POM of ${subject}`)
          : error;
      });
  return bannedIn(module.requireComplete(graph), module, find).map((violation) => {
    const node = winnersIn(graph).find((one) => nameOf(one) === violation.subject)!;
    const isAdded = module.isEditable(node.declared.node);
    return {
      ...violation,
      message: `${violation.message}, and the plugin ${subject} needs it`,
      at: isAdded ? violation.at : at,
      paths: violation.paths!.map((path) => path.toSpliced(1, 0, `${subject} (plugin)`)),
      advice: isAdded
        ? violation.advice
        : `Update the plugin, or give it an allowed ${artifactOfNode(node)} in its <dependencies>.`,
    };
  });
}
