import { type Key, valueKey } from "./keys.ts";
import type { ModelNode } from "../node.ts";

/**
 * Combines two declarations of one field. Either may be missing, but not both. As in Maven's
 * ModelMerger, the dominant one (a child's, or a profile's) has the last word over the recessive
 * one.
 */
export type MergeRule = (
  dominant: ModelNode | undefined,
  recessive: ModelNode | undefined,
) => ModelNode | undefined;

export type MergeRules = Readonly<Record<string, MergeRule>>;

/** Merges field by field. A field without a rule comes from the dominant side if that has it. */
export function mergeRecords(
  dominant: ModelNode,
  recessive: ModelNode,
  rules: MergeRules = {},
): ModelNode {
  const fields: ModelNode[] = [];
  for (const own of dominant.children) {
    const rule = rules[own.name];
    const field = rule ? rule(own, recessive.get(own.name)) : own;
    if (field) fields.push(field);
  }
  for (const other of recessive.children) {
    if (dominant.get(other.name)) continue;
    const rule = rules[other.name];
    const field = rule ? rule(undefined, other) : other;
    if (field) fields.push(field);
  }
  // A copy has none of the spare room that `push` leaves in an array.
  const merged = dominant.withChildren(fields.slice());
  if (!recessive.attributes) return merged;
  return merged.copy({ attributes: { ...recessive.attributes, ...dominant.attributes } });
}

/** A rule that combines only if both sides have the field. Otherwise the field is kept as it is. */
export function both(combine: (dominant: ModelNode, recessive: ModelNode) => ModelNode): MergeRule {
  return (dominant, recessive) =>
    dominant && recessive ? combine(dominant, recessive) : dominant ?? recessive;
}

/** A rule that also runs if only the recessive side has the field, with an empty dominant side. */
export function always(
  combine: (dominant: ModelNode, recessive: ModelNode) => ModelNode,
): MergeRule {
  return (dominant, recessive) => {
    if (!recessive) return dominant;
    if (dominant) return combine(dominant, recessive);
    // Every child POM that leaves the field out gets the same result, so it is cached.
    return recessive.derive(() => {
      const merged = combine(recessive.withChildren([]), recessive);
      return merged.attributes === recessive.attributes
        ? recessive.withChildren(merged.children)
        : merged;
    }, combine);
  };
}

export const dominantOnly: MergeRule = (dominant) => dominant;

export const dominantUnlessEmpty: MergeRule = both((own, other) =>
  own.children.length > 0 ? own : other
);

/** The items of `first`, then the new ones of `second`. Items with one key become one item. */
export function union(
  first: readonly ModelNode[],
  second: readonly ModelNode[],
  key: Key,
  combine: (earlier: ModelNode, later: ModelNode) => ModelNode,
): readonly ModelNode[] {
  // Maven leaves a list alone, duplicates and all, when there is nothing to merge into it
  // (ModelMerger#merge).
  if (second.length === 0) return first;
  if (first.length === 0 && second.length === 1) return second;
  const items = new Map<string, ModelNode>();
  for (const item of first) items.set(key(item), item);
  for (const item of second) {
    const itemKey = key(item);
    const earlier = items.get(itemKey);
    items.set(itemKey, earlier ? combine(earlier, item) : item);
  }
  return [...items.values()];
}

/** A list with the dominant side's items first. */
export function dominantFirst(key: Key): MergeRule {
  return always((dominant, recessive) =>
    dominant.withChildren(union(dominant.children, recessive.children, key, (own) => own))
  );
}

/** A list in the recessive side's order, followed by the dominant side's other items. */
export function recessiveFirst(
  key: Key,
  combine: (dominant: ModelNode, recessive: ModelNode) => ModelNode = (dominant) => dominant,
): MergeRule {
  return both((dominant, recessive) =>
    dominant.withChildren(
      union(recessive.children, dominant.children, key, (other, own) => combine(own, other)),
    )
  );
}

/** Properties: the dominant side's values, in the recessive side's order. */
export const byName: MergeRule = both((dominant, recessive) => dominant.laidOver(recessive));

/** The dominant side's texts, then the recessive side's other texts. */
export const textsOnce: MergeRule = both((dominant, recessive) => {
  const present = new Set(dominant.children.map(valueKey));
  const added = recessive.children.filter((item) => !present.has(valueKey(item)));
  return dominant.withChildren([...dominant.children, ...added]);
});

export const concatenated: MergeRule = both((dominant, recessive) =>
  dominant.withChildren([...dominant.children, ...recessive.children])
);

/** The same rule with the two sides swapped, so that the recessive side's items come first. */
export function reversed(rule: MergeRule): MergeRule {
  return (dominant, recessive) => rule(recessive, dominant);
}

/**
 * Merges two lists of plugins in the order of `base`. A plugin that only `added` has goes just
 * before the next plugin that both have, so that both orders hold as far as they can
 * (mergePluginContainer_Plugins, in DefaultInheritanceAssembler and DefaultProfileInjector).
 */
export function interleave(
  base: readonly ModelNode[],
  added: readonly ModelNode[],
  key: Key,
  combine: (added: ModelNode, base: ModelNode) => ModelNode,
): ModelNode[] {
  const groups = new Map(base.map((item) => [key(item), [item]]));
  let waiting: ModelNode[] = [];
  for (const item of added) {
    const group = groups.get(key(item));
    if (!group) waiting.push(item);
    else {
      const before = waiting.length > 0 ? waiting : group.slice(0, -1);
      groups.set(key(item), [...before, combine(item, group.at(-1)!)]);
      waiting = [];
    }
  }
  return [...groups.values(), waiting].flat();
}
