import { slashed } from "../../jvm/names.ts";
import type { ModelNode } from "../../model/node.ts";
import { InputError } from "../../source/input_error.ts";
import { suggest } from "../../source/suggest.ts";
import type { ModuleContext } from "../module_context.ts";
import { NotRun } from "../rule_result.ts";
import { RULE_LIBRARIES } from "./extra_rules.ts";
import { ENFORCER_RULES, type EnforcerPlugin, type Versions } from "./plugin.ts";
import { builtInOffer, refuseParametersNotIn, RULES_SINCE } from "./releases.ts";
import { defaultClassOf, type RuleLibrary, type RuleLoader, ruleNameOf } from "./rule_library.ts";
import { BUILT_IN_RULES, RULES } from "./rules.ts";

const BUILT_IN: RuleLibrary = {
  artifact: ENFORCER_RULES,
  rules: BUILT_IN_RULES,
  offer: builtInOffer,
};
const LIBRARIES = [...RULE_LIBRARIES, BUILT_IN];

export interface FoundRule {
  readonly load: RuleLoader;
  /** The plugin's dependencies, as far as they had to be resolved to find the rule. */
  readonly dependencies: Versions;
}

/**
 * The rule that the plugin would run for an element. Throws `NotRun` if that may be a custom rule,
 * and an `InputError` where the plugin would find none.
 */
export async function findRule(
  node: ModelNode,
  plugin: EnforcerPlugin,
  module: ModuleContext,
): Promise<FoundRule> {
  const direct = offeredBy(plugin.declared, node, plugin);
  if (direct) return direct;
  // A plugin can also load the classes of a build extension.
  const hasExtensions = module.model.list("build", "extensions").length > 0;
  if (hasExtensions && !classOf(node).startsWith("org.apache.maven.")) throw customRule(node);
  if (plugin.declared.size === 0) throw noSuchRule(node, plugin);
  try {
    const indirect = offeredBy(await plugin.resolved(), node, plugin);
    if (indirect) return indirect;
    const classpath = await plugin.classpath();
    if (classpath.some((path) => mayHold(path, node, module))) throw customRule(node);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Without the jars, only the names can tell a custom rule from a slip.
    const isKnown = (id: string) => LIBRARIES.some(({ artifact }) => artifact === id);
    if (![...plugin.declared.keys()].every(isKnown)) {
      throw nearestTo(node) && !node.attributes?.implementation ? error : customRule(node);
    }
  }
  throw noSuchRule(node, plugin);
}

/** A rules file from the command line belongs to no plugin, so it may use every rule. */
export function findRuleOfFile(node: ModelNode, plugin: EnforcerPlugin): FoundRule {
  const builtIn = /^org\.apache\.maven\.(?:plugins\.enforcer|enforcer\.rules)\.(?:\w+\.)?(\w+)$/
    .exec(classOf(node));
  const load = RULES.get(ruleNameOf(node.name)) ?? RULES.get(ruleNameOf(builtIn?.[1] ?? ""));
  if (load) return { load, dependencies: plugin.declared };
  const isSlip = nearestTo(node) && classOf(node) === defaultClassOf(node.name);
  throw isSlip ? noSuchRule(node, plugin) : customRule(node);
}

/**
 * From 3.2 on, a component with the element's name beats `implementation`
 * (`EnforcerRuleManager#createRuleDesc`). Before that, only the class counts.
 */
