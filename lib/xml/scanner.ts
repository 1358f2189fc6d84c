// deno-lint-ignore-file no-control-regex
import { trimLikeJava, type XmlElement } from "./nodes.ts";

/** `empty` is a tag that closes itself, and `end` the end of the file. */
export type Token = "open" | "empty" | "close" | "comment" | "cdata" | "end";

/** Far above any real POM, and far below what would overflow the stack. */
export const MAX_DEPTH = 500;

const UNUSUAL = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;
const DECLARATION =
  /<\?xml[ \t\r\n]+version=(["'])1\.[01]\1(?:[ \t\r\n]+encoding=(["'])[A-Za-z][\w.-]*\2)?(?:[ \t\r\n]+standalone=(["'])(?:yes|no)\3)?[ \t\r\n]*\?>/y;
const ATTRIBUTE = /[ \t\r\n]+([A-Za-z][\w.:-]*)[ \t\r\n]*=[ \t\r\n]*(?:"([^"<]*)"|'([^'<]*)')/y;
const TAG_END = /[ \t\r\n]*\/?>/y;
const ENTITIES: Readonly<Record<string, string>> = {
  lt: "<",
  gt: ">",
  amp: "&",
  quot: '"',
  apos: "'",
};
const OTHER_REFERENCE = /&(?!(?:lt|gt|amp|quot|apos);)/;
const NOT_LITERAL = /[\]&\r]/;
const NO_ATTRIBUTES: XmlElement["attributes"] = Object.freeze(Object.create(null));
/**
 * The commonest tag names, by first letter. One shared string for each saves memory and hashing.
 */
const USUAL_NAMES = [..."abcdefghijklmnopqrstuvwxyz"].map((letter) =>
  ["artifactId", "dependency", "exclusion", "groupId", "plugin", "scope", "version"].find((name) =>
    name[0] === letter
  )
);
/** Likewise the commonest texts between tags, by length: a line end and spaces. */
const INDENTS = Array.from({ length: 42 }, (_, length) => "\n".padEnd(length));
const SLASH = 0x2F;
const BANG = 0x21;
const GREATER = 0x3E;

class NotPlain extends Error {}

/** Ends a scan, so that @rgrove/parse-xml reads the file instead. */
export function giveUp(): never {
  throw new NotPlain();
}

/**
 * Reads the plain XML that nearly every POM is, several times faster than @rgrove/parse-xml. It
 * gives up at anything else, so that only that library decides what is malformed, and says why.
 *
 * @returns What `read` makes of the text, or undefined if it gave up.
 */
export function scan<T>(text: string, read: (scanner: Scanner) => T): T | undefined {
  try {
    return UNUSUAL.test(text) ? undefined : read(new Scanner(text));
  } catch (error) {
    if (!(error instanceof NotPlain)) throw error;
  }
}

/** Steps from markup to markup, and makes no string until one is asked for. */
export class Scanner {
  /** Where the text before the current markup starts. */
  textStart = 0;
  /** The span of the current markup. */
  start = 0;
  end = 0;
  /** The attributes of the latest start tag. */
  attributes = NO_ATTRIBUTES;
  #nameEnd = 0;
  /** The start and the end of each open element's name. */
  readonly #open: number[] = [];
  #hasRoot = false;

  constructor(readonly text: string) {
    DECLARATION.lastIndex = 0;
    if (DECLARATION.test(text)) this.end = DECLARATION.lastIndex;
  }

