import type { LibraryRelease } from "../library_release.ts";
import { COMMENT, LINE_END, type NameUse, type SourceNames } from "./import_lines.ts";

/** With `parseFullCompilationUnit`, the rule also counts some of the qualified names in the code. */
export interface WholeSourceNames extends SourceNames {
  /** Qualified names of which only the rule's own Java parser can tell whether they count. */
  readonly doubtful: readonly NameUse[];
}

const LITERAL = /"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'/;
const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/u;
const TOKEN = new RegExp(
  `${COMMENT.source}|${LITERAL.source}|\\d[\\w.]*|${WORD.source}|${LINE_END.source}|\\S`,
  "gu",
);
const IS_WORD = new RegExp(`^${WORD.source}$`, "u");
/** After these, a name starts a declaration: of a field, a variable, a parameter or a method. */
const BEFORE_DECLARATION = /^([;{}(,]|final|static|public|protected|private)$/;
/** Stands for an expression at the start of a name, as in `get().a.B.c()`. */
const EXPRESSION = "()";

interface Token {
  readonly text: string;
  readonly line: number;
}

/** The imports of a Java source wherever they stand, and its qualified names. */
export function namesInWholeSource(source: string, release: LibraryRelease): WholeSourceNames {
  const tokens = tokensOf(source);
  const textAt = (i: number) => tokens[i]?.text ?? "";
  const uses: NameUse[] = [];
  const doubtful: NameUse[] = [];
  let packageName = "";
  for (let start = 0, end = 1; start < tokens.length; start = end++) {
    if (!IS_WORD.test(textAt(start))) continue;
    const { line } = tokens[start]!;
    const parts = [textAt(start)];
    for (; textAt(end) === "." && IS_WORD.test(textAt(end + 1)); end += 2) {
      parts.push(textAt(end + 1));
    }
    const before = textAt(start - 1);
    const isStaticImport = before === "static" && textAt(start - 2) === "import";
    if (before === "package") {
      packageName = parts.join(".");
    } else if (isStaticImport || (before === "import" && parts[0] !== "static")) {
      if (textAt(end + 1) === "*" && !release.isBefore("2.6.1")) parts.push("*");
      const keyword = tokens[start - (isStaticImport ? 2 : 1)]!;
      uses.push({ name: (isStaticImport ? "static " : "") + parts.join("."), line: keyword.line });
    } else {
      if (before === ".") parts.unshift(EXPRESSION);
      if (parts.length < 2) continue;
      const after = tokens.slice(end, end + 40).map(({ text }) => IS_WORD.test(text) ? "w" : text);
      const counted = countedParts(before, parts, after.join(""), release);
      if (counted === undefined) {
        for (let count = 2; count <= parts.length; count++) {
          doubtful.push({ name: parts.slice(0, count).join("."), line });
        }
      } else if (counted > 1) {
        uses.push({ name: parts.slice(0, counted).join("."), line });
      }
    }
  }
  return { packageName, uses, doubtful };
}

/**
 * How many parts of a name the rule counts, where its neighbours settle that: as the type of a
 * declaration, of `new` or of `.class`, as an annotation without values, and before a called method.
 *
 * @param after The tokens that follow, with `w` for each word.
 */
function countedParts(
  before: string,
  parts: readonly string[],
  after: string,
  release: LibraryRelease,
): number | undefined {
  if (before === "@") return after.startsWith("(") || release.isBefore("2.3.1") ? 0 : parts.length;
  if (parts[0] === EXPRESSION) return parts.length === 2 && after.startsWith("(") ? 0 : undefined;
  if (parts.includes("this") || parts.includes("super") || parts.includes("new")) return undefined;
  const rest = after.replace(/^<[w.,?<>[\]]*>/, "");
  if (before === "new") return rest.startsWith("(") ? parts.length : undefined;
  if (["extends", "implements", "throws"].includes(before)) return 0;
  if (parts.at(-1) === "class" || after.startsWith("(")) return parts.length - 1;
  return BEFORE_DECLARATION.test(before) && /^w[=;,()]/.test(rest) ? parts.length : undefined;
}

function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (const [text] of source.matchAll(TOKEN)) {
    if (!/^(\/[/*]|\s)/.test(text)) tokens.push({ text, line });
    line += text.match(LINE_END)?.length ?? 0;
  }
  return tokens;
}
