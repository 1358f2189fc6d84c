// Seeded Java patterns, valid and not, each with texts that are likely to match it or nearly.

/** A part of a pattern, and a way to make a text that it may match. */
interface Piece {
  readonly source: string;
  sample(): string;
}

const words = (text: string) => text.trim().split(/\s+/);
const LETTERS = [..."aaabbbcABk1-._"];
const ODD_CHARACTERS = [
  ..."]}&^#$ \t\n\r\v\0\x1C\x85\xA0\u2028\u0301\u200D09zZsSiIKéÉßÿµſıİ\u212AǅΣςσжЖ中٣€ª😀𐐀𐐨",
  "\r\n",
];
const ESCAPES = words(String.raw`
  \d \D \w \W \s \S \h \H \v \V \t \n \r \f \a \e \. \- \] \[ \\ \& \^ \# \é \x61 \x{62} \x{1F600}
  \u0041 \uD83D\uDE00 \0141 \055 \00 \0477 \cJ \cI \Qa.\E \Q]\E \Q1\E \Q\E \Q-\E \pL \PL \pN`);
const PROPERTIES = words(`
  Lower Upper ASCII Alpha Digit Alnum Punct Graph Print Blank Cntrl XDigit Space L Lu Ll Lt LC LD L1
  M Mn N Nd P Pd S Sc Z Zs C Cc Cf all IsL IsLu IsLt IsAlphabetic IsLetter IsLowercase IsUPPERCASE
  IsTitlecase IsPunctuation IsControl IsWhite_Space IsWhiteSpace IsDigit IsHex_Digit IsIdeographic
  IsJoin_Control IsAssigned IsWord IsAlpha IsAlnum IsLower IsGraph IsPrint IsPunct IsBlank IsASCII
  IsLatin IsGREEK IsCyrl IsHan IsCommon IsInherited IsOld_Italic sc=Latn script=greek gc=Lu gc=Alpha
  general_category=Nd javaLowerCase javaUpperCase javaTitleCase javaDigit javaLetter javaDefined
  javaLetterOrDigit javaAlphabetic javaWhitespace javaSpaceChar javaISOControl javaMirrored
  javaJavaIdentifierStart javaJavaIdentifierPart javaUnicodeIdentifierStart javaIdeographic
  javaUnicodeIdentifierPart javaIdentifierIgnorable IsjavaLowerCase lower Letter Latin InGreek`);
const ANCHORS = words(String.raw`^ ^ $ $ \A \z \Z \G \b \b \B`);
const COUNTS = words("? ? * * + + {2} {0} {1} {0,1} {1,2} {2,} {0,2} {2,3}");
const GROUPS = words("( ( ( ( (?: (?: (?> (?= (?! (?<= (?<! (?i: (?-i: (?s: (?x: (?<n>");
const FLAGS = words("i i i m m s d x x iu U md is -i i-s Ui -u xd");
const DEBRIS = [
  " ",
  ...words(String.raw`
  ( ) [ ] { } \ * + ? | ^ - & && , # (? [^ {1 {,2} {2,1} \Q \E \p \p{ \k \k<n> \x \u \0 \c \8 \y \X
  \b{g} \N{DASH} (?P<n> (?# (?c) [:alpha:] 0 1`),
];

/** `count` rows of a pattern and its texts. */
export function generatedPatterns(seed: number, count: number): [string, string[]][] {
  const generator = new PatternGenerator(seed);
  return Array.from({ length: count }, () => generator.row());
}

class PatternGenerator {
  #state: number;
  /** The text that each capturing group of the current pattern was last given. */
  #captured: string[] = [];
  /** The indexes in `#captured` of the groups whose `)` has been written. */
  #endedGroups: number[] = [];
  /** Patterns of few letters test the structure, and the others test characters and classes. */
  #isPlain = false;

  constructor(seed: number) {
    this.#state = seed;
  }

