import type { Interpolator } from "../interpolator.ts";
import { hasNestedSyntax } from "../nested_placeholders.ts";
import { type Attributes, ModelNode } from "../node.ts";
import type { MavenRelease } from "../releases/release.ts";
import { PROJECT, type Shape, shapeOfChild } from "../schema.ts";

/** Expands the placeholders in a text. `holder` is the node that has the text, for errors. */
export type Expand = (text: string, holder: ModelNode) => string;

const LONG_LIST = 20;
const NOTHING_VERBATIM: Shape = { kind: "free" };

/** Expands the placeholders of a whole model, in the fields in which a release does. */
export function interpolateModel(
  model: ModelNode,
  expressions: Interpolator,
  release: MavenRelease,
): ModelNode {
  const shape = release.interpolatesPropertiesFirst ? NOTHING_VERBATIM : PROJECT;
  return interpolate(model, (text, holder) => expressions.expand(text, holder), shape);
}

/**
 * Expands a model's placeholders, except in the fields that StringVisitorModelInterpolator skips.
 */
export function interpolate(node: ModelNode, expand: Expand, shape: Shape = PROJECT): ModelNode {
  if (!node.hasPlaceholder || ("verbatim" in shape && shape.verbatim)) return node;
  const isLong = node.children.length >= LONG_LIST && node.lastInterpolated;
  return isLong ? interpolateAgain(node, expand, shape) : interpolateAll(node, expand, shape);
}

/**
 * A shortcut for a long list that another child POM has interpolated before. The list has far fewer
 * distinct texts than items. If each text expands as it did then, the earlier result is reused.
 */
function interpolateAgain(node: ModelNode, expand: Expand, shape: Shape): ModelNode {
  const memory = node.derive(
    () => ({ texts: [...textsIn(node, shape, new Map())], values: [] as string[], result: node }),
    shape,
  );
  const values = memory.texts.map(([text, holder]) => expand(text, holder));
  if (values.some((value, i) => value !== memory.values[i])) {
    memory.result = interpolateAll(node, expand, shape);
    memory.values = values;
  }
  return memory.result;
}

/** Each text with a placeholder, and the first node that holds it. */
function textsIn(
  node: ModelNode,
  shape: Shape = PROJECT,
  found: Map<string, ModelNode>,
): Map<string, ModelNode> {
  if (!node.hasPlaceholder || ("verbatim" in shape && shape.verbatim)) return found;
  for (const text of [node.value, ...Object.values(node.attributes ?? {})]) {
    if (text !== undefined && hasNestedSyntax(text)) found.getOrInsert(text, node);
  }
  for (const child of node.children) textsIn(child, shapeOfChild(shape, child.name), found);
  return found;
}

function interpolateAll(node: ModelNode, expand: Expand, shape: Shape): ModelNode {
  const value = node.value === undefined ? undefined : expand(node.value, node);
  const attributes = node.attributes && expandedAttributes(node, expand);
  // Child POMs mostly get the same result. Reusing that node also reuses all that is cached on it.
  const known = node.lastInterpolated ?? node;
  // The children are copied only once one differs, which is rare.
  let changed: ModelNode[] | undefined;
  for (let i = 0; i < node.children.length; i++) {
    const child = node.children[i]!;
    const result = child.hasPlaceholder
      ? interpolate(child, expand, shapeOfChild(shape, child.name))
      : child;
    if (result !== known.children[i]) (changed ??= known.children.slice())[i] = result;
  }
  if (!changed && known.value === value && attributes === known.attributes) return known;
  const children = changed ?? known.children;
  return node.lastInterpolated = new ModelNode(node.name, value, children, attributes, node.origin);
}

/**
 * Gives the same object as last time if no attribute has changed, so that the node can be reused.
 */
function expandedAttributes(node: ModelNode, expand: Expand): Attributes {
  const known = (node.lastInterpolated ?? node).attributes!;
  const entries = Object.entries(node.attributes!)
    .map(([name, text]) => [name, expand(text, node)] as const);
  return entries.every(([name, text]) => text === known[name])
    ? known
    : Object.fromEntries(entries);
}
