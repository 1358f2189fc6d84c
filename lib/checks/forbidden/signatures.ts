import type { Member } from "../../jvm/class_file/class_file.ts";
import type { ClassPath } from "../../jvm/class_path.ts";
import { dotted, memberName, slashed } from "../../jvm/names.ts";
import { InputError, type Location, type Warning } from "../../source/input_error.ts";
import type { Source } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";

/** A signature that matches a use. */
export interface SignatureMatch {
  /** As it is written, or for a pattern, the class that fits it. */
  readonly signature: string;
  readonly message?: string;
}

const DIRECTIVES = ["@defaultMessage", "@ignoreUnresolvable", "@ignoreMissingClasses"];
const SIGNATURE = /^([^#\s()[/]+)(?:#([^#\s()]+)\s*(?:\(([^()#]*)\))?)?$/;

/**
 * `*` and `?` stay within a package's name, and `**` does not (forbiddenapis'
 * `AsmUtils#glob2Pattern`).
 */
export function classGlob(pattern: string): RegExp {
  const source = pattern.replace(
    /\*\*?|[^]/g,
    (one) =>
      one === "**" ? ".*" : one === "*" ? "[^.]*" : one === "?" ? "[^.]" : RegExp.escape(one),
  );
  return new RegExp(`^${source}$`);
}

/** A set of signatures in a form that JSON can hold. */
export interface SignatureTable {
  /** The matches of each class, as JSON of their own, which is parsed only if the class is used. */
  readonly classes: readonly (readonly [name: string, matches: string])[];
  readonly patterns: readonly { readonly pattern: string; readonly message?: string }[];
}

/** A set of forbidden-apis' signatures. */
export class Signatures {
  /** By class, then by the member's name and parameters; the class itself has none. */
  readonly #byClass = new Map<string, Map<string, SignatureMatch>>();
  readonly #unparsed: ReadonlyMap<string, string>;
  readonly #patterns: { pattern: string; glob: RegExp; message?: string }[];

  /** @param start The signatures to begin with. */
  constructor(start?: SignatureTable) {
    this.#unparsed = new Map(start?.classes);
    this.#patterns = start?.patterns.map((one) => ({ ...one, glob: classGlob(one.pattern) })) ?? [];
  }

  get table(): SignatureTable {
    const names = new Set([...this.#unparsed.keys(), ...this.#byClass.keys()]);
    return {
      classes: [...names].map((name) => [name, JSON.stringify([...this.#matchesOf(name)!])]),
      patterns: this.#patterns.map(({ pattern, message }) => ({ pattern, message })),
    };
  }

  #matchesOf(name: string): Map<string, SignatureMatch> | undefined {
    const json = this.#unparsed.get(name);
    return json
      ? this.#byClass.getOrInsertComputed(name, () => new Map(JSON.parse(json)))
      : this.#byClass.get(name);
  }

  /**
   * Adds a signature. The result tells whether a classpath lacks the signature's class or member.
   */
  add(
    written: string,
    message: string | undefined,
    at?: Location,
  ): (classPath: ClassPath) => "class" | "member" | undefined {
    const [, owner, name, parameters] = SIGNATURE.exec(written) ?? [];
    const isPattern = /[*?]/.test(owner ?? "");
    if (!owner || (isPattern && name)) {
      throw new InputError(`"${written}" is not a signature`, {
        at,
        hint:
          "Write a.b.Class, a.b.**, a.b.Class#field, a.b.Class#method(int,a.b.Other) or a.b.Class#method(**).",
      });
    }
    if (isPattern) {
      this.#patterns.push({ pattern: owner, glob: classGlob(owner), message });
      return () => undefined;
    }
    const key = `${name ?? ""}${
      parameters === undefined ? "" : `(${parameters.replace(/\s/g, "")})`
    }`;
    const matches = this.#matchesOf(slashed(owner)) ?? new Map();
    this.#byClass.set(slashed(owner), matches.set(key, { signature: written, message }));
    return (classPath) => {
      const file = classPath.find(slashed(owner))?.file;
      if (!file) return "class";
      const members = parameters === undefined ? file.fields : file.methods;
      return !name || members.some((one) => one.name === name && keysOf(one).includes(key))
        ? undefined
        : "member";
    };
  }

  ofClass(name: string): SignatureMatch | undefined {
    const exact = this.#matchesOf(name)?.get("");
    if (exact || this.#patterns.length === 0) return exact;
    const signature = dotted(name);
    const pattern = this.#patterns.find(({ glob }) => glob.test(signature));
    return pattern && { signature, message: pattern.message };
  }

  /** @param member A member that the class itself declares. */
  ofMember(owner: string, member: Member): SignatureMatch | undefined {
    const matches = this.#matchesOf(owner);
    return matches && keysOf(member).map((key) => matches.get(key)).find(Boolean);
  }
}

function keysOf({ name, descriptor }: Member): string[] {
  const exact = memberName({ owner: "", name, descriptor }).slice(1);
  return descriptor.startsWith("(") ? [exact, `${name}(**)`] : [exact];
}

/** A signature whose class or member must be on the classpath. */
export interface Requirement {
  readonly written: string;
  readonly at: Location;
  readonly ignoresMissing: boolean;
  readonly fails: boolean;
}

export interface SignatureContext {
  readonly signatures: Signatures;
  readonly classPath: ClassPath;
  readonly ignoresMissingClasses: boolean;
  readonly failsOnUnresolvable: boolean;
  warn(warning: Warning): void;
  /** Takes the signatures that `classPath` lacks, for a caller that has more classes to try. */
  postpone?(requirement: Requirement): void;
}

/**
 * Adds the signatures of a file.
 *
 * @param include Given for a bundled file, which may include others.
 * @param locate Where an offset stands, if the text is part of another file.
 */
export function readSignatures(
  source: Source,
  reading: SignatureContext,
  include?: (name: string) => void,
  locate: (offset: number) => Location = (offset) => source.locate(offset),
): void {
  let defaultMessage: string | undefined;
  let ignoresMissing = reading.ignoresMissingClasses;
  let fails = reading.failsOnUnresolvable;
  let isSilent = false;
  for (const { text, offset } of source.contentLines()) {
    const [, first = "", rest = ""] = /^(\S+)\s*(.*)/s.exec(text)!;
    if (first === "@includeBundled" && include) include(rest);
    else if (first === "@defaultMessage") defaultMessage = rest || undefined;
    else if (text === "@ignoreMissingClasses") ignoresMissing = true;
    else if (text === "@ignoreUnresolvable") {
      fails = false;
      isSilent = include !== undefined;
    } else if (text.startsWith("@")) {
      throw new InputError(`there is no directive "${text}"`, {
        at: locate(offset),
        hint: suggest(first, DIRECTIVES) ?? `Choose from ${DIRECTIVES.join(", ")}.`,
      });
    } else {
      const [, written = "", own] = /^([^@]*?)\s*(?:@\s*(.*))?$/s.exec(text)!;
      const at = include ? { file: source.path } : locate(offset);
      const resolve = reading.signatures.add(
        written,
        own === undefined ? defaultMessage : own || undefined,
        at,
      );
      const unresolved = isSilent ? undefined : resolve(reading.classPath);
      if (!unresolved) continue;
      const requirement = { written, at, ignoresMissing, fails };
      if (reading.postpone) reading.postpone(requirement);
      else report(unresolved, requirement, reading);
    }
  }
}

/** Looks for what a postponed signature names. */
export function checkRequirement(
  requirement: Requirement,
  reading: Omit<SignatureContext, "signatures">,
): void {
  const unresolved = new Signatures().add(requirement.written, undefined)(reading.classPath);
  if (unresolved) report(unresolved, requirement, reading);
}

function report(
  unresolved: "class" | "member",
  { written, at, ignoresMissing, fails }: Requirement,
  { warn }: Omit<SignatureContext, "signatures">,
): void {
  if (unresolved === "class" && ignoresMissing) return;
  const message = `${written} names a ${unresolved} that is not on the classpath`;
  const hint = unresolved === "class"
    ? "Correct it, or put @ignoreMissingClasses above it."
    : "Give each parameter's full class name.";
  if (fails) throw new InputError(message, { at, hint });
  warn({ message, at });
}
