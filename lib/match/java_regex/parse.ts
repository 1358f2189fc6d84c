import { CharacterSets, MAX_DEPTH } from "./character_sets.ts";
import { ANY } from "./named_sets.ts";
import { Scanner } from "./scanner.ts";
import { PatternError, type PatternNode, unsupported } from "./syntax.ts";

const LINE_END = "[\\n\\r\\x85\\u2028\\u2029]";
const NOT_WITHIN_CRLF = "(?!(?<=\\r)\\n)";
const MAX_COUNT = 2 ** 31 - 1;
const EMPTY: PatternNode = { kind: "sequence", children: [] };

export interface ParsedPattern {
  readonly root: PatternNode;
  /** Whether `(?iu)` applies to a character outside ASCII. */
  readonly foldsUnicode: boolean;
}

/**
 * Parses a pattern of `java.util.regex`.
 *
 * @param flags The letters of the inline flags that are on from the start.
 * @throws {PatternError} If Java rejects the pattern, or it has a construct that is not supported.
 */
export function parsePattern(pattern: string, flags: string): ParsedPattern {
  return new Parser(new Scanner(pattern, flags)).parse();
}

class Parser {
  readonly #scanner: Scanner;
  readonly #sets: CharacterSets;
  readonly #groupNumbers = new Map<string, number>();
  #groupCount = 0;
  #depth = 0;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
    this.#sets = new CharacterSets(scanner);
  }

  parse(): ParsedPattern {
    const root = this.#alternatives();
    if (this.#scanner.peek() !== "") throw new PatternError("it has an unmatched )");
    return { root, foldsUnicode: this.#sets.foldsUnicode };
  }

  #alternatives(): PatternNode {
    const first = this.#sequence();
    const children = [first];
    while (this.#scanner.accept("|")) children.push(this.#sequence());
    return children.length === 1 ? first : { kind: "alternatives", children };
  }

  #sequence(): PatternNode {
    const children: PatternNode[] = [];
    while (!["", "|", ")"].includes(this.#scanner.peek())) {
      // Java lets a count such as {2} follow nothing, or another count, and then it repeats nothing.
      const atom = this.#scanner.peek() === "{" ? EMPTY : this.#atom();
      if (atom) children.push(this.#repeated(atom));
    }
    return { kind: "sequence", children };
  }

  /** Undefined for `(?i)` and the like, which only set flags. */
  #atom(): PatternNode | undefined {
    const { flags } = this.#scanner;
    const character = this.#scanner.next();
    switch (character) {
      case "(":
        return this.#group();
      case "\\":
        return this.#escape();
      case "[":
        return { kind: "character", set: this.#sets.characterClass() };
      case ".":
        return { kind: "character", set: flags.has("s") ? ANY : `[^${this.#lineEnd()}]` };
      case "^":
        return { kind: "anchor", source: flags.has("m") ? this.#startOfLine() : "^" };
      case "$":
        return { kind: "anchor", source: flags.has("m") ? this.#endOfLine() : this.#endOfText() };
      case "*":
      case "+":
      case "?":
        throw new PatternError(`a ${character} has nothing to repeat`);
      default:
        return { kind: "character", set: this.#sets.literal(character.codePointAt(0)!) };
    }
  }

  #lineEnd(): string {
    return this.#scanner.flags.has("d") ? "\\n" : LINE_END;
  }

  /** To Java, no line starts at the end of the text, even of an empty text. */
  #startOfLine(): string {
    return this.#scanner.flags.has("d")
      ? "(?<=^|\\n)(?!$)"
      : `(?<=^|${LINE_END})(?!$)${NOT_WITHIN_CRLF}`;
  }

  #endOfLine(): string {
    return this.#scanner.flags.has("d") ? "(?=\\n|$)" : `(?=${LINE_END}|$)${NOT_WITHIN_CRLF}`;
  }

  /** Java's `$` and `\Z` also match before the text's last line end. */
  #endOfText(): string {
    return this.#scanner.flags.has("d")
      ? "(?=\\n?$)"
      : `(?=(?:\\r\\n|${LINE_END})?$)${NOT_WITHIN_CRLF}`;
  }

  #escape(): PatternNode {
    const scanner = this.#scanner;
    const letter = scanner.nextVerbatim();
    if (/[1-9]/.test(letter)) return this.#backReference(this.#groupNumber(Number(letter)));
    switch (letter) {
      // `\G` is the end of the previous match, and there is never one.
      case "A":
      case "G":
        return { kind: "anchor", source: "^" };
      case "z":
        return { kind: "anchor", source: "$" };
      case "Z":
        return { kind: "anchor", source: this.#endOfText() };
      case "R":
        return { kind: "lineBreak" };
      case "X":
        throw unsupported("\\X");
      case "b":
      case "B":
        if (scanner.accept("{g}")) throw unsupported(`\\${letter}{g}`);
        return { kind: "wordBoundary", negated: letter === "B", unicode: scanner.flags.has("U") };
      case "k": {
        if (!scanner.accept("<")) throw new PatternError("\\k needs a group's <name>");
        const name = this.#groupName();
        const number = this.#groupNumbers.get(name);
        if (number === undefined) throw new PatternError(`no group <${name}> comes before its \\k`);
        return this.#backReference(number);
      }
      default:
        return {
          kind: "character",
          set: this.#sets.named(letter) ?? this.#sets.literal(scanner.escapedCharacter(letter)),
        };
    }
  }

  /** `\12` is group 12 if that many groups have begun, and otherwise group 1 and a `2`. */
  #groupNumber(soFar: number): number {
    const digit = this.#scanner.peek();
    const longer = soFar * 10 + Number(digit);
    if (!/\d/.test(digit) || longer > this.#groupCount) return soFar;
    this.#scanner.next();
    return this.#groupNumber(longer);
  }

  #backReference(number: number): PatternNode {
    return { kind: "backReference", number, ignoreCase: this.#scanner.flags.has("i") };
  }

  #groupName(): string {
    const name = this.#scanner.takeWhile(/[a-zA-Z0-9]/);
    if (/^[a-zA-Z]/.test(name) && this.#scanner.accept(">")) return name;
    throw new PatternError("a group's name must be a letter, then letters and digits, then >");
  }

  #group(): PatternNode | undefined {
    const scanner = this.#scanner;
    const outerFlags = scanner.flags;
    const body = () => {
      if (++this.#depth > MAX_DEPTH) {
        throw new PatternError(`it nests more than ${MAX_DEPTH} groups`);
      }
      const inside = this.#alternatives();
      if (!scanner.accept(")")) throw new PatternError("a ( is not closed");
      this.#depth--;
      scanner.flags = outerFlags;
      return inside;
    };
    if (scanner.accept("?=")) return { kind: "lookahead", negated: false, body: body() };
    if (scanner.accept("?!")) return { kind: "lookahead", negated: true, body: body() };
    if (scanner.accept("?<=")) return { kind: "lookbehind", negated: false, body: body() };
    if (scanner.accept("?<!")) return { kind: "lookbehind", negated: true, body: body() };
    if (scanner.accept("?>")) return { kind: "atomic", body: body() };
    if (scanner.accept("?<")) {
      const name = this.#groupName();
      if (this.#groupNumbers.has(name)) throw new PatternError(`two groups are named <${name}>`);
      this.#groupNumbers.set(name, this.#groupCount + 1);
    } else if (scanner.accept("?")) {
      this.#setFlags();
      // Flags without a body last to the end of the group around them, across alternatives.
      if (scanner.accept(")")) return undefined;
      if (!scanner.accept(":")) {
        throw new PatternError("a (? starts no group or flag that Java has");
      }
      return { kind: "group", body: body() };
    }
    return { kind: "group", number: ++this.#groupCount, body: body() };
  }

  /** Each flag holds at once, so a space may follow the `x` of `(?x i)`. */
  #setFlags(): void {
    const scanner = this.#scanner;
    let turnsOn = true;
    while (/[idmsuxUc]/.test(scanner.peek()) || (turnsOn && scanner.peek() === "-")) {
      const letter = scanner.next();
      if (letter === "c" && turnsOn) throw unsupported("the flag (?c)");
      if (letter === "-") turnsOn = false;
      const changed = new Set(letter === "U" ? "Uu" : letter);
      scanner.flags = turnsOn ? scanner.flags.union(changed) : scanner.flags.difference(changed);
    }
  }

  #repeated(body: PatternNode): PatternNode {
    const count = this.#count();
    if (!count) return body;
    const scanner = this.#scanner;
    const mode = scanner.accept("?") ? "lazy" : scanner.accept("+") ? "possessive" : "greedy";
    return { kind: "repetition", ...count, mode, body };
  }

  #count(): { min: number; max: number } | undefined {
    const scanner = this.#scanner;
    if (scanner.accept("?")) return { min: 0, max: 1 };
    if (scanner.accept("*")) return { min: 0, max: Infinity };
    if (scanner.accept("+")) return { min: 1, max: Infinity };
    if (!scanner.accept("{")) return undefined;
    const least = /\d/.test(scanner.peekVerbatim()) ? scanner.takeWhile(/\d/) : "";
    const most = scanner.accept(",") ? scanner.takeWhile(/\d/) : least;
    if (least === "" || !scanner.accept("}")) {
      throw new PatternError("a { must start a count such as {2,5}; write \\{ for a brace");
    }
    const min = Number(least);
    const max = most === "" ? Infinity : Number(most);
    if (min > max || Math.max(min, Number(most)) > MAX_COUNT) {
      throw new PatternError(`the count {${least},${most}} is out of range`);
    }
    return { min, max };
  }
}
