import { type ClassFile, RELEASE_OFFSET } from "../../jvm/class_file/class_file.ts";
import type { Jdk } from "../../jvm/jdk/jdk.ts";
import { NotRun, type Violation } from "../rule_result.ts";

/** The lowest Java release that can load all these classes. */
export function releaseOf(files: readonly ClassFile[]): number {
  return files.reduce((most, { major }) => Math.max(most, major - RELEASE_OFFSET), 0);
}

/** Whether a class, by its name with dots or slashes, could be one that a later JDK adds. */
export function mayBeOfJdk(name: string): boolean {
  return /^(java|jdk|sun|com[./]sun)[./]/.test(name);
}

/** A JDK that is older than the classes lacks part of the API that they were compiled against. */
export function olderJdk(jdk: Jdk, release: number, violations: readonly Violation[]): NotRun {
  return new NotRun(
    `the classes are for Java ${release}, and the JDK that was found is ${jdk.release}. ` +
      `Set JAVA_HOME to a JDK ${release}, or pass --jdk`,
    violations,
  );
}
