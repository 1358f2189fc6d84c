import { javaRegex } from "../match/java_regex.ts";
import type { ModelNode } from "./node.ts";
import { choiceOf, isLonePlaceholder, isOn } from "./plugin_parameters.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import { suggest } from "../source/suggest.ts";

/** Reads one parameter, given or not. `holder` is the element that it belongs in. */
export type Reader<T> = (node: ModelNode | undefined, holder: ModelNode, name: string) => T;
export type Readers = Readonly<Record<string, Reader<unknown>>>;
export type ParameterValues<R extends Readers> = {
  readonly [Name in keyof R]: ReturnType<R[Name]>;
};

/** The parameters of a rule or another nested element. */
export function readParameters<R extends Readers>(
  holder: ModelNode,
  readers: R,
): ParameterValues<R> {
  refuseUnknown(holder, Object.keys(readers));
  const given = new Map<string, ModelNode>();
  for (const child of holder.children) {
    // Of a repeated parameter the last wins, unless it is unset.
    const name = camelCase(child.name);
    if (!given.has(name) || isSet(child) || child.children.length > 0) given.set(name, child);
  }
  return Object.fromEntries(
    Object.entries(readers).map(([name, read]) => [name, read(given.get(name), holder, name)]),
  ) as ParameterValues<R>;
}

/** Maven fails on an unknown parameter of a nested element (`CompositeBeanHelper#setProperty`). */
export function refuseUnknown(holder: ModelNode, known: readonly string[]): void {
  const unknown = holder.children.find(({ name }) => !known.includes(camelCase(name)));
  if (!unknown) return;
  throw new InputError(`<${holder.name}> has no parameter <${unknown.name}>`, {
    at: unknown.location,
    hint: suggest(unknown.name, known) ?? `It has ${known.join(", ")}.`,
  });
}

/** Maven only warns of an unknown parameter of a plugin itself, and leaves it out. */
export function warnOfUnknown(
  configuration: ModelNode | undefined,
  known: readonly string[],
  warn: (warning: Warning) => void,
): void {
  for (const { name, location: at } of configuration?.children ?? []) {
    if (known.includes(name)) continue;
    const problem = `<${configuration!.name}> has no parameter <${name}>`;
    warn({ message: [problem, suggest(name, known)].filter(Boolean).join(". "), at });
  }
}

/** Maven reads `search-transitive` as `searchTransitive`. */
function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_all, letter: string) => letter.toUpperCase());
}

/** An empty element, or a lone placeholder that nothing defines, leaves a parameter unset. */
export function isSet(node: ModelNode | undefined): node is ModelNode & { value: string } {
  return Boolean(node?.value) && !isLonePlaceholder(node!.value!);
}

/** A text parameter as its node, for a rule that may have to report at its location. */
export function located(node: ModelNode | undefined): ModelNode & { value: string } | undefined {
  if (!node?.children.length) return isSet(node) ? node : undefined;
  throw new InputError(`<${node.name}> takes text, not <${node.children[0]!.name}>`, {
    at: node.location,
  });
}

/** A parameter that is read later, or by other code. */
export function asWritten(node: ModelNode | undefined): ModelNode | undefined {
  return node;
}

export function text(node: ModelNode | undefined): string | undefined {
  return located(node)?.value;
}

export function flag(fallback: boolean): (node: ModelNode | undefined) => boolean {
  return (node) => located(node) ? isOn(node) : fallback;
}

export function optionalNumber(node: ModelNode | undefined): number | undefined {
  const value = text(node);
  if (value === undefined) return undefined;
  // As Java's `Integer.decode`: `0x10` and `020` are both 16.
  const [, sign, digits] = /^([+-]?)((?:0x|#)[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(value) ?? [];
  const size = Number(digits?.replace(/^#/, "0x").replace(/^0(?=\d)/, "0o"));
  if (digits) return sign === "-" ? -size : size;
  throw new InputError(`<${node!.name}> must be a whole number, not "${value}"`, {
    at: node!.location,
  });
}

export function number(fallback: number): (node: ModelNode | undefined) => number {
  return (node) => optionalNumber(node) ?? fallback;
}

export function choice<const T extends string>(...choices: readonly T[]): Reader<T | undefined> {
  return (node) => choiceOf(located(node), choices);
}

export function regex(
  node: ModelNode | undefined,
): { text: string; test(text: string): boolean } | undefined {
  const pattern = text(node);
  if (pattern === undefined) return undefined;
  const expression = javaRegex(pattern, node!.location);
  return { text: pattern, test: (candidate) => expression.test(candidate) };
}

/**
 * The items of a list, unset ones too. Maven splits a list that is one text at every comma, and
 * trims nothing (`AbstractCollectionConverter#csvToXml`).
 */
export function allItems(node: ModelNode | undefined): readonly ModelNode[] {
  if (node?.children.length) return node.children;
  return isSet(node) ? node.value.split(",").map((one) => node.withValue(one)) : [];
}

/** The items of a list that have a value. */
export function items(node: ModelNode | undefined): (ModelNode & { value: string })[] {
  return allItems(node).flatMap((item) => located(item) ?? []);
}

/** The texts of a list, for a rule to which an empty list differs from none. */
export function optionalTexts(node: ModelNode | undefined): readonly string[] | undefined {
  return node && items(node).map(({ value }) => value);
}

export function texts(
  fallback: readonly string[],
): (node: ModelNode | undefined) => readonly string[] {
  return (node) => optionalTexts(node) ?? fallback;
}

export function required<T>(read: Reader<T | undefined>): Reader<T> {
  return (node, holder, name) => {
    const value = read(node, holder, name);
    if (value !== undefined) return value;
    throw new InputError(`<${holder.name}> needs <${name}>`, { at: (node ?? holder).location });
  };
}

export const requiredText = required(text);
export const requiredLocated = required(located);
