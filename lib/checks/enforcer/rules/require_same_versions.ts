import { type JavaRegex, javaRegex } from "../../../match/java_regex.ts";
import { pluginKey } from "../../../model/merge/keys.ts";
import type { ModelNode } from "../../../model/node.ts";
import { managedPlugin } from "../../../model/stages/management.ts";
import { winnersIn } from "../../../resolve/graph/graph.ts";
import { baseVersion } from "../../../resolve/repository/layout.ts";
import { flag, items } from "../../../model/parameter_readers.ts";
import { artifactOfNode, dependencyTrailOf } from "../../dependency_trails.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "The chosen dependencies and plugins must share one version.",
    why: "The parts of one library are made to work only with the same release of each other.",
    configuration: `<requireSameVersions>
  <dependencies>
    <dependency>org.example</dependency>
  </dependencies>
</requireSameVersions>`,
    finding: "org.example:json is at 1.2, but org.example:http is at 3.0",
  },
  parameters: {
    uniqueVersions: flag(false),
    dependencies: prefixes,
    plugins: prefixes,
    buildPlugins: prefixes,
    reportPlugins: prefixes,
    sameModuleVersions: flag(false),
  },
  async check(settings, module, { isBefore }) {
    // Before 3.6, the plugin reads `plugins` and then forgets to use it.
    const anyPlugins = isBefore("3.6") ? [] : settings.plugins;
    // Only from 3.7 on does a report plugin without a version get that of the build plugin.
    const inBuild = (key: string) =>
      isBefore("3.7")
        ? undefined
        : module.model.at("build", "plugins")?.withKey(pluginKey, key)[0] ??
          managedPlugin(module.model, key);
    const plugins = (section: string, chosen: readonly JavaRegex[]) =>
      module.model.list(section, "plugins").map((plugin) => ({
        id: pluginKey(plugin),
        version: plugin.text("version") || inBuild(pluginKey(plugin))?.text("version") || "RELEASE",
        at: module.locationOf(plugin.get("version"), plugin),
        paths: undefined,
      })).filter(({ id }) => anyFits([...chosen, ...anyPlugins], `${id}:maven-plugin`));
    const nodes = settings.dependencies.length > 0 ? winnersIn(await module.graph()) : [];
    const members = [
      ...nodes.filter((node) => {
        const { type, classifier } = node.dependency;
        return anyFits(
          settings.dependencies,
          [artifactOfNode(node), type, classifier].filter(Boolean).join(":"),
        );
      }).map((node) => ({
        id: artifactOfNode(node),
        version: node.dependency.version,
        at: module.locationOfDependency(node),
        paths: [dependencyTrailOf(module, node)],
      })),
      ...plugins("build", settings.buildPlugins),
      ...plugins("reporting", settings.reportPlugins),
    ].map((one) => settings.uniqueVersions ? one : { ...one, version: baseVersion(one.version) });
    const [most = [], ...others] = [...Map.groupBy(members, ({ version }) => version).values()]
      .sort((a, b) => b.length - a.length);
    const top = module.reactor.find(({ isRoot }) => isRoot) ??
      module.reactor[0]!;
    const differing = others.flat().map((one) => ({ ...one, model: most[0]! }));
    const own = {
      id: module.id,
      version: module.version,
      at: module.locationOf(module.model.get("version")),
      paths: undefined,
      model: top,
    };
    return [
      ...differing,
      ...settings.sameModuleVersions && top.version !== module.version ? [own] : [],
    ]
      .map(({ id, version, at, paths, model }) => ({
        subject: id,
        message: `${id} is at ${version}, but ${model.id} is at ${model.version}`,
        at,
        paths,
        advice: "Give them one version.",
      }));
  },
});

/** Each matches the start of `groupId:artifactId:type:classifier`, up to a colon. */
function prefixes(node: ModelNode | undefined): JavaRegex[] {
  // The plugin makes a regular expression of each, so `(a|b)` works too.
  return items(node).map(({ value, location }) => {
    const source = value.replace(/[.:]/g, "\\$&").replaceAll("*", ".*").replaceAll("?", ".");
    return javaRegex(`${source}(:.+)?`, location);
  });
}

function anyFits(expressions: readonly JavaRegex[], id: string): boolean {
  return expressions.some((expression) => expression.test(id));
}
