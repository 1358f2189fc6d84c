import { fitsWithOuterStars } from "../../../match/strict_pattern.ts";
import type { ModelNode } from "../../../model/node.ts";
import { InputError } from "../../../source/input_error.ts";
import type { LibraryRelease } from "../library_release.ts";

/** A class, an import or a pattern, split at its dots. */
export interface DottedName {
  readonly isStatic: boolean;
  readonly parts: readonly string[];
}

export function dottedName(text: string, keyword = /^static\s+/): DottedName {
  const name = text.replace(keyword, "");
  return { isStatic: name !== text, parts: name.split(".") };
}

const IDENTIFIER = /^[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}]*$/u;
/** Stands for the `*` of an import of a whole package. */
const LITERAL_STAR = "'*'";

/** A name in which `*` is one part and `**` is one or more. */
export class PackagePattern implements DottedName {
  readonly isStatic: boolean;
  readonly parts: readonly string[];
  readonly text: string;
  readonly #isVersion1: boolean;
  /** How many parts a `**` before another part takes at least. */
  readonly #shortestGap: number;

  constructor(readonly node: ModelNode, release: LibraryRelease) {
    this.text = node.value ?? "";
    this.#isVersion1 = release.isBefore("2");
    const { isStatic, parts } = dottedName(this.text, this.#isVersion1 ? /^static / : undefined);
    this.isStatic = isStatic;
    this.parts = parts;
    this.#shortestGap = release.isBefore("2.3") ? 0 : 1;
    const takesAffixes = !release.isBefore("2.6");
    const invalid = this.parts.find((part) =>
      !["*", "**", LITERAL_STAR].includes(part) && !IDENTIFIER.test(part) &&
      !(takesAffixes && /^(\*[^*]+\*?|[^*]+\*)$/.test(part))
    );
    if (invalid === undefined) return;
    throw new InputError(`the pattern "${this.text}" has the invalid part "${invalid}"`, {
      at: node.location,
      hint: "A part is a Java name, *, ** or '*'. From 2.6.0 on, a name may start or end with *.",
    });
  }

  /** The rule never tries a second length for a `**`: that ends at the first fit of the next part. */
  matches({ isStatic, parts }: DottedName): boolean {
    if (this.isStatic ? !isStatic : isStatic && this.#isVersion1) return false;
    if (parts.length < this.parts.length) return false;
    let at = 0;
    for (const [i, part] of this.parts.entries()) {
      const next = this.parts[i + 1];
      if (at < 0 || at >= parts.length) return false;
      if (part !== "**") {
        if (!fits(part, parts[at++]!)) return false;
      } else if (next === undefined) {
        return true;
      } else {
        const earliest = at + this.#shortestGap;
        at = parts.findIndex((one, j) => j >= earliest && fits(next, one));
      }
    }
    return at === parts.length;
  }

  /** Positive if this pattern is more specific than the other, and 0 if neither is. */
  compareTo(other: PackagePattern): number {
    if (this.#isVersion1) return Number(isNarrower(this, other)) - Number(isNarrower(other, this));
    const i = this.parts.findIndex((part, j) => part !== other.parts[j]);
    const own = this.parts[i];
    const others = other.parts[i];
    return own && others ? rankOf(own) - rankOf(others) : this.parts.length - other.parts.length;
  }
}

function fits(part: string, text: string): boolean {
  return part === LITERAL_STAR ? text === "*" : fitsWithOuterStars(part, text);
}

function rankOf(part: string): number {
  return part === "**" ? 0 : part.includes("*") ? 1 : 2;
}

/** Before 2.0.0, the pattern with fewer wildcards is the more specific, wherever they stand. */
function isNarrower(a: DottedName, b: DottedName): boolean {
  const count = ({ parts }: DottedName, star: string) => parts.filter((one) => one === star).length;
  const fewer = count(b, "**") - count(a, "**") || count(b, "*") - count(a, "*");
  if (fewer !== 0) return fewer > 0;
  return a.parts.at(-1) === "*" ? b.parts.at(-1) === "**" : a.parts.length > b.parts.length;
}
