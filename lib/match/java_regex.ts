import { InputError, type Location } from "../source/input_error.ts";
import { type ParsedPattern, parsePattern } from "./java_regex/parse.ts";
import { canBeEmpty, contains, PatternError } from "./java_regex/syntax.ts";
import { translate, WORD_SINCE_JAVA_19, WORD_UP_TO_JAVA_18 } from "./java_regex/translate.ts";

/** A Java regular expression, ready to use. */
export interface JavaRegex {
  /** @throws {InputError} For the rare text on which Java's answer is not certain. */
  test(text: string): boolean;
}

/** How a plugin compiles and applies a pattern. */
export interface JavaRegexOptions {
  /** As inline flags: `i` is `CASE_INSENSITIVE`, and `iu` adds `UNICODE_CASE`. */
  readonly flags?: string;
  /** As `Matcher#find`: a part of the text is enough. By default the whole text has to match. */
  readonly find?: boolean;
}

/**
 * Compiles a pattern of `java.util.regex`. The result gives Java's answer or none.
 *
 * @throws {InputError} If Java rejects the pattern, or JavaScript cannot be made to read it alike.
 */
export function javaRegex(
  pattern: string,
  at?: Location,
  options: JavaRegexOptions = {},
): JavaRegex {
  const refusing = <T>(work: () => T): T => {
    try {
      return work();
    } catch (cause) {
      if (!(cause instanceof PatternError || cause instanceof SyntaxError)) throw cause;
      // What is translated is always valid, so JavaScript can only object to its size.
      const why = cause instanceof PatternError ? cause.message : "it is too large";
      throw new InputError(`cannot use the pattern "${pattern}": ${why}`, { at, cause });
    }
  };
  const parsed = refusing(() => parsePattern(pattern, options.flags ?? ""));
  const compile = (wordCharacter: string) => {
    const source = translate(parsed.root, wordCharacter);
    return new RegExp(options.find ? source : `^(?:${source})$`, "v");
  };
  const expression = refusing(() => compile(WORD_SINCE_JAVA_19));
  let upToJava18: RegExp | undefined;
  const test = (text: string) => {
    const matches = expression.test(text);
    if (!/[^\0-\x7F]/.test(text)) return matches;
    checkBeyondAscii(parsed, text, options);
    upToJava18 ??= compile(WORD_UP_TO_JAVA_18);
    if (upToJava18.test(text) === matches) return matches;
    throw new PatternError("\\b next to a letter outside ASCII changed its meaning in Java 19");
  };
  return { test: (text) => refusing(() => test(text)) };
}

/** The text may be a secret, so no message shows it. */
function checkBeyondAscii(
  { root, foldsUnicode }: ParsedPattern,
  text: string,
  { find }: JavaRegexOptions,
): void {
  const refuse = (what: string, where: string) => {
    throw new PatternError(`${what} is not supported on a text with ${where}`);
  };
  if (contains(root, (node) => node.kind === "backReference" && node.ignoreCase)) {
    refuse("a back reference under (?i)", "characters outside ASCII");
  }
  // Java's answer for ẞ and for Greek with iota subscript depends on the letters beside them.
  if (foldsUnicode && /[\u1E9E\u1F80-\u1FFC]/.test(text)) refuse("(?iu)", "ẞ or polytonic Greek");
  // Java may step back, or start to search, in the middle of a surrogate pair.
  const stepsByHalves = (find && canBeEmpty(root)) ||
    contains(root, ({ kind }) => kind === "lookbehind" || kind === "wordBoundary");
  if (stepsByHalves && /[^\0-\uFFFF]/u.test(text)) {
    refuse("a search, a lookbehind or \\b", "characters beyond U+FFFF");
  }
}
