import type { Files } from "../../source/files.ts";

const DECODER = new TextDecoder();
const ENTRY = /^[ \t]*((?:[^\s#!=:\\]|\\.)(?:[^\s=:\\]|\\.)*)[ \t]*[=:]?[ \t]*(.*)/gm;

/**
 * The entries of a file in which Maven notes its downloads, such as `_remote.repositories`; none if
 * there is no such file. Java's `Properties#store` writes them, with one entry on each line.
 */
export function readTrackingFile(files: Files, path: string): Map<string, string> {
  const entries = new Map<string, string>();
  if (files.kind(path) !== "file") return entries;
  const bytes = files.readIntoSharedBuffer ? files.readIntoSharedBuffer(path) : files.read(path);
  for (const [, key, value] of DECODER.decode(bytes).matchAll(ENTRY)) {
    entries.set(unescaped(key!), unescaped(value!));
  }
  return entries;
}

function unescaped(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(
    /\\(?:u([\da-fA-F]{4})|(.))/g,
    (_, code: string | undefined, other: string) => {
      if (code) return String.fromCharCode(parseInt(code, 16));
      return "tnrf".includes(other) ? " " : other;
    },
  );
}
