import { classVersionOf, RELEASE_OFFSET } from "./class_file/class_file.ts";
import type { Archive, Root } from "./roots.ts";

/** An older JVM never loads these entries, so they may need a newer release than the jar does. */
const FOR_NEWER_JVMS = /^META-INF\/versions\/|(^|\/)module-info\.class$/;

/** The Java release that a jar's classes need; undefined if it has none. */
export function javaReleaseOf({ archive, memo }: Root): number | undefined {
  return memo.value("Java release", () => newestIn(archive));
}

function newestIn(jar: Archive): number | undefined {
  let newest: number | undefined;
  for (const name of jar.names()) {
    if (!name.endsWith(".class") || FOR_NEWER_JVMS.test(name)) continue;
    const { major } = classVersionOf(jar.read(name, true)!, `${jar.path}!/${name}`);
    newest = Math.max(newest ?? 0, major - RELEASE_OFFSET);
  }
  return newest;
}
