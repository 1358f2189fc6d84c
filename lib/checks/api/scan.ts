import type { Api } from "../../jvm/api/api.ts";
import { annotationsOn } from "../../jvm/class_file/annotations.ts";
import { enclosureOf } from "../../jvm/class_file/attributes.ts";
import {
  Access,
  type ClassFile,
  type Holder,
  type Member,
  memberKey,
} from "../../jvm/class_file/class_file.ts";
import { Code } from "../../jvm/class_file/code.ts";
import type { MemberReference } from "../../jvm/class_file/constant_pool.ts";
import { type Use, useReader } from "../../jvm/class_file/uses.ts";
import type { ClassPath } from "../../jvm/class_path.ts";
import {
  classesIn,
  elementOf,
  isSignaturePolymorphic,
  OBJECT,
  POLYMORPHIC_PARAMETERS,
} from "../../jvm/names.ts";

/** A class or member that a platform lacks. */
export type MissingApi = string | MemberReference;

export interface ApiUse {
  readonly missing: MissingApi;
  readonly member?: Member;
  readonly line?: number;
}

/** Finds what classes use that neither a platform nor their own classpath has. */
export class ApiScanner {
  readonly #classes = new Map<string, MissingApi | undefined>();
  readonly #members = new Map<string, MissingApi | undefined>();

  constructor(
    readonly api: Api,
    readonly classPath: ClassPath,
    readonly isIgnored: (name: string) => boolean,
    readonly annotations: readonly string[],
  ) {}

  scan(file: ClassFile): ApiUse[] {
    if (this.#isSuppressed(file, file) || this.#isEnclosureSuppressed(file)) return [];
    const uses: ApiUse[] = [];
    const note = (
      missingApis: readonly (MissingApi | undefined)[],
      member?: Member,
      line?: () => number | undefined,
    ) => {
      for (const missing of missingApis) {
        if (missing) uses.push({ missing, member, line: line?.() });
      }
    };
    note([file.superName, ...file.interfaces].map((name) => name && this.#ofClass(name)));
    const usesOf = useReader(file);
    const known = new Map<number, (MissingApi | undefined)[]>();
    for (const member of [...file.fields, ...file.methods]) {
      const before = uses.length;
      const code = Code.of(file, member);
      const declared = member.access & Access.synthetic
        ? [this.#ofResult(member.descriptor)]
        : classesIn(member.descriptor).map((name) => this.#ofClass(name));
      note(declared, member, () => code?.lineAt(0));
      code?.scan((op, index, position) =>
        note(
          known.getOrInsertComputed(index << 8 | op, () =>
            usesOf(op, index).flatMap((use) => this.#ofUse(use))),
          member,
          () =>
            code.lineAt(position),
        )
      );
      for (
        const [target, handlers] of Map.groupBy(
          code?.handlers.filter(({ type }) => type) ?? [],
          (one) => one.target,
        )
      ) {
        const types = new Set(handlers.map(({ type }) => type));
        if (types.size > 1) types.add(code!.caughtAt(target));
        note(
          [...types].map((name) => name && this.#ofClass(name)),
          member,
          () => code!.lineAt(target),
        );
      }
      if (uses.length > before && this.#isSuppressed(file, member)) uses.length = before;
    }
    return uses;
  }

  #isSuppressed(file: ClassFile, holder: Holder | undefined): boolean {
    return holder !== undefined &&
      annotationsOn(file, holder).some((name) => this.annotations.includes(name));
  }

  /**
   * An annotation also covers the anonymous and local classes inside the annotated class or method.
   */
  #isEnclosureSuppressed(file: ClassFile): boolean {
    const { owner, method = "" } = enclosureOf(file) ?? {};
    const outer = owner === undefined ? undefined : this.classPath.find(owner)?.file;
    return outer !== undefined &&
      (this.#isSuppressed(outer, outer) || this.#isSuppressed(outer, outer.member(method)));
  }

  #ofUse(use: Use): (MissingApi | undefined)[] {
    if (use.kind === "class") return [this.#ofClass(use.name)];
    if (use.kind === "lambda") return [this.#ofClass(use.type)];
    // Android's tools rewrite the calls of bootstrap methods, so a platform need not have them.
    if (use.kind === "types" || use.origin === "bootstrap") return [];
    const { member, origin } = use;
    const isCall = origin === "instruction" && member.descriptor.startsWith("(");
    return [isCall ? this.#ofResult(member.descriptor) : undefined, this.#ofMember(member)];
  }

  #ofResult(descriptor: string): MissingApi | undefined {
    const [name] = classesIn(descriptor.slice(descriptor.indexOf(")") + 1));
    return name && this.#ofClass(name);
  }

  #ofClass(written: string): MissingApi | undefined {
    return this.#classes.getOrInsertComputed(written, () => {
      const name = elementOf(written);
      const isThere = !name || this.isIgnored(name) || this.api.find(name) ||
        this.classPath.hasEntryFor(name);
      return isThere ? undefined : name;
    });
  }

  #ofMember(member: MemberReference): MissingApi | undefined {
    const { owner, name } = member;
    const key = memberKey(member);
    return this.#members.getOrInsertComputed(`${owner} ${key}`, () => {
      if (owner.startsWith("[")) return undefined;
      const polymorphic = isSignaturePolymorphic(member) && name + POLYMORPHIC_PARAMETERS;
      // A class on the classpath may only inherit the member, and from the platform.
      const types = new Set([owner]);
      for (const type of types) {
        // Every class extends Object, so ignoring `java.*` must not suppress every missing member.
        if (
          this.isIgnored(type) &&
          (type === owner || (type !== OBJECT && this.classPath.hasEntryFor(owner)))
        ) {
          return undefined;
        }
        const own = this.classPath.find(type)?.file;
        const platform = this.api.find(type);
        const members = own ? undefined : platform?.members();
        if (own?.member(key) || members?.has(key)) return undefined;
        if (polymorphic && [...members ?? []].some((one) => one.startsWith(polymorphic))) {
          return undefined;
        }
        const { superName, interfaces = [] } = own ?? platform ?? {};
        // A supertype that is missing from the classpath is not the platform's fault.
        if (
          !own && !platform && type !== owner && !type.startsWith("java") &&
          this.classPath.hasEntryFor(owner)
        ) return undefined;
        if (name.startsWith("<")) return own ? undefined : member;
        for (const above of [superName, ...interfaces]) if (above) types.add(above);
      }
      return member;
    });
  }
}
