/** A parsed Java pattern. Its flags are already applied, so a node means the same anywhere. */
export type PatternNode =
  /** One character out of a set, which is written as for a JavaScript RegExp with the `v` flag. */
  | { readonly kind: "character"; readonly set: string }
  /** `^`, `$` and the like, as JavaScript source. */
  | { readonly kind: "anchor"; readonly source: string }
  | { readonly kind: "wordBoundary"; readonly negated: boolean; readonly unicode: boolean }
  | { readonly kind: "lineBreak" }
  | { readonly kind: "sequence" | "alternatives"; readonly children: readonly PatternNode[] }
  | { readonly kind: "atomic"; readonly body: PatternNode }
  | Group
  | Lookaround
  | Repetition
  | BackReference;

export interface Group {
  readonly kind: "group";
  /** Only a capturing group has a number. */
  readonly number?: number;
  readonly body: PatternNode;
}

export interface Lookaround {
  readonly kind: "lookahead" | "lookbehind";
  readonly negated: boolean;
  readonly body: PatternNode;
}

export interface Repetition {
  readonly kind: "repetition";
  readonly min: number;
  readonly max: number;
  readonly mode: "greedy" | "lazy" | "possessive";
  readonly body: PatternNode;
}

export interface BackReference {
  readonly kind: "backReference";
  readonly number: number;
  readonly ignoreCase: boolean;
}

/** Why a pattern cannot be used: Java rejects it, or JavaScript cannot be made to read it alike. */
export class PatternError extends Error {}

export function unsupported(what: string): PatternError {
  return new PatternError(`${what} is not supported`);
}

export function childrenOf(node: PatternNode): readonly PatternNode[] {
  return "children" in node ? node.children : "body" in node ? [node.body] : [];
}

/** Whether a node, or any node inside it, passes a test. */
export function contains(node: PatternNode, test: (node: PatternNode) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => contains(child, test));
}

export function isLookaround(node: PatternNode): node is Lookaround {
  return node.kind === "lookahead" || node.kind === "lookbehind";
}

/** Whether matching never comes back into a node to try it another way. */
export function isAtomic(node: PatternNode): boolean {
  return node.kind === "atomic" || (node.kind === "repetition" && node.mode === "possessive");
}

export function canBeEmpty(node: PatternNode): boolean {
  if (node.kind === "character" || node.kind === "lineBreak") return false;
  if (node.kind === "alternatives") return node.children.some(canBeEmpty);
  if (isLookaround(node) || (node.kind === "repetition" && node.min === 0)) return true;
  return childrenOf(node).every(canBeEmpty);
}

/** Whether a node has alternatives or a varying count. Java repeats such a group in another way. */
export function hasChoice(node: PatternNode): boolean {
  if (isLookaround(node)) return false;
  return node.kind === "alternatives" || (node.kind === "repetition" && node.min !== node.max) ||
    childrenOf(node).some(hasChoice);
}