  next(): Token {
    const { text } = this;
    const found = text.indexOf("<", this.textStart = this.end);
    const start = this.start = found < 0 ? text.length : found;
    const isOutside = this.#open.length === 0;
    if (isOutside && !this.followsSpace()) giveUp();
    if (found < 0) return isOutside && this.#hasRoot ? "end" : giveUp();
    const first = text.charCodeAt(start + 1);
    if (first === SLASH) return isOutside ? giveUp() : this.#endTag();
    if (first === BANG) return this.#commentOrCdata(isOutside);
    if (!isNameStart(first) || (isOutside && this.#hasRoot)) giveUp();
    this.#hasRoot = true;
    return this.#startTag();
  }

  /** Goes past the end of the element that has just been opened. Only its tags are checked. */
  skipElement(): void {
    const depth = this.#open.length;
    while (this.#open.length >= depth) this.next();
  }

  /** The trimmed text of the element that has just been opened, which may hold no element. */
  value(): string {
    let text = "";
    while (true) {
      const token = this.next();
      text += this.textBefore();
      if (token === "close") return trimLikeJava(text);
      if (token === "cdata") text += this.content(token);
      else if (token !== "comment") giveUp();
    }
  }

  /** The name of the current start tag. */
  name(): string {
    const { text } = this;
    const start = this.start + 1;
    const usual = USUAL_NAMES[(text.charCodeAt(start) - 0x61) & 0x1F];
    return usual?.length === this.#nameEnd - start && text.startsWith(usual, start)
      ? usual
      : text.slice(start, this.#nameEnd);
  }

  /** Whether nothing but white space stands before the current markup. */
  followsSpace(): boolean {
    return skipSpace(this.text, this.textStart) === this.start;
  }

  /** The character data before the current markup. */
  textBefore(): string {
    const written = this.text.slice(this.textStart, this.start);
    const indent = INDENTS[written.length];
    return written === indent ? indent : characterData(written);
  }

  /** What the current comment or CDATA section holds. */
  content(token: "comment" | "cdata"): string {
    return withNewlines(this.text.slice(this.start + (token === "comment" ? 4 : 9), this.end - 3));
  }

  #startTag(): Token {
    const { text, start } = this;
    let at = start + 2;
    while (isNamePart(text.charCodeAt(at))) at++;
    this.#nameEnd = at;
    this.attributes = NO_ATTRIBUTES;
    this.end = text.charCodeAt(at) === GREATER ? at + 1 : this.#readAttributes(at);
    if (text.charCodeAt(this.end - 2) === SLASH) return "empty";
    return this.#open.push(start + 1, at) < 2 * MAX_DEPTH ? "open" : giveUp();
  }

  #endTag(): Token {
    const { text } = this;
    const nameEnd = this.#open.pop()!;
    let at = this.start + 2;
    for (let i = this.#open.pop()!; i < nameEnd; i++) {
      if (text.charCodeAt(i) !== text.charCodeAt(at++)) giveUp();
    }
    this.end = skipSpace(text, at) + 1;
    return text.charCodeAt(this.end - 1) === GREATER ? "close" : giveUp();
  }

  /** Gives the offset after the tag. */
  #readAttributes(from: number): number {
    const attributes: Record<string, string> = this.attributes = Object.create(null);
    for (let at = from;; at = ATTRIBUTE.lastIndex) {
      ATTRIBUTE.lastIndex = TAG_END.lastIndex = at;
      const match = ATTRIBUTE.exec(this.text);
      if (!match) return TAG_END.test(this.text) ? TAG_END.lastIndex : giveUp();
      const name = match[1]!;
      if (name in attributes || name === "xml:space") giveUp();
      attributes[name] = characterData(match[2] ?? match[3]!).replace(/[\t\n]/g, " ");
    }
  }

  #commentOrCdata(isOutside: boolean): Token {
    const { text, start } = this;
    const isComment = text.startsWith("<!--", start);
    if (!isComment && (isOutside || !text.startsWith("<![CDATA[", start))) giveUp();
    const to = isComment ? text.indexOf("--", start + 4) : text.indexOf("]]>", start + 9);
    if (to < 0 || text.charCodeAt(to + 2) !== GREATER) giveUp();
    this.end = to + 3;
    return isComment ? "comment" : "cdata";
  }
}

function characterData(written: string): string {
  if (!NOT_LITERAL.test(written)) return written;
  if (written.includes("]]>") || OTHER_REFERENCE.test(written)) giveUp();
  return withNewlines(written).replace(/&(\w+);/g, (_all, name) => ENTITIES[name]!);
}

function withNewlines(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** `scan` has refused the other control characters, so every code up to 0x20 is white space. */
function skipSpace(text: string, from: number): number {
  let at = from;
  while (at < text.length && text.charCodeAt(at) <= 0x20) at++;
  return at;
}

function isNameStart(code: number): boolean {
  return (code >= 0x61 && code <= 0x7A) || (code >= 0x41 && code <= 0x5A) || code === 0x5F;
}

/** Also digits, `-`, `.` and `:`. */
function isNamePart(code: number): boolean {
  return isNameStart(code) || (code >= 0x2D && code <= 0x3A && code !== SLASH);
}
