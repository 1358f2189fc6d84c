import { InputError, type Location } from "../source/input_error.ts";
import { javaRegex } from "./java_regex.ts";
import { pathSelector } from "./path_selector.ts";
import { wildcard } from "./wildcard.ts";

/** One of Surefire's and Failsafe's patterns. */
export interface TestPattern {
  /** As it was written. */
  readonly text: string;
  readonly at?: Location;
  readonly excludes: boolean;
  /** Takes a path such as `com/acme/CartTest.class`. */
  fitsClass(path: string): boolean;
  /** Absent if the pattern names no method. */
  readonly fitsMethod?: (name: string) => boolean;
}

/**
 * The patterns of a list. Every comma separates two patterns, even within a regular expression.
 *
 * @param excludes Whether these are `<excludes>`, in which `!` is not allowed.
 */
export function testPatterns(list: string, excludes: boolean, at?: Location): TestPattern[] {
  const refuse = (problem: string, hint: string) => new InputError(problem, { at, hint });
  if (excludes && list.includes("!")) {
    throw refuse(`the exclude "${list}" has a !`, "An exclude needs none.");
  }
  return list.split(",").map((text) => text.trim()).filter((text) => text && text !== "!").map(
    (text) => {
      const body = text.replace(/^!/, "");
      const regex = /^%regex\[(.{2,})\]$/s.exec(body)?.[1];
      const [classes = "", methods, extra] = (regex ?? body).split("#").map((part) => part.trim());
      if (extra !== undefined || (regex ?? body).includes("%regex[")) {
        throw refuse(
          `cannot read the pattern "${text}"`,
          "Write Class#method or %regex[class#method], with no comma in it.",
        );
      }
      const anyOf = (all: readonly Pick<RegExp, "test">[]) => (name: string) =>
        all.some((regex) => regex.test(name));
      return {
        text,
        at,
        excludes: excludes || text.startsWith("!"),
        fitsClass: !classes
          ? () => true
          : regex
          ? anyOf([javaRegex(classes, at)])
          : pathSelector({ includes: pathsOf(classes), at }).matches,
        fitsMethod: methods
          ? anyOf(
            regex
              ? [javaRegex(methods, at)]
              : methods.split("+").map((method) => wildcard(method.trim())),
          )
          : undefined,
      };
    },
  );
}

/**
 * The path patterns that a class pattern stands for (`ResolvedTest#fromFullyQualifiedClass`).
 * Despite Surefire's manual, `com.acme.*` is no package.
 */
function pathsOf(pattern: string): string[] {
  const hasFolder = pattern.includes("/");
  const [, name = "", ending] = /^(.*?)(\.java|\.class|\.\*)?$/s.exec(pattern)!;
  const slashed = name.replaceAll(".", "/");
  if (ending && ending !== ".*") return [`**/${slashed}.class`];
  const path = hasFolder ? pattern : slashed + (ending ?? "");
  return [`**/${path}.class`, `**/${path}`];
}