  row(): [string, string[]] {
    this.#captured = [];
    this.#endedGroups = [];
    this.#isPlain = this.#chance(0.4);
    const body = this.#alternatives(this.#isPlain ? 3 : this.#below(3));
    let source = (this.#chance(0.3) ? `(?${this.#pick(FLAGS)})` : "") + body.source;
    while (this.#chance(0.15)) source = this.#edited(source, this.#pick(DEBRIS));
    const texts = Array.from({ length: 6 }, (_, i) => {
      const text = [...body.sample()].slice(0, 12).join("");
      if (i < 3) return text;
      return i === 3 && this.#chance(0.5)
        ? text.toUpperCase()
        : this.#edited(text, this.#character());
    });
    return [source, [...new Set(texts)]];
  }

  #alternatives(depth: number): Piece {
    const options = [this.#sequence(depth)];
    while (this.#chance(0.2)) options.push(this.#sequence(depth));
    return {
      source: options.map(({ source }) => source).join("|"),
      sample: () => this.#pick(options).sample(),
    };
  }

  #sequence(depth: number): Piece {
    const length = this.#chance(0.05) ? 0 : 1 + this.#below(3);
    const pieces = Array.from({ length }, () => this.#repeated(this.#atom(depth)));
    return {
      source: pieces.map(({ source }) => source).join(""),
      sample: () => pieces.map((piece) => piece.sample()).join(""),
    };
  }

  #repeated(piece: Piece): Piece {
    if (this.#chance(0.68)) return piece;
    const count = this.#pick(COUNTS);
    const least = Number(/\d/.exec(count)?.[0] ?? count === "+");
    const times = () => least + (/^\{\d\}$/.test(count) ? 0 : this.#below(count === "*" ? 3 : 2));
    return {
      source: piece.source + count + this.#pick(["", "", "", "", "?", "+"]),
      sample: () => Array.from({ length: times() }, piece.sample).join(""),
    };
  }

  #atom(depth: number): Piece {
    const anyCharacter = () => this.#character();
    if (depth > 0 && this.#chance(0.3)) return this.#group(depth);
    if (this.#chance(this.#endedGroups.length > 0 ? 0.25 : 0.005)) {
      const index = this.#pick([...this.#endedGroups, ...this.#chance(0.1) ? [1] : []]) ?? 0;
      return { source: `\\${index + 1}`, sample: () => this.#captured[index] ?? "" };
    }
    if (this.#chance(0.1)) {
      return { source: this.#pick(ANCHORS), sample: () => this.#pick(["", "", "", "\n", "\r\n"]) };
    }
    if (this.#chance(0.04)) {
      return {
        source: "\\R",
        sample: () => this.#pick(["\n", "\r", "\r\n"]),
      };
    }
    if (this.#chance(0.1)) return { source: ".", sample: anyCharacter };
    if (this.#isPlain) return this.#literal();
    if (this.#chance(0.05)) return { source: `(?${this.#pick(FLAGS)})`, sample: () => "" };
    return this.#chance(0.35) ? this.#class(2) : this.#member();
  }

  #group(depth: number): Piece {
    const opening = this.#pick(GROUPS);
    const index = ["(", "(?<n>"].includes(opening) ? this.#captured.push("") - 1 : undefined;
    const body = this.#alternatives(depth - 1);
    if (index !== undefined) this.#endedGroups.push(index);
    return {
      source: `${opening}${body.source})`,
      sample: () => {
        const text = /[=!]/.test(opening) && this.#chance(0.7) ? "" : body.sample();
        if (index !== undefined) this.#captured[index] = text;
        return text;
      },
    };
  }

  #class(depth: number): Piece {
    const members = Array.from({ length: 1 + this.#below(4) }, () => {
      if (depth > 0 && this.#chance(0.15)) return this.#class(depth - 1);
      if (!this.#chance(0.25)) return this.#member();
      const ends = [this.#character(), this.#character()].sort();
      return { source: ends.join("-"), sample: () => this.#pick([...ends, this.#character()]) };
    });
    const inside = members.map(({ source }, i) =>
      (i > 0 && this.#chance(0.15) ? "&&" : "") + source
    );
    return {
      source: `[${this.#chance(0.25) ? "^" : ""}${inside.join("")}]`,
      sample: () => this.#chance(0.7) ? this.#pick(members).sample() : this.#character(),
    };
  }

  #member(): Piece {
    if (this.#chance(0.6)) return this.#literal();
    const source = this.#chance(0.6)
      ? this.#pick(ESCAPES)
      : `\\${this.#pick(["p", "p", "P"])}{${this.#pick(PROPERTIES)}}`;
    return { source, sample: () => this.#character() };
  }

  #literal(): Piece {
    const source = this.#character();
    return { source, sample: () => source };
  }

  #character(): string {
    if (this.#isPlain) return this.#pick([..."aab"]);
    return this.#pick(this.#chance(0.65) ? LETTERS : ODD_CHARACTERS);
  }

  /** Inserts a text, removes a character, or both. */
  #edited(text: string, insertion: string): string {
    const characters = [...text];
    const kind = this.#below(4);
    const at = this.#below(characters.length + 1);
    return characters.toSpliced(at, Number(kind < 2), kind === 0 ? "" : insertion).join("");
  }

  #pick<T>(options: readonly T[]): T {
    return options[this.#below(options.length)]!;
  }

  #chance(probability: number): boolean {
    return this.#below(1000) < probability * 1000;
  }

  /** A linear congruential generator, of which only the high bits are used. */
  #below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor(this.#state / 2 ** 32 * limit);
  }
}
