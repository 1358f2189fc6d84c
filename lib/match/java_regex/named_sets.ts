// The sets of characters that Java has names for, written for a JavaScript RegExp with the `v` flag.
import { PatternError, unsupported } from "./syntax.ts";

type Sets = Readonly<Record<string, string>>;

export const ANY = "[\\0-\\u{10FFFF}]";
export const VERTICAL_SPACE = "[\\n-\\r\\x85\\u2028\\u2029]";
export const UNICODE_WORD = "[\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}]";
const HORIZONTAL_SPACE = "[ \\t\\xA0\\u1680\\u180E\\u2000-\\u200A\\u202F\\u205F\\u3000]";
const ASCII_SPACE = "[ \\t-\\r]";
const IGNORABLE = "[\\0-\\x08\\x0E-\\x1B\\x7F-\\x9F\\p{Cf}]";
const UNICODE_HEX_DIGIT = "[\\p{Nd}\\p{Hex_Digit}]";
const CATEGORY = /^(L[ultmoC]?|M[nec]?|N[dlo]?|Z[slp]?|C[cfosn]?|P[dsecoif]?|S[mcko]?)$/;

/** Names that must be written in this case. */
const EXACT_NAMES: Sets = {
  all: ANY,
  ASCII: "[\\0-\\x7F]",
  L1: "[\\0-\\xFF]",
  LD: "[\\p{L}\\p{Nd}]",
  Alnum: "[a-zA-Z0-9]",
  Alpha: "[a-zA-Z]",
  Blank: "[ \\t]",
  Cntrl: "[\\0-\\x1F\\x7F]",
  Digit: "\\d",
  Graph: "[\\x21-\\x7E]",
  Lower: "[a-z]",
  Print: "[\\x20-\\x7E]",
  Punct: "[[\\x21-\\x7E]--[a-zA-Z0-9]]",
  Space: ASCII_SPACE,
  Upper: "[A-Z]",
  XDigit: "[0-9a-fA-F]",
  javaAlphabetic: "\\p{Alphabetic}",
  javaDefined: "\\p{Assigned}",
  javaDigit: "\\p{Nd}",
  javaIdentifierIgnorable: IGNORABLE,
  javaIdeographic: "\\p{Ideographic}",
  javaISOControl: "\\p{Cc}",
  javaJavaIdentifierPart: `[\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}\\p{Nd}\\p{Mc}\\p{Mn}${IGNORABLE}]`,
  javaJavaIdentifierStart: "[\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}]",
  javaLetter: "\\p{L}",
  javaLetterOrDigit: "[\\p{L}\\p{Nd}]",
  javaLowerCase: "\\p{Lowercase}",
  javaMirrored: "\\p{Bidi_Mirrored}",
  javaSpaceChar: "\\p{Z}",
  javaTitleCase: "\\p{Lt}",
  javaUnicodeIdentifierPart: `[\\p{ID_Continue}\\u2E2F${IGNORABLE}]`,
  javaUnicodeIdentifierStart: "[\\p{ID_Start}\\u2E2F]",
  javaUpperCase: "\\p{Uppercase}",
  javaWhitespace: "[[\\p{Z}\\t-\\r\\x1C-\\x1F]--[\\xA0\\u2007\\u202F]]",
};

/** What the POSIX names mean after `Is`, or under `(?U)`. They may be written in any case. */
const UNICODE_POSIX_NAMES: Sets = {
  alnum: "[\\p{Alphabetic}\\p{Nd}]",
  alpha: "\\p{Alphabetic}",
  blank: "[\\p{Zs}\\t]",
  cntrl: "\\p{Cc}",
  digit: "\\p{Nd}",
  graph: "[^\\p{Z}\\p{Cc}\\p{Cs}\\p{Cn}]",
  lower: "\\p{Lowercase}",
  print: "[^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}]",
  punct: "\\p{P}",
  space: "\\p{White_Space}",
  upper: "\\p{Uppercase}",
  xdigit: UNICODE_HEX_DIGIT,
};

