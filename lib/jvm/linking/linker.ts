import { nestHostOf, permittedSubclassesOf } from "../class_file/attributes.ts";
import {
  Access,
  type ClassFile,
  type Member,
  memberKey,
  RELEASE_OFFSET,
} from "../class_file/class_file.ts";
import { Op } from "../class_file/code.ts";
import type { MemberReference } from "../class_file/constant_pool.ts";
import type { ClassPath } from "../class_path.ts";
import { dotted, isSignaturePolymorphic, packageOf, typedMemberName } from "../names.ts";
import type { Fault, FaultKind } from "./faults.ts";
import { type Declared, has, Hierarchy } from "./hierarchy.ts";

/** The first release in which a JDK's internal packages are closed to the classpath (JEP 396). */
const STRONG_ENCAPSULATION = 16;

/** Checks one symbolic reference at a time, as a JVM would resolve it (JVMS §5.4.3). */
export class Linker {
  readonly hierarchy: Hierarchy;
  readonly #finals = new Map<ClassFile, ReadonlyMap<string, readonly Member[]>>();

  /** @param newest The highest Java release whose classes can be loaded. */
  constructor(readonly classPath: ClassPath, readonly newest: number) {
    this.hierarchy = new Hierarchy(classPath);
  }

  /** Why a class cannot refer to the class `target`; undefined if it can. */
  classFault(from: ClassFile, target: string): Fault | undefined {
    const { jdk } = this.classPath;
    const found = this.classPath.find(target);
    if (!found) return { kind: "missing-class", target, problem: "is not on the classpath" };
    if (!has(found.file, Access.public) && packageOf(target) !== packageOf(from.name)) {
      return { kind: "inaccessible", target, problem: "is not public" };
    }
    const isClosed = !found.root && jdk!.release >= STRONG_ENCAPSULATION && !jdk!.exports(target);
    return isClosed
      ? { kind: "inaccessible", target, problem: "is internal to the JDK, and needs --add-exports" }
      : undefined;
  }

