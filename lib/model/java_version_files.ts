import { join } from "node:path";
import { Source } from "../source/source.ts";

/** The line that names Java in each version manager's file: jenv, SDKMAN!, and asdf or mise. */
const FILES = {
  ".java-version": /^(?:java\s*=\s*)?([^\s#]+)/,
  ".sdkmanrc": /^java\s*=\s*([^\s#]+)/,
  ".tool-versions": /^java\s+([^\s#]+)/,
};

/** What a version manager's name for a JDK tells of `java.version`. */
export interface NamedJava {
  /** Such as `17` or `1.8`. */
  readonly release: string;
  /** The whole version, if the name has it. */
  readonly version?: string;
}

/**
 * The Java that the nearest version file names.
 *
 * @param folders Nearest first.
 */
export function javaInVersionFiles(
  folders: readonly string[],
  read: (path: string) => Uint8Array | undefined,
): NamedJava | undefined {
  for (const folder of folders) {
    for (const [file, pattern] of Object.entries(FILES)) {
      const path = join(folder, file);
      const bytes = read(path);
      const name = bytes &&
        new Source(path, bytes).contentLines().map(({ text }) => pattern.exec(text)?.[1])
          .find(Boolean);
      if (name) return javaNamed(name);
    }
  }
}

/** Reads a name such as `temurin-17.0.9+9` or `8.0.392-amzn`. Some, such as `lts`, tell nothing. */
export function javaNamed(name: string): NamedJava | undefined {
  // GraalVM and its kin had versions of their own, with Java's release after them.
  const afterOwn = /(?:[+-]java|\.r)(\d+)/.exec(name)?.[1];
  const numbers = afterOwn ??
    /^(?:latest:|prefix:)?(?:[a-z]\w*-)*(?:1\.(?=[5-8]\b))?(\d+(?:[._u]\d+)*)/i.exec(name)?.[1];
  if (!numbers) return undefined;
  const [major = 0, minor, patch] = numbers.replace("u", ".0.").split(/[._]/).map(Number);
  if (major < 5 || (minor && /graal|mandrel|nik/.test(name))) return undefined;
  const release = major <= 8 ? `1.${major}` : `${major}`;
  // Java's second number is always 0. Any other, as in zulu-17.46.19, is the vendor's own.
  if (minor !== 0 || patch === undefined) return { release };
  if (major > 8) return { release, version: patch === 0 ? release : `${release}.0.${patch}` };
  return { release, version: `${release}.0_${patch}` };
}
