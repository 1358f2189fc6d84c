import type { ModelNode } from "../../model/node.ts";
import { evaluated } from "../../model/plugin_parameters.ts";
import { readNode } from "../../model/read.ts";
import { InputError } from "../../source/input_error.ts";
import { follow } from "../../source/paths.ts";
import { elementsOf, locationOf, type XmlDocument } from "../../xml/nodes.ts";
import { parse } from "../../xml/parse.ts";
import type { ModuleContext } from "../module_context.ts";
import { located, readParameters, requiredLocated } from "../../model/parameter_readers.ts";
import type { RuleHelp } from "../rule_help.ts";
import type { EnforcerPlugin } from "./plugin.ts";

const FREE = { kind: "free" } as const;
const CLASSPATH = "classpath:";
export const EXTERNAL_RULES_PARAMETERS = {
  location: requiredLocated,
  xsltLocation: located,
};

export const EXTERNAL_RULES_HELP: RuleHelp = {
  what: "Runs the rules of another file. `location` is a path, or `classpath:` and a name in the " +
    "plugin's `<dependencies>`; a module of the reactor need not be built for that. " +
    "`xsltLocation` applies an XSLT 1.0 stylesheet first, which may not open other files.",
  why: "Projects that share no parent can still share one list of rules.",
  configuration: `<externalRules>
  <location>team-rules.xml</location>
</externalRules>`,
  finding: "com.acme:shop:1.0-SNAPSHOT is not a release",
};

/**
 * The `<rules>` of a rules file.
 *
 * @param mayBeBare Whether `<rules>` may be the root, which `--rules` allows and Maven does not.
 */
export function rulesIn({ root }: XmlDocument, mayBeBare: boolean): ModelNode {
  const [rules, another] = mayBeBare && root.name === "rules" ? [root] : elementsOf(root);
  if (rules?.name === "rules" && !another) return readNode(rules, FREE);
  throw new InputError("this is not a rules file", {
    at: locationOf(another ?? rules ?? root),
    hint: "It should hold <enforcer><rules>…</rules></enforcer> and nothing else.",
  });
}

/** The rules that `<externalRules>` stands for. */
export async function externalRules(
  node: ModelNode,
  module: ModuleContext,
  plugin: EnforcerPlugin,
  mayBeBare: boolean,
): Promise<readonly ModelNode[]> {
  module.requireKnownIn(node);
  const { location, xsltLocation } = readParameters(node, EXTERNAL_RULES_PARAMETERS);
  const document = await documentAt(location, module, plugin);
  const stylesheet = xsltLocation && await documentAt(xsltLocation, module, plugin);
  const rules = await module.once(
    `rules ${document.source.path} ${stylesheet?.source.path}`,
    async () =>
      rulesIn(
        stylesheet
          ? await (await import("../../xml/xslt.ts")).transform(document, stylesheet)
          : document,
        mayBeBare,
      ),
  );
  return evaluated(rules, module.expressions)?.children ?? [];
}

async function documentAt(
  location: ModelNode & { value: string },
  module: ModuleContext,
  plugin: EnforcerPlugin,
): Promise<XmlDocument> {
  const { files } = module;
  const onClasspath = location.value.startsWith(CLASSPATH);
  const name = onClasspath ? location.value.slice(CLASSPATH.length) : location.value;
  for (const root of onClasspath ? await plugin.classpath() : [module.folder]) {
    const isJar = files.kind(root) === "file";
    const path = isJar ? `${root}!/${name}` : follow(root, name);
    const document = module.once(`document ${path}`, () => {
      const bytes = isJar ? module.classesAt(root).resource(name) : files.read(path);
      return bytes && parse(bytes, path);
    });
    if (document) return document;
  }
  throw new InputError(`cannot find ${location.value}`, {
    at: location.location,
    hint: onClasspath
      ? "None of the plugin's <dependencies> holds it."
      : `Looked for ${follow(module.folder, name)}.`,
  });
}
