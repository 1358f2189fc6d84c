import { predefinedSet, propertySet } from "./named_sets.ts";
import type { Scanner } from "./scanner.ts";
import { PatternError, unsupported } from "./syntax.ts";

interface CasedLetter {
  readonly codePoint: number;
  readonly upper: number;
  /** The lower case of `upper`, by which Java compares letters under `(?iu)`. */
  readonly folded: number;
}

const LAST_CASED_LETTER = 0x1E943;
const ASCII_LETTERS = [..."abcdefghijklmnopqrstuvwxyz"]
  .flatMap((letter) => [letter, letter.toUpperCase()])
  .map((letter) => casedLetter(letter.codePointAt(0)!));
/** Under `(?iu)`, İ, ı, ſ and the Kelvin sign are other cases of ASCII letters. */
const FOLDING_TO_ASCII = [...ASCII_LETTERS, ...[0x130, 0x131, 0x17F, 0x212A].map(casedLetter)];
export const MAX_DEPTH = 200;

/**
 * Reads the parts of a Java pattern that stand for one character, and writes each as a set for a
 * JavaScript RegExp with the `v` flag. Both cases of a letter are spelt out, because JavaScript's
 * `i` flag would also match letters outside ASCII.
 */
export class CharacterSets {
  /** Whether `(?iu)` applied to a character outside ASCII. */
  foldsUnicode = false;
  readonly #scanner: Scanner;
  #allCasedLetters?: readonly CasedLetter[];

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  literal(codePoint: number): string {
    if (codePoint >= 0xD800 && codePoint <= 0xDFFF) throw unsupported("half of a surrogate pair");
    if (codePoint > 0x7F && !this.#scanner.flags.has("u")) return written(codePoint);
    const { folded } = casedLetter(codePoint);
    const others = this.#otherCases(codePoint, (letter) => letter.folded === folded);
    return others ? `[${written(codePoint)}${others}]` : written(codePoint);
  }

  /** The set of an escape such as `\d` or `\p{L}`, whose first letter has been read. */
  named(letter: string): string | undefined {
    const scanner = this.#scanner;
    if (letter !== "p" && letter !== "P") return predefinedSet(letter, scanner.flags);
    let name = scanner.nextVerbatim();
    if (name === "{") {
      name = "";
      while (scanner.peekVerbatim() !== "}") {
        if (scanner.peekVerbatim() === "") throw new PatternError(`\\${letter}{ is not closed`);
        name += scanner.nextVerbatim();
      }
      scanner.nextVerbatim();
    }
    const set = propertySet(name, scanner.flags);
    return letter === "P" ? `[^${set}]` : set;
  }

  /** A class whose `[` has been read. */
  characterClass(depth = 0): string {
    if (depth > MAX_DEPTH) throw new PatternError(`it nests more than ${MAX_DEPTH} classes`);
    const scanner = this.#scanner;
    const negation = scanner.peekVerbatim() === "^" ? scanner.nextVerbatim() : "";
    const operands = [this.#operand(depth, true)];
    while (scanner.accept("&&")) operands.push(this.#operand(depth, false));
    scanner.next();
    return `[${negation}${operands.map((members) => `[${members}]`).join("&&")}]`;
  }

  /** The members up to the next `&&` or the end of the class. */
  #operand(depth: number, isFirst: boolean): string {
    const scanner = this.#scanner;
    const startsWithClass = scanner.peek() === "[";
    let members = "";
    let hasPlainMember = false;
    for (;;) {
      const next = scanner.peek();
      if (next === "") throw new PatternError("a [ is not closed");
      // A `]` is a member if it comes first.
      const endsClass = next === "]" && (members !== "" || !isFirst);
      const endsOperand = next === "&" && scanner.peekVerbatim(1) === "&";
      // What Java makes of these forms follows no rule, and has changed between releases.
      const isAmbiguous = endsClass || endsOperand
        ? members === "" || (endsOperand && !isFirst && startsWithClass && hasPlainMember)
        : next === "&" && !isFirst && !hasPlainMember;
      if (isAmbiguous) throw unsupported("an && without a plain class on each side");
      if (endsClass || endsOperand) return members;
      hasPlainMember ||= next !== "[";
      members += scanner.accept("[") ? this.characterClass(depth + 1) : this.#member();
    }
  }

  #member(): string {
    const scanner = this.#scanner;
    if (scanner.peek() === "&" && scanner.flags.has("x") && /[\s#]/.test(scanner.peekVerbatim(1))) {
      throw unsupported("a space after & in a class under (?x)");
    }
    const first = this.#classCharacter(false);
    if (typeof first === "string") return first;
    if (scanner.peek() !== "-" || /[[\]]/.test(scanner.peekVerbatim(1))) return this.literal(first);
    scanner.next();
    const last = this.#classCharacter(true);
    if (typeof last === "string" || last < first) {
      throw new PatternError("a range in a class must go from a lower character to a higher one");
    }
    const isInRange = (codePoint: number) => first <= codePoint && codePoint <= last;
    const others = this.#otherCases(
      last,
      ({ upper, folded }) => isInRange(upper) || isInRange(folded),
    );
    return `${written(first)}-${written(last)}${others}`;
  }

  /** A code point, or a named set. */
  #classCharacter(endsRange: boolean): number | string {
    const scanner = this.#scanner;
    const character = scanner.next();
    if (character === "") throw new PatternError("a [ is not closed");
    if (character !== "\\") return character.codePointAt(0)!;
    const letter = scanner.nextVerbatim();
    // At either end of a range, `\v` still means the vertical tab, as it did before Java 8.
    if (letter === "v" && (endsRange || scanner.peekVerbatim() === "-")) return 0x0B;
    return this.named(letter) ?? scanner.escapedCharacter(letter);
  }

  /**
   * The letters that the flags let stand for a wanted letter: none, ASCII's, or Unicode's.
   *
   * @param highest The highest code point that is wanted.
   */
  #otherCases(highest: number, isWanted: (letter: CasedLetter) => boolean): string {
    const { flags } = this.#scanner;
    if (!flags.has("i")) return "";
    const asciiLetters = flags.has("u") ? FOLDING_TO_ASCII : ASCII_LETTERS;
    const needsAll = flags.has("u") && highest > 0x7F;
    this.foldsUnicode ||= needsAll;
    const candidates = needsAll ? this.#allCasedLetters ??= allCasedLetters() : asciiLetters;
    return candidates.filter(isWanted).map(({ codePoint }) => written(codePoint)).join("");
  }
}

function allCasedLetters(): CasedLetter[] {
  const letters: CasedLetter[] = [];
  for (let codePoint = 0; codePoint <= LAST_CASED_LETTER; codePoint++) {
    const hasOtherCase = /\p{Changes_When_Casemapped}/u.test(String.fromCodePoint(codePoint));
    if (hasOtherCase) letters.push(casedLetter(codePoint));
  }
  return letters;
}

/** Java maps one character to one: `ß` has no upper case, and the lower case of `İ` is `i`. */
function casedLetter(codePoint: number): CasedLetter {
  const upperText = String.fromCodePoint(codePoint).toUpperCase();
  const upper = [...upperText].length === 1 ? upperText.codePointAt(0)! : codePoint;
  return { codePoint, upper, folded: String.fromCodePoint(upper).toLowerCase().codePointAt(0)! };
}

function written(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  return /\w/.test(character) && !/\d/.test(character)
    ? character
    : `\\u{${codePoint.toString(16)}}`;
}
