import type { ModelNode } from "../../model/node.ts";

/** Lists of this length are worth remembering. The modules share a BOM's thousands of entries. */
const LONG_LIST = 40;

/** Whether two nodes hold the same, wherever each was written. */
export function sameContent(a: ModelNode | undefined, b: ModelNode | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.name !== b.name || (a.value ?? "") !== (b.value ?? "")) return false;
  if (a.children.length !== b.children.length) return false;
  if (a.attributes !== b.attributes) {
    if (JSON.stringify(a.attributes) !== JSON.stringify(b.attributes)) return false;
  }
  if (a.children.length < LONG_LIST) return sameItems(a.children, b.children);
  return a.deriveFromItems(({ children }) => sameItems(children, b.children), b.children);
}

function sameItems(a: readonly ModelNode[], b: readonly ModelNode[]): boolean {
  for (let i = 0; i < a.length; i++) if (!sameContent(a[i], b[i])) return false;
  return true;
}

/** The keys of the items that only one of two lists has, or that differ between them. */
export function changedKeys(
  before: ModelNode | undefined,
  after: ModelNode | undefined,
  keyOf: (item: ModelNode) => string,
): string[] {
  if (sameContent(before, after)) return [];
  const old = before?.groupedBy(keyOf);
  const now = after?.groupedBy(keyOf);
  return [...new Set([...now?.keys() ?? [], ...old?.keys() ?? []])].filter((key) => {
    const left = old?.get(key) ?? [];
    const right = now?.get(key) ?? [];
    return left.length !== right.length || left.some((item, i) => !sameContent(item, right[i]));
  });
}
