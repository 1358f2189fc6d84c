import type { UserProperty } from "../../model/environment.ts";
import {
  type Interpolator,
  placeholderNames,
  splitPlaceholders,
} from "../../model/interpolator.ts";
import type { ModelNode } from "../../model/node.ts";
import { InheritedCoordinate } from "../pom.ts";

/** Where a version's text is written: an element of a POM, or a `-D` property. */
export type Slot = ModelNode | UserProperty;

/** New texts for elements and `-D` properties. */
export type Rewrites = ReadonlyMap<Slot, string>;

/**
 * How a version comes about: its text as written, and an expansion for each placeholder in that.
 */
export interface Expansion {
  /** Absent for a built-in value. */
  readonly slot?: Slot;
  readonly text: string;
  /** The names of the placeholders in the text. */
  readonly names: readonly string[];
  /** By placeholder name. An undefined placeholder is missing. */
  readonly parts: ReadonlyMap<string, Expansion>;
  /** For an inherited coordinate: the parent's, which counts until the POM gets its own. */
  readonly takenFrom?: Expansion;
}

const NO_PARTS = new Map<string, Expansion>();

/** Thousands of references share a few placeholders, and a scope never changes. */
const tracedNames = new WeakMap<Interpolator, Map<string, Expansion | undefined>>();

/** Traces a node that the scope has already expanded once, so that there is no cycle. */
export function expansionOf(node: ModelNode, scope: Interpolator): Expansion {
  return trace(node.value!, node, scope);
}

export function expansionOfName(name: string, scope: Interpolator): Expansion | undefined {
  return tracedNames.getOrInsertComputed(scope, () => new Map()).getOrInsertComputed(name, () => {
    const definition = scope.valueOf(name) === undefined ? undefined : scope.define(name);
    return definition && trace(definition.text, definition.slot, scope);
  });
}

function trace(text: string, slot: Slot | undefined, scope: Interpolator): Expansion {
  const source = slot instanceof InheritedCoordinate ? slot.source : undefined;
  const names = placeholderNames(text);
  if (source) return { slot, text, names, parts: NO_PARTS, takenFrom: expansionOf(source, scope) };
  if (names.length === 0) return { slot, text, names, parts: NO_PARTS };
  const parts = new Map<string, Expansion>();
  for (const name of names) {
    const part = expansionOfName(name, scope);
    if (part) parts.set(name, part);
  }
  return { slot, text, names, parts };
}

/** The value that an expansion has after some rewrites, and then some `later` ones. */
export function valueOf(expansion: Expansion, rewrites?: Rewrites, later?: Rewrites): string {
  const { slot, names, parts, takenFrom } = expansion;
  const rewritten = slot && (later?.get(slot) ?? rewrites?.get(slot));
  if (rewritten === undefined && takenFrom) return valueOf(takenFrom, rewrites, later);
  const text = rewritten ?? expansion.text;
  if (!text.includes("${")) return text;
  const expand = (name: string) => {
    const part = parts.get(name);
    return part ? valueOf(part, rewrites, later) : "${" + name + "}";
  };
  // Nearly every version is one placeholder and nothing else, which needs no splitting.
  const first = names[0];
  if (first !== undefined && text === "${" + first + "}") return expand(first);
  return splitPlaceholders(text).map((piece, i) => i % 2 === 0 ? piece : expand(piece)).join("");
}

/** The expansion and all the expansions inside it. */
export function stepsOf(expansion: Expansion, steps: Expansion[] = []): Expansion[] {
  steps.push(expansion);
  if (expansion.takenFrom) stepsOf(expansion.takenFrom, steps);
  else expansion.parts.forEach((part) => stepsOf(part, steps));
  return steps;
}

export function slotsOf(expansion: Expansion): Slot[] {
  return stepsOf(expansion).map(({ slot }) => slot).filter((slot) => slot !== undefined);
}
