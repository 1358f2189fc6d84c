import { ModelNode, sameNodes } from "../node.ts";
import { PROJECT, type Shape, shapeOfChild } from "../schema.ts";

/** Gives the new text for one that has a placeholder. */
export type Expand = (text: string, holder: ModelNode) => string;

const LONG_LIST = 20;

/** Expands the placeholders of a model, except in the few fields where Maven does not. */
export function interpolate(node: ModelNode, expand: Expand, shape: Shape = PROJECT): ModelNode {
  if (!node.hasPlaceholder || ("verbatim" in shape && shape.verbatim)) return node;
  if (node.children.length < LONG_LIST || !node.lastInterpolated) {
    return interpolateAll(node, expand, shape);
  }
  // A long list has far fewer different texts than items, and those mostly mean the same to every heir.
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
  const attributes = node.attributes &&
    Object.fromEntries(
      Object.entries(node.attributes).map(([name, text]) => [name, expand(text, node)]),
    );
  const children = node.children.length === 0
    ? node.children
    : node.children.map((child) =>
      child.hasPlaceholder ? interpolate(child, expand, shapeOfChild(shape, child.name)) : child
    );
  // Heirs mostly get the same result. As one node, it shares all that is later worked out from it.
  const known = node.lastInterpolated ?? node;
  const isSame = known.value === value &&
    sameNodes(children, known.children) &&
    (!attributes ||
      Object.keys(attributes).every((name) => attributes[name] === known.attributes![name]));
  return isSame
    ? known
    : node.lastInterpolated = new ModelNode(node.name, value, children, attributes, node.origin);
}
