import { type Attributes, ModelNode } from "../node.ts";
import { PROJECT, type Shape, shapeOfChild } from "../schema.ts";

/** Gives the new text for one that has a placeholder. */
export type Expand = (text: string, holder: ModelNode) => string;

const LONG_LIST = 20;

/** Expands the placeholders of a model, except in the few fields where Maven does not. */
export function interpolate(node: ModelNode, expand: Expand, shape: Shape = PROJECT): ModelNode {
  if (!node.hasPlaceholder || ("verbatim" in shape && shape.verbatim)) return node;
  const isLong = node.children.length >= LONG_LIST && node.lastInterpolated;
  return isLong ? interpolateAgain(node, expand, shape) : interpolateAll(node, expand, shape);
}

/** A long list has far fewer different texts than items, and those mostly mean the same to every heir. */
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
    if (text?.includes("${")) found.getOrInsert(text, node);
  }
  for (const child of node.children) textsIn(child, shapeOfChild(shape, child.name), found);
  return found;
}

function interpolateAll(node: ModelNode, expand: Expand, shape: Shape): ModelNode {
  const value = node.value === undefined ? undefined : expand(node.value, node);
  const attributes = node.attributes && expandedAttributes(node, expand);
  // Heirs mostly get the same result. As one node, it shares all that is later worked out from it.
  const known = node.lastInterpolated ?? node;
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

/** The very same object as last time, if they have not changed. */
function expandedAttributes(node: ModelNode, expand: Expand): Attributes {
  const known = (node.lastInterpolated ?? node).attributes!;
  const entries = Object.entries(node.attributes!)
    .map(([name, text]) => [name, expand(text, node)] as const);
  return entries.every(([name, text]) => text === known[name])
    ? known
    : Object.fromEntries(entries);
}
