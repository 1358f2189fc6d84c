import { InputError } from "../../../source/input_error.ts";

/** A name that a source imports or spells out. A static import starts with `static `. */
export interface NameUse {
  readonly name: string;
  readonly line: number;
}

export interface SourceNames {
  readonly packageName: string;
  readonly uses: readonly NameUse[];
}

export const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/g;
export const LINE_END = /\r\n?|\n/g;

/**
 * The rule's default way to read a source: it stops at the first line that is neither a whole
 * `package` nor a whole `import` statement, such as an annotation or an import over two lines.
 */
export function namesInImportLines(source: string, file: string): SourceNames {
  const needsSemicolon = /\.java$/i.test(file);
  const code = source.replace(COMMENT, (comment) => comment.match(LINE_END)?.join("") ?? "");
  const uses: NameUse[] = [];
  let packageName = "";
  for (const [i, untrimmed] of code.split(LINE_END).entries()) {
    const text = untrimmed.trim();
    if (text === "") continue;
    if (!/^(package|import) /.test(text) || (needsSemicolon && !text.endsWith(";"))) break;
    const statements = text.split(";").map((one) => one.trim().replace(/^\S+\s+/, ""));
    if (text.startsWith("import")) {
      const names = statements.filter(Boolean).map((one) => one.replace(/ as .*/, ""));
      uses.push(...names.map((name) => ({ name: name.replace(/\s+/, " "), line: i + 1 })));
    } else if (packageName === "") {
      packageName = statements[0]!;
    } else {
      throw new InputError("this is a second package statement", { at: { file, line: i + 1 } });
    }
  }
  return { packageName, uses };
}
