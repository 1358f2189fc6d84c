import { Access, ClassFile, type Member, memberKey } from "../class_file/class_file.ts";
import type { MemberReference } from "../class_file/constant_pool.ts";
import { dotted } from "../names.ts";
import type { Fault } from "./faults.ts";
import { type Declared, has, type Hierarchy, type Type } from "./hierarchy.ts";

/** A virtual call. `caught` has a bit for each error that is caught around every such call. */
interface Call<Site> {
  readonly member: MemberReference;
  readonly key: string;
  readonly resolved: Declared;
  site: Site;
  caught: number;
}

/**
 * Pairs each virtual call with each instantiated type that could receive it, in whichever order the
 * walk meets the two.
 */
export class Dispatch<Site> {
  /** By the class that a call names, then by the method that it resolves to. */
  readonly #calls = new Map<string, Map<Member, Call<Site>>>();
  readonly #instances = new Map<string, Type[]>();
  /** The errors that are caught wherever a type is instantiated. */
  readonly #instantiated = new Map<Type, number>();

  constructor(
    readonly hierarchy: Hierarchy,
    readonly reach: (method: Declared, caught: number) => void,
    readonly report: (fault: Fault, site: Site, caught: number) => void,
  ) {}

  call(member: MemberReference, resolved: Declared, site: Site, caught: number): void {
    const calls = this.#calls.getOrInsertComputed(member.owner, () => new Map());
    const known = calls.get(resolved.member);
    if (known && (known.caught & caught) === known.caught) return;
    const key = memberKey(member);
    const call = { member, key, resolved, site, caught: (known?.caught ?? caught) & caught };
    calls.set(resolved.member, call);
    for (const type of this.#instances.get(member.owner) ?? []) this.#pair(type, call);
  }

  instantiate(type: Type, caught: number): void {
    const known = this.#instantiated.get(type);
    if (known !== undefined && (known & caught) === known) return;
    this.#instantiated.set(type, (known ?? caught) & caught);
    for (const name of this.hierarchy.of(type).names) {
      if (known === undefined) this.#instances.getOrInsertComputed(name, () => []).push(type);
      for (const call of this.#calls.get(name)?.values() ?? []) this.#pair(type, call);
    }
    this.#reachCallbacks(type, caught);
  }

  #pair(type: Type, { member, key, resolved, site, caught }: Call<Site>): void {
    const [selected, conflicting] = this.hierarchy.select(type, key, resolved);
    const guarded = caught | this.#instantiated.get(type)!;
    const isHidden = selected && member.inInterface && !has(selected.member, Access.public);
    if (selected && !conflicting && !isHidden) return this.reach(selected, guarded);
    if (!this.hierarchy.of(type).isComplete) return;
    const name = type instanceof ClassFile ? dotted(type.name) : type.name;
    const fault = {
      target: member.owner,
      member,
      holder: type instanceof ClassFile ? type.name : undefined,
    };
    this.report(
      isHidden
        ? { ...fault, kind: "inaccessible", problem: `is not public in ${name}` }
        : conflicting
        ? { ...fault, kind: "conflicting-defaults", problem: `has two defaults in ${name}` }
        : { ...fault, kind: "abstract-method", problem: `is not implemented by ${name}` },
      site,
      guarded,
    );
  }

  /**
   * The JDK's code is not followed, so every method that overrides a JDK method counts as called.
   */
  #reachCallbacks(type: Type, caught: number): void {
    const { classes, interfaces } = this.hierarchy.of(type);
    const { own = [], platform = [] } = Object.groupBy(
      [...classes, ...interfaces].filter((one) => one instanceof ClassFile),
      ({ name }) => this.hierarchy.classPath.find(name)?.root ? "own" : "platform",
    );
    for (const holder of own) {
      for (const member of holder.methods) {
        if (has(member, Access.private | Access.static) || member.name === "<init>") continue;
        const key = memberKey(member);
        if (!platform.some((one) => one.member(key))) continue;
        for (const selected of this.hierarchy.select(type, key, { holder, member })) {
          this.reach(selected, caught);
        }
      }
    }
  }
}
