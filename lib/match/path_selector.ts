import { InputError, type Location } from "../source/input_error.ts";
import { javaRegex } from "./java_regex.ts";
import { withGaps } from "./wildcard.ts";

/** Which paths to select. */
export interface PathPatterns {
  /** All paths, if there are none. */
  readonly includes?: readonly string[];
  /** These win over the includes. */
  readonly excludes?: readonly string[];
  /**
   * Whether to leave out the files of version control and editors too, as Maven does by default.
   */
  readonly defaultExcludes?: boolean;
  /** Where the patterns are written, for errors. */
  readonly at?: Location;
}

/** Selects paths, which count from some folder and may have either kind of slash. */
export interface PathSelector {
  /** Whether a file fits an include and no exclude. */
  matches(path: string): boolean;
  /** False only if nothing in a folder can be selected, so that a walk may skip it. */
  couldHoldSelected(folder: string): boolean;
}

const LEFTOVERS = [
  "*~",
  "#*#",
  ".#*",
  "%*%",
  "._*",
  ".cvsignore",
  ".gitignore",
  "vssver.scc",
  "project.pj",
  ".DS_Store",
  ".darcsrepo",
  "-darcs-backup*",
  ".darcs-temp-mail",
];
const VERSION_CONTROL = [
  "CVS",
  "RCS",
  "SCCS",
  ".svn",
  ".arch-ids",
  ".bzr",
  ".MySCMServerInfo",
  ".metadata",
  ".hg",
  ".git",
  "BitKeeper",
  "ChangeSet",
  "_darcs",
  ".darcsrepo",
];
/** As plexus-utils' `AbstractScanner#DEFAULTEXCLUDES`. */
const DEFAULT_EXCLUDES = [
  ...LEFTOVERS.map((name) => `**/${name}`),
  ...VERSION_CONTROL.map((name) => `**/${name}/**`),
];

interface Pattern {
  readonly whole: Pick<RegExp, "test">;
  /** Whether some path in a folder may fit. */
  mayFitIn(folder: string): boolean;
  /** Whether every path in a folder fits. */
  coversAllIn(folder: string): boolean;
}

/**
 * Selects paths by Maven 3's patterns, in which `*` stays within a name and `**` is any number of
 * folders. A pattern may also start with `glob:` or `regex:`, or stand in `%regex[…]`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { pathSelector } from "@pomtools/cli/mod";
 *
 * const selector = pathSelector({ includes: ["src/"], excludes: ["glob:**.{bak,tmp}"] });
 * assert.ok(selector.matches("src/main/A.java") && !selector.matches("src/A.bak"));
 * assert.ok(!selector.couldHoldSelected("target"));
 * ```
 *
 * @throws {InputError} If a pattern is not valid.
 */
export function pathSelector(
  { includes = [], excludes = [], defaultExcludes, at }: PathPatterns,
): PathSelector {
  const compile = (texts: readonly string[]) =>
    texts.map((text) => text.trim()).filter(Boolean).map((text) => patternOf(text, at));
  const wanted = compile(includes);
  const unwanted = compile([...excludes, ...defaultExcludes ? DEFAULT_EXCLUDES : []]);
  const selects = (
    path: string,
    test: (pattern: Pattern, path: string) => boolean,
    veto = test,
  ) => {
    const plain = path.replaceAll("\\", "/").replace(/^\.(\/|$)|\/$/g, "");
    return (wanted.length === 0 || wanted.some((pattern) => test(pattern, plain))) &&
      !unwanted.some((pattern) => veto(pattern, plain));
  };
  return {
    matches: (path) => selects(path, ({ whole }, plain) => whole.test(plain)),
    couldHoldSelected: (folder) =>
      selects(
        folder,
        (pattern, plain) => pattern.mayFitIn(plain),
        (pattern, plain) => pattern.coversAllIn(plain),
      ),
  };
}

function patternOf(text: string, at?: Location): Pattern {
  const opaque = (whole: Pattern["whole"]) => ({
    whole,
    mayFitIn: () => true,
    coversAllIn: () => false,
  });
  const [, syntax, rest = ""] = /^(\w\w+):(.*)$/s.exec(text) ??
    /^%(regex|ant)\[(.*)\]$/s.exec(text) ?? [];
  if (syntax === undefined || syntax === "ant") return mavenPattern(syntax ? rest : text);
  if (syntax.toLowerCase() === "regex") return opaque(javaRegex(rest, at));
  if (syntax.toLowerCase() === "glob") return opaque(glob(rest, at));
  throw new InputError(`the pattern "${text}" has an unknown syntax`, {
    at,
    hint: "Use glob: or regex:, or neither.",
  });
}

/** A trailing slash means all below that folder (`AbstractScanner#normalizePattern`). */
function mavenPattern(text: string): Pattern {
  const steps = text.replaceAll("\\", "/").replace(/\/$/, "/**").split(/\/+/)
    .filter((step, i, all) => step !== "**" || all[i - 1] !== "**");
  const sourceOf = (step: string, i = 0) =>
    withGaps(
      step.split(/\*+/).map((piece) => piece.split("?").map(RegExp.escape).join("[^/]")),
      "[^/]",
      `s${i}_`,
    );
  // Each step brings its own slash, so that `**` can also stand for none.
  const runs = steps.map((step, i) => step === "**" ? "\0" : `/${sourceOf(step, i)}(?![^/])`).join(
    "",
  ).split("\0");
  const anchored = new RegExp(`^${withGaps(runs, "(?:/[^/]*(?![^/]))")}$`, "u");
  const whole = { test: (path: string) => anchored.test(`/${path}`) };
  const open = steps.indexOf("**");
  const fixed = steps.slice(0, open < 0 ? -1 : open).map((step) =>
    new RegExp(`^${sourceOf(step)}$`, "u")
  );
  return {
    whole,
    mayFitIn: (folder) =>
      folder === "" || folder.split("/").every((name, i) => fixed[i]?.test(name) ?? open >= 0),
    coversAllIn: (folder) =>
      steps.at(-1) === "**" && (folder === "" ? steps.length === 1 : whole.test(folder)),
  };
}

/** Java's glob, in which `**` is any text at all. */
function glob(text: string, at?: Location): RegExp {
  let depth = 0;
  // A nested brace, an open bracket or a last backslash becomes an open group, which RegExp refuses.
  const source = text.replace(/\\[^]|\*+|\[!?[^\]/]+\]|[^]/gu, (token) => {
    if (token[0] === "*") return token.length > 1 ? ".*" : "[^/]*";
    if (token === "?") return "[^/]";
    if (token === "{") return depth++ > 0 ? "(?!(" : "(?:";
    if (depth > 0 && token === ",") return "|";
    if (depth > 0 && token === "}") {
      depth--;
      return ")";
    }
    if (token[0] === "[" && token.length > 1) {
      return `(?!/)[${token.slice(1, -1).replace(/[\\[^]/g, "\\$&").replace(/^!/, "^")}]`;
    }
    return token === "[" || token === "\\" ? "(" : RegExp.escape(token.replace(/^\\/, ""));
  });
  try {
    return new RegExp(`^(?:${source})$`, "su");
  } catch (cause) {
    throw new InputError(`cannot use the glob "${text}"`, {
      at,
      hint: "Close each [ and {, and nest no { in another.",
      cause,
    });
  }
}
