import { PatternError, unsupported } from "./syntax.ts";

const IGNORED = /(?:[ \t-\r]|#[^\0\n\r\x85\u2028\u2029]*)*/y;
const IGNORED_WITH_UNIX_LINES = /(?:[ \t-\r]|#[^\0\n]*)*/y;
const CONTROL_CHARACTERS: Readonly<Record<string, number>> = {
  a: 0x07,
  e: 0x1B,
  f: 0x0C,
  n: 0x0A,
  r: 0x0D,
  t: 0x09,
};

/** Reads a Java pattern from left to right, and knows the flags that hold at that point. */
export class Scanner {
  /** The letters of the inline flags that are on. */
  flags: ReadonlySet<string>;
  readonly #text: string;
  #position = 0;

  constructor(pattern: string, flags: string) {
    this.flags = new Set(flags);
    // `\Q…\E` can stand anywhere, even in a class or a comment, so it is dealt with first.
    this.#text = pattern.replace(
      /\\Q([^]*?)(?:\\E|$)|\\[^]/g,
      (escape, quoted?: string) => quoted === undefined ? escape : escapeQuoted(quoted),
    );
  }

  /** The next character that counts, or "" at the end. `(?x)` skips spaces and comments. */
  peek(): string {
    if (this.flags.has("x")) this.#advance(this.flags.has("d") ? IGNORED_WITH_UNIX_LINES : IGNORED);
    return this.peekVerbatim();
  }

  /** The next character, even if it is a space under `(?x)`. */
  peekVerbatim(offset = 0): string {
    const codePoint = this.#text.codePointAt(this.#position + offset);
    return codePoint === undefined ? "" : String.fromCodePoint(codePoint);
  }

  next(): string {
    this.peek();
    return this.nextVerbatim();
  }

  nextVerbatim(): string {
    const character = this.peekVerbatim();
    this.#position += character.length;
    return character;
  }

  /** Consumes a text if it comes next. */
  accept(text: string): boolean {
    this.peek();
    if (!this.#text.startsWith(text, this.#position)) return false;
    this.#position += text.length;
    return true;
  }

  /** Consumes the characters that fit, up to a number of them. */
  takeWhile(allowed: RegExp, limit = Infinity): string {
    let taken = "";
    while (taken.length < limit && allowed.test(this.peek())) taken += this.next();
    return taken;
  }

  /** The code point of an escape such as `\t` or `\x41`, whose first letter has been read. */
  escapedCharacter(letter: string): number {
    if (letter === "") throw new PatternError("it ends with a backslash");
    if (letter === "0") return this.#octal();
    if (letter === "x") {
      return this.accept("{") ? this.#hexadecimalInBraces() : this.#hexadecimal(2);
    }
    if (letter === "u") return this.#utf16();
    if (letter === "N") throw unsupported("\\N{…}");
    if (letter === "c" && this.peek() !== "") return this.next().codePointAt(0)! ^ 0x40;
    if (!/[a-zA-Z0-9]/.test(letter)) return letter.codePointAt(0)!;
    const control = CONTROL_CHARACTERS[letter];
    if (control === undefined) throw new PatternError(`\\${letter} means nothing here`);
    return control;
  }

  #octal(): number {
    const digits = this.takeWhile(/[0-7]/, /[0-3]/.test(this.peek()) ? 3 : 2);
    if (digits === "") throw new PatternError("\\0 needs octal digits");
    return parseInt(digits, 8);
  }

  #hexadecimal(length: number): number {
    const digits = this.takeWhile(/[\da-f]/i, length);
    if (digits.length < length) throw new PatternError(`an escape needs ${length} hex digits`);
    return parseInt(digits, 16);
  }

  #hexadecimalInBraces(): number {
    const codePoint = parseInt(this.takeWhile(/[\da-f]/i), 16);
    if (codePoint <= 0x10FFFF && this.accept("}")) return codePoint;
    throw new PatternError("\\x{…} needs a code point in hex digits");
  }

  /** Two escapes that form a surrogate pair are one character. */
  #utf16(): number {
    const first = this.#hexadecimal(4);
    const afterFirst = this.#position;
    if (this.accept("\\u")) {
      const codePoint = String.fromCharCode(first, this.#hexadecimal(4)).codePointAt(0)!;
      if (codePoint > 0xFFFF) return codePoint;
    }
    this.#position = afterFirst;
    return first;
  }

  #advance(sticky: RegExp): void {
    const expression = new RegExp(sticky);
    expression.lastIndex = this.#position;
    expression.test(this.#text);
    this.#position = expression.lastIndex;
  }
}

/** A first digit is escaped too, so that it cannot lengthen a back reference before the `\Q`. */
function escapeQuoted(text: string): string {
  return text.replace(/[^a-zA-Z0-9\x80-\uFFFF]/g, "\\$&").replace(/^\d/, "\\x3$&");
}
