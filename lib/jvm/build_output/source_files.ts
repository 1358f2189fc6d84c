import { basename } from "node:path";

/** Comments, text blocks, strings and characters, in which a keyword or a brace means nothing. */
const NO_CODE =
  /\/\/.*|\/\*[^]*?\*\/|"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'/g;
const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const PACKAGE = new RegExp(String.raw`(?<![\w.])package\s+(${NAME}(?:\s*\.\s*${NAME})*)`, "u");
const TYPE = new RegExp(String.raw`(?<![\w.$])(?:class|interface|enum|record)\s+(${NAME})`, "gu");
const DECLARATION = /(?<![\w.])(class|interface|object|trait|enum|aspect|fun|def|va[lr])\s/;

function codeIn(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(NO_CODE, " ");
}

/** The folder of the classes of a source's package, with a slash at its end unless it is empty. */
function packageFolderIn(code: string): string {
  const name = PACKAGE.exec(code)?.[1];
  return name ? `${name.replace(/\s/g, "").replaceAll(".", "/")}/` : "";
}

/** The class files that javac must make of a source, without those of nested classes. */
export function classEntriesOfJava(path: string, bytes: Uint8Array): string[] {
  const code = codeIn(bytes);
  const stem = basename(path, ".java");
  if (stem === "module-info") return /\bmodule\s/.test(code) ? ["module-info.class"] : [];
  const folder = packageFolderIn(code);
  if (stem === "package-info") return code.includes("@") ? [`${folder}package-info.class`] : [];
  let depth = 0;
  const topLevel = code.split(/([{}])/).filter((piece) => {
    if (piece === "{") depth++;
    if (piece === "}") depth--;
    return depth === 0;
  }).join(" ");
  // A compact source file (JEP 512) is one class, named as the file.
  if (/\bvoid\s+main\s*\(/.test(topLevel)) return [`${stem}.class`];
  return [...topLevel.matchAll(TYPE)].map(([, name]) => `${folder}${name}.class`);
}

/** For a source in another language, where its classes go; undefined if it declares nothing. */
export function packageFolderOf(bytes: Uint8Array): string | undefined {
  const code = codeIn(bytes);
  return DECLARATION.test(code) ? packageFolderIn(code) : undefined;
}