/** The properties that follow `Is`, in any case. */
const BINARY_PROPERTIES: Sets = {
  ...UNICODE_POSIX_NAMES,
  alphabetic: "\\p{Alphabetic}",
  assigned: "\\p{Assigned}",
  control: "\\p{Cc}",
  hex_digit: UNICODE_HEX_DIGIT,
  hexdigit: UNICODE_HEX_DIGIT,
  ideographic: "\\p{Ideographic}",
  join_control: "\\p{Join_Control}",
  joincontrol: "\\p{Join_Control}",
  letter: "\\p{L}",
  lowercase: "\\p{Lowercase}",
  noncharacter_code_point: "\\p{Noncharacter_Code_Point}",
  noncharactercodepoint: "\\p{Noncharacter_Code_Point}",
  punctuation: "\\p{P}",
  titlecase: "\\p{Lt}",
  uppercase: "\\p{Uppercase}",
  white_space: "\\p{White_Space}",
  whitespace: "\\p{White_Space}",
  word: UNICODE_WORD,
};

/** The set of `\d`, `\S` and the like; undefined for any other letter. */
export function predefinedSet(letter: string, flags: ReadonlySet<string>): string | undefined {
  const isUnicode = flags.has("U");
  const set = lookUp({
    d: isUnicode ? "\\p{Nd}" : "\\d",
    h: HORIZONTAL_SPACE,
    s: isUnicode ? "\\p{White_Space}" : ASCII_SPACE,
    v: VERTICAL_SPACE,
    w: isUnicode ? UNICODE_WORD : "\\w",
  }, letter.toLowerCase());
  return set && letter !== letter.toLowerCase() ? `[^${set}]` : set;
}

/** The set of `\p{name}`. */
export function propertySet(name: string, flags: ReadonlySet<string>): string {
  if (/^(In|blk=|block=)/.test(name)) throw unsupported(`the Unicode block \\p{${name}}`);
  const set = setNamed(name, flags.has("U"));
  if (set === undefined) throw new PatternError(`\\p{${name}} is not a known property`);
  return flags.has("i") ? inAnyCase(set, name) : set;
}

function setNamed(name: string, isUnicode: boolean): string | undefined {
  const [, key, value = ""] = /^(\w+)=(.*)$/.exec(name.replace(/^\w+=/, (k) => k.toLowerCase())) ??
    [];
  if (key === "sc" || key === "script") return script(value);
  if (key === "gc" || key === "general_category") return exactlyNamed(value);
  if (name.startsWith("Is")) {
    const rest = name.slice(2);
    return lookUp(BINARY_PROPERTIES, rest.toLowerCase()) ?? exactlyNamed(rest) ?? script(rest);
  }
  return (isUnicode ? lookUp(UNICODE_POSIX_NAMES, name.toLowerCase()) : undefined) ??
    exactlyNamed(name);
}

function exactlyNamed(name: string): string | undefined {
  return CATEGORY.test(name) ? `\\p{${name}}` : lookUp(EXACT_NAMES, name);
}

/** Java takes a script's name in any case, and JavaScript only as `Old_Italic`. */
function script(name: string): string | undefined {
  // JavaScript also knows the private codes Qaac and Qaai.
  if (!/^\w+$/.test(name) || /^qaa/i.test(name)) return undefined;
  const capitalized = name.toLowerCase().replace(/(?<![a-z])[a-z]/g, (one) => one.toUpperCase());
  try {
    return new RegExp(`\\p{Script=${capitalized}}`, "v").source;
  } catch {
    return undefined;
  }
}

/** Under `(?i)`, a property that stands for one case stands for all three. */
function inAnyCase(set: string, name: string): string {
  if (set === "[a-z]" || set === "[A-Z]") return "[a-zA-Z]";
  if (/L[ult]$/.test(name)) return "\\p{LC}";
  return /^\\p\{(Lowercase|Uppercase|Lt)\}$/.test(set) ? "\\p{Cased}" : set;
}

function lookUp(sets: Sets, name: string): string | undefined {
  return Object.hasOwn(sets, name) ? sets[name] : undefined;
}