function offeredBy(
  dependencies: Versions,
  node: ModelNode,
  plugin: EnforcerPlugin,
): FoundRule | undefined {
  // Before 3.2, `implementation` must be a class's whole name.
  const className = (plugin.isBefore("3.2") && node.attributes?.implementation) || classOf(node);
  const offerOf = (name: string) =>
    LIBRARIES.flatMap((library) => {
      const version = library === BUILT_IN
        ? plugin.rulesRelease
        : dependencies.get(library.artifact);
      const offer = version !== undefined && Object.hasOwn(library.rules, name) &&
        library.offer(name, version);
      return offer ? [{ ...offer, library, name }] : [];
    });
  const named = plugin.isBefore("3.2") ? [] : offerOf(ruleNameOf(node.name));
  const found = named.find(({ isNamed }) => isNamed) ??
    offerOf(ruleNameOf(className.replace(/.*\./, ""))).find((one) =>
      [one.className, one.oldClassName].includes(className)
    );
  if (!found) return undefined;
  if (plugin.isBefore("3.2") && node.value && node.children.length === 0) {
    throw new InputError(`<${node.name}> takes parameters, not text`, { at: node.location });
  }
  if (found.library === BUILT_IN) refuseParametersNotIn(plugin.rulesRelease, found.name, node);
  return { load: found.library.rules[found.name]!, dependencies };
}

function classOf({ name, attributes }: ModelNode): string {
  const written = attributes?.implementation || name;
  return written.includes(".") ? written : defaultClassOf(written);
}

/** Whether a jar has the rule's class, or a component whose class file holds the rule's name. */
function mayHold(path: string, node: ModelNode, module: ModuleContext): boolean {
  // A module of the reactor may yet be built with any class.
  if (module.files.kind(path) !== "file") return true;
  const { archive, memo } = module.classesAt(path);
  const className = slashed(classOf(node));
  const ruleName = ruleNameOf(node.name);
  return memo.value(`rule ${ruleName} ${className}`, () => {
    const textOf = (entry: string) => new TextDecoder("latin1").decode(archive.read(entry));
    const components = textOf("META-INF/sisu/javax.inject.Named").split(/\s+/).filter(Boolean);
    return archive.has(`${className}.class`) ||
      [...components.map((name) => `${slashed(name)}.class`), "META-INF/plexus/components.xml"]
        .some((entry) => holdsName(textOf(entry), ruleName));
  });
}

/** As a text in a class file, which follows its length, or as the text of an element. */
function holdsName(content: string, name: string): boolean {
  return content.includes(`\0${String.fromCharCode(name.length)}${name}`) ||
    content.includes(`>${name}<`);
}

function nearestTo({ name }: ModelNode): string | undefined {
  return suggest(name, [...RULES.keys(), "externalRules"]);
}

function customRule(node: ModelNode): NotRun {
  const nearest = RULES.has(ruleNameOf(node.name)) ? "" : nearestTo(node) ?? "";
  return new NotRun(`it is a custom rule, which needs a JVM. ${nearest}`.trim());
}

/** The plugin would find no rule for an element. */
export class NoSuchRuleError extends InputError {}

function noSuchRule(node: ModelNode, plugin: EnforcerPlugin): NoSuchRuleError {
  const name = ruleNameOf(node.name);
  const at = node.location;
  const implementation = node.attributes?.implementation;
  if (implementation) {
    return new NoSuchRuleError(
      `enforcer ${plugin.release} cannot create a rule from ${implementation}`,
      {
        at,
        hint:
          "Name a built-in rule by its element. A custom rule needs its jar among the plugin's dependencies.",
      },
    );
  }
  const library = RULE_LIBRARIES.find(({ rules }) => Object.hasOwn(rules, name));
  const version = library && plugin.declared.get(library.artifact);
  const remedies = [
    Object.hasOwn(RULES_SINCE, name) && `It came with ${RULES_SINCE[name]}.`,
    library &&
    (version
      ? `${library.artifact}:${version} does not offer it to this release.`
      : `It needs ${library.artifact} among the plugin's dependencies.`),
  ].filter(Boolean);
  const release = remedies.length > 0 ? `enforcer ${plugin.rulesRelease}` : "the enforcer";
  return new NoSuchRuleError(`${release} has no rule <${node.name}>`, {
    at,
    hint: remedies.join(" ") ||
      (nearestTo(node) ?? "A custom rule needs its jar among the plugin's dependencies."),
  });
}
