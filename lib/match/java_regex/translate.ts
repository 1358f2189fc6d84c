import { ANY, UNICODE_WORD, VERTICAL_SPACE } from "./named_sets.ts";
import {
  type BackReference,
  canBeEmpty,
  childrenOf,
  contains,
  hasChoice,
  isAtomic,
  isLookaround,
  PatternError,
  type PatternNode,
  type Repetition,
  unsupported,
} from "./syntax.ts";

/** What `\b` takes for a part of a word: any letter or digit up to Java 18, and then only `\w`. */
export const WORD_UP_TO_JAVA_18 = "[\\p{L}\\p{Nd}_]";
export const WORD_SINCE_JAVA_19 = "\\w";

/** Java adds up the lengths in a lookbehind as an `int`, and goes wrong where the sum overflows. */
const MAX_COUNT_IN_LOOKBEHIND = 10_000;

/** The nodes around a node, outermost first. */
type Ancestors = readonly PatternNode[];

/**
 * The source of a JavaScript RegExp, with the `v` flag, that matches where the Java pattern does.
 *
 * @throws {PatternError} If the two engines could disagree on some text.
 */
export function translate(root: PatternNode, wordCharacter: string): string {
  return new Translator(root, wordCharacter).source(root, []);
}

class Translator {
  readonly #root: PatternNode;
  readonly #wordCharacter: string;
  /** The capturing groups that have ended so far, each with its ancestors in front of it. */
  readonly #endedGroups = new Map<number, Ancestors>();
  #atomicGroups = 0;

  constructor(root: PatternNode, wordCharacter: string) {
    this.#root = root;
    this.#wordCharacter = wordCharacter;
  }