  /**
   * What keeps a class from being loaded (JVMS §5.3.5), other than the faults of its supertypes.
   */
  loadingFaults(file: ClassFile): Fault[] {
    const release = file.major - RELEASE_OFFSET;
    const faults = [...file.superName ? [file.superName] : [], ...file.interfaces]
      .flatMap((name) => this.#supertypeFault(file, name) ?? []);
    if (release > this.newest) {
      faults.push({ kind: "unloadable", target: file.name, problem: `needs Java ${release}` });
    }
    const above = (this.hierarchy.of(file).classes.slice(1) as ClassFile[])
      .filter((one) => this.#finalsOf(one).size > 0);
    for (const method of file.methods) {
      if (has(method, Access.private | Access.static)) continue;
      const holder = above.findLast((one) =>
        this.#finalsOf(one).get(method.name)?.some(({ descriptor }) =>
          descriptor === method.descriptor
        )
      );
      if (!holder) continue;
      const isOpen = has(holder.member(memberKey(method))!, Access.public | Access.protected);
      if (!isOpen && packageOf(holder.name) !== packageOf(file.name)) continue;
      const member = { ...method, owner: holder.name, inInterface: false };
      faults.push({
        kind: "final-override",
        target: holder.name,
        member,
        problem: "is final, but is overridden",
      });
    }
    return faults;
  }

  /**
   * The member that an instruction resolves to, or why it fails. The member's owner must be on the
   * classpath.
   */
  resolve(from: ClassFile, op: number, member: MemberReference): Declared | Fault | undefined {
    const owner = this.classPath.find(member.owner)!.file;
    const isField = op <= Op.putField;
    const fault = (kind: FaultKind, problem: string, holder?: string): Fault => ({
      kind,
      target: owner.name,
      member,
      op,
      holder,
      problem,
    });
    if (!isField && member.inInterface !== has(owner, Access.interface)) {
      return fault(
        "interface-mismatch",
        `is called as in ${member.inInterface ? "an interface" : "a class"}, but is not in one`,
      );
    }
    if (isSignaturePolymorphic(member)) return undefined;
    const key = memberKey(member);
    const found = isField ? this.hierarchy.field(owner, key) : this.hierarchy.method(owner, key);
    if (!found) {
      // A missing supertype is reported by itself, and may well declare the member.
      if (!this.hierarchy.of(owner).isComplete) return undefined;
      const [sameNamed, another] = (isField ? owner.fields : owner.methods).filter(({ name }) =>
        name === member.name
      );
      const instead = sameNamed && !another
        ? `, though ${typedMemberName({ ...sameNamed, owner: owner.name })} does`
        : "";
      return fault(isField ? "missing-field" : "missing-method", `does not exist${instead}`);
    }
    const holder = found.holder as ClassFile;
    const isStatic = has(found.member, Access.static);
    if (!this.#mayUse(from, owner, found)) {
      const word = has(found.member, Access.private)
        ? "private"
        : has(found.member, Access.protected)
        ? "protected"
        : "package-private";
      return fault("inaccessible", `is ${word}`, holder.name);
    }
    if (isStatic !== (op === Op.getStatic || op === Op.putStatic || op === Op.invokeStatic)) {
      return fault(
        "static-mismatch",
        isStatic ? "is static, but is used on an instance" : "is not static, but is used so",
        holder.name,
      );
    }
    if (
      (op === Op.putField || op === Op.putStatic) && has(found.member, Access.final) &&
      holder.name !== from.name
    ) {
      return fault("inaccessible", "is final, but is assigned", holder.name);
    }
    const isBodiless = op === Op.invokeSpecial && has(found.member, Access.abstract);
    return isBodiless
      ? fault("abstract-method", "is abstract, but is called with super", holder.name)
      : found;
  }

  /** Access control (JVMS §5.4.4). */
  #mayUse(from: ClassFile, owner: ClassFile, { holder, member }: Declared): boolean {
    if (has(member, Access.public) || holder.name === from.name) return true;
    if (has(member, Access.private)) return nestHostOf(from) === nestHostOf(holder as ClassFile);
    if (packageOf(holder.name) === packageOf(from.name)) return true;
    const { names, isComplete } = this.hierarchy.of(from);
    if (!has(member, Access.protected)) return false;
    if (!names.has(holder.name)) return !isComplete;
    return has(member, Access.static) || names.has(owner.name) ||
      this.hierarchy.of(owner).names.has(from.name);
  }

  #supertypeFault(file: ClassFile, target: string): Fault | undefined {
    const fault = this.classFault(file, target);
    if (fault) {
      return fault.kind === "missing-class" ? { ...fault, kind: "missing-supertype" } : fault;
    }
    const above = this.classPath.find(target)!.file;
    const isExtended = target === file.superName;
    if (has(above, Access.interface) === isExtended) {
      const problem = isExtended
        ? "is an interface, but is extended as a class"
        : "is a class, but is implemented as an interface";
      return { kind: "interface-mismatch", target, problem };
    }
    if (has(above, Access.final)) {
      return { kind: "final-supertype", target, problem: "is final, but is extended" };
    }
    if (permittedSubclassesOf(above)?.includes(file.name) === false) {
      return {
        kind: "final-supertype",
        target,
        problem: "is sealed against a class that extends it",
      };
    }
    if (this.hierarchy.of(above).names.has(file.name)) {
      return { kind: "unloadable", target, problem: `and ${dotted(file.name)} extend each other` };
    }
  }

  /** The final methods that a subclass could override, by their names. */
  #finalsOf(file: ClassFile): ReadonlyMap<string, readonly Member[]> {
    return this.#finals.getOrInsertComputed(file, finalsIn);
  }
}

function finalsIn({ methods }: ClassFile): Map<string, Member[]> {
  return Map.groupBy(
    methods.filter((one) => has(one, Access.final) && !has(one, Access.private | Access.static)),
    ({ name }) => name,
  );
}