  source(node: PatternNode, ancestors: Ancestors): string {
    if (ancestors.findLast(isLookaround)?.kind === "lookbehind") checkInLookbehind(node);
    const parts = childrenOf(node).map((child) => this.source(child, [...ancestors, node]));
    const inside = parts.join(node.kind === "alternatives" ? "|" : "");
    switch (node.kind) {
      case "character":
        return node.set;
      case "anchor":
        return node.source;
      case "wordBoundary":
        return wordBoundary(node.unicode ? UNICODE_WORD : this.#wordCharacter, node.negated);
      case "lineBreak":
        return `(?:\\r\\n|${VERTICAL_SPACE})`;
      case "sequence":
      case "alternatives":
        return inside;
      case "atomic":
        return this.#atomic(inside);
      case "lookahead":
        return `(?${node.negated ? "!" : "="}${inside})`;
      case "lookbehind":
        return `(?<${node.negated ? "!" : "="}${inside})`;
      case "group":
        if (node.number === undefined) return `(?:${inside})`;
        this.#endedGroups.set(node.number, [...ancestors, node]);
        return `(?<group${node.number}>${inside})`;
      case "repetition":
        return this.#repetition(node, inside, ancestors);
      case "backReference":
        return this.#backReference(node, ancestors);
    }
  }

  /** JavaScript has no atomic group, but it never backtracks into a lookahead. */
  #atomic(source: string): string {
    const name = `atomic${this.#atomicGroups++}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  #repetition(node: Repetition, inside: string, ancestors: Ancestors): string {
    const { min, max, mode, body } = node;
    const count = `{${min},${max === Infinity ? "" : max}}`;
    if (mode === "possessive") return this.#atomic(`(?:${this.#atomic(inside)})${count}`);
    // Java ends a repetition after an empty round. JavaScript first tries every other way to match
    // that round, and goes on to the least count.
    if (canBeEmpty(body)) {
      const isConditional = (one: PatternNode) =>
        isLookaround(one) || isAtomic(one) ||
        ["anchor", "wordBoundary", "backReference"].includes(one.kind);
      const isOrderSeen = ancestors.some(isAtomic);
      if (hasChoice(body) && (isOrderSeen || (min > 1 && contains(body, isConditional)))) {
        throw unsupported("this repetition of a group that can be empty");
      }
    }
    // Java backtracks only into a group that is optional or has a choice, so elsewhere a repeated
    // `\R` never gives back half of a CRLF.
    const backtracks = body.kind === "group" && (hasChoice(body) || (min === 0 && max === 1));
    const keepsCrlf = !backtracks && contains(body, ({ kind }) => kind === "lineBreak");
    if (keepsCrlf && ancestors.some(({ kind }) => kind === "lookbehind")) {
      throw unsupported("a repeated \\R in a lookbehind");
    }
    return `(?:${keepsCrlf ? this.#atomic(inside) : inside})${count}${mode === "lazy" ? "?" : ""}`;
  }

  /** In Java a reference to a group that has not matched fails. In JavaScript it matches nothing. */
  #backReference({ number, ignoreCase }: BackReference, ancestors: Ancestors): string {
    const toGroup = this.#endedGroups.get(number);
    if (!toGroup) {
      const isGroup = (node: PatternNode) => node.kind === "group" && node.number === number;
      const mayHaveMatched = (node: PatternNode) =>
        (isLoop(node) || isAtomic(node) || isLookaround(node)) && contains(node, isGroup);
      if (contains(this.#root, mayHaveMatched)) {
        throw unsupported(`a back reference before the end of its group ${number}`);
      }
      return "(?!)";
    }
    const reference = `\\k<group${number}>`;
    const source = ignoreCase ? `(?i:${reference})` : reference;
    const state = stateOfGroup(toGroup, ancestors);
    if (state === "unclear") throw unsupported(`a back reference to group ${number} from there`);
    // At the end of the text, only a reference that is empty can match.
    return state === "matched" ? source : `(?!${ANY}*$${reference})${source}`;
  }
}

/**
 * What is known of a group where a back reference to it is reached. It is unclear where Java may
 * keep what the group matched in an earlier round or an abandoned attempt, as JavaScript never does.
 */
function stateOfGroup(
  toGroup: Ancestors,
  toReference: Ancestors,
): "matched" | "unmatched if empty" | "unclear" {
  const group = toGroup.at(-1)!;
  const parent = toGroup.at(-2);
  const around = toGroup.filter((node) => node !== parent || isAtomic(node));
  const isInLoop = around.some(isLoop);
  const isKept = toGroup.some((node) => isAtomic(node) || isLookaround(node));
  const isRepeatedEmpty = parent?.kind === "repetition" && canBeEmpty(group);
  const isBehind = [...toGroup, ...toReference].some(({ kind }) => kind === "lookbehind");
  if (isBehind || isRepeatedEmpty || (isInLoop && isKept)) return "unclear";
  const lastShared = toGroup.findLastIndex((node) => toReference.includes(node));
  const isAlwaysPassed = (node: PatternNode) =>
    node.kind === "repetition"
      ? node === parent && node.min > 0
      : node.kind !== "alternatives" && !(isLookaround(node) && node.negated);
  // Which way a lookahead matches first can differ where it repeats something that can be empty.
  const hasEmptyRounds = toGroup.filter(isLookaround).some((lookahead) =>
    contains(lookahead, (node) => node.kind === "repetition" && canBeEmpty(node.body))
  );
  if (toGroup.slice(lastShared).every(isAlwaysPassed)) {
    return hasEmptyRounds ? "unclear" : "matched";
  }
  return isInLoop || isKept || canBeEmpty(group) ? "unclear" : "unmatched if empty";
}

function isLoop(node: PatternNode): boolean {
  return node.kind === "repetition" && node.max > 1;
}

/** JavaScript matches a lookbehind backwards. Java tries each possible length, forwards. */
function checkInLookbehind(node: PatternNode): void {
  if (isAtomic(node)) throw unsupported("an atomic group or possessive count in a lookbehind");
  const hasNoLength = node.kind === "repetition" && node.body.kind === "group" &&
    hasChoice(node.body) &&
    !(node.min === 0 && node.max === 1);
  if (hasNoLength || node.kind === "backReference") {
    throw new PatternError("a lookbehind must have an obvious greatest length");
  }
  if (node.kind === "repetition" && node.max > MAX_COUNT_IN_LOOKBEHIND) {
    throw unsupported("a lookbehind of unlimited length");
  }
}

/** A combining mark belongs to the word of the letter or digit before it. */
function wordBoundary(wordCharacter: string, negated: boolean): string {
  const base = "[\\p{L}\\p{Nd}]\\p{Mn}*";
  const before = `${wordCharacter}|${base}\\p{Mn}`;
  const after = `${wordCharacter}|(?<=${base})\\p{Mn}`;
  const boundary = `(?<=${before})(?!${after})|(?<!${before})(?=${after})`;
  return `(?${negated ? "!" : "="}${boundary})`;
}
