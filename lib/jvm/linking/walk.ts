import { Access, ClassFile, type Member } from "../class_file/class_file.ts";
import { Code, Op } from "../class_file/code.ts";
import type { MemberReference } from "../class_file/constant_pool.ts";
import { type Use, useReader } from "../class_file/uses.ts";
import { classesIn, dotted, elementOf, OBJECT, slashed } from "../names.ts";
import type { Root } from "../roots.ts";
import { Dispatch } from "./dispatch.ts";
import { ERRORS, type Fault, guardsIn } from "./faults.ts";
import { type Declared, has } from "./hierarchy.ts";
import type { Linker } from "./linker.ts";

/** A class's declaration, or an instruction of one of its methods. */
export interface CallSite {
  readonly file: ClassFile;
  readonly method?: Member;
  readonly position?: number;
}

export interface Break {
  readonly fault: Fault;
  readonly site: CallSite;
}

/** Bits for the errors that are caught around an instruction, and around the methods that it calls. */
interface Caught {
  readonly here: number;
  readonly beyond: number;
}

const INITIALIZER = "<clinit>()V";

/** Follows what some classes can reach, method by method, and gives each link that fails uncaught. */
export function brokenLinks(roots: readonly ClassFile[], linker: Linker): Break[] {
  return new Walk(linker).from(roots);
}

class Walk {
  readonly #breaks = new Map<string, Break>();
  readonly #dispatch: Dispatch<CallSite>;
  readonly #queue: Declared[] = [];
  /**
   * These four maps hold the errors that are caught on every path to their key. A path that catches
   * fewer errors is walked again.
   */
  readonly #reached = new Map<Member, number>();
  readonly #loaded = new Map<ClassFile, number>();
  readonly #initialized = new Map<ClassFile, number>();
  readonly #loadedServices = new Map<string, number>();
  /**
   * For each class, a reader of its constants, and the constants that have linked without a fault.
   */
  readonly #constants = new Map<
    ClassFile,
    { usesOf: ReturnType<typeof useReader>; linked: Map<number, number> }
  >();
  #faults = 0;
  #services?: Map<string, string[]>;

  constructor(readonly linker: Linker) {
    this.#dispatch = new Dispatch(
      linker.hierarchy,
      (...args) => this.#reach(...args),
      (...args) => this.#report(...args),
    );
  }

  from(roots: readonly ClassFile[]): Break[] {
    for (const file of roots) {
      this.#load(file, 0);
      this.#initialize(file, 0);
      if (!has(file, Access.abstract | Access.interface)) this.#dispatch.instantiate(file, 0);
      // A lambda's body is synthetic. It is reached from the code that creates the lambda, inside
      // any `catch` around that code.
      for (const member of file.methods) {
        if (!has(member, Access.synthetic)) this.#reach({ holder: file, member }, 0);
      }
    }
    for (const { holder, member } of this.#queue) this.#visit(holder as ClassFile, member);
    return [...this.#breaks.values()];
  }

  #isLibrary(file: ClassFile): boolean {
    return this.linker.classPath.find(file.name)?.root !== undefined;
  }

  #report(fault: Fault, site: CallSite, caught: number): void {
    this.#faults++;
    if (caught & ERRORS[fault.kind]) return;
    const { kind, target, member, problem } = fault;
    const key = [
      kind,
      target,
      member?.name,
      member?.descriptor,
      problem,
      site.file.name,
      site.method?.attributesAt,
      site.position,
    ];
    this.#breaks.set(key.join(), { fault, site });
  }

  #reach(method: Declared, caught: number): void {
    const { holder, member } = method;
    if (
      holder instanceof ClassFile && narrows(this.#reached, member, caught) &&
      this.#isLibrary(holder)
    ) {
      this.#queue.push(method);
    }
  }

  #load(file: ClassFile, caught: number): void {
    if (!narrows(this.#loaded, file, caught) || !this.#isLibrary(file)) return;
    for (const fault of this.linker.loadingFaults(file)) this.#report(fault, { file }, caught);
    for (const name of [file.superName ?? OBJECT, ...file.interfaces]) {
      const above = this.linker.classPath.find(name);
      if (above) this.#load(above.file, caught);
    }
  }

  #initialize(file: ClassFile, caught: number): void {
    if (!narrows(this.#initialized, file, caught) || !this.#isLibrary(file)) return;
    const member = file.member(INITIALIZER);
    if (member) this.#reach({ holder: file, member }, caught);
    const above = this.linker.hierarchy.of(file).classes[1];
    if (above) this.#initialize(above as ClassFile, caught);
    // The verifier loads the class of every `catch`, whether or not its method ever runs (JVMS
    // §4.10.1.6).
    for (const method of file.methods) {
      for (const { type, target: position } of Code.of(file, method)?.handlers ?? []) {
        if (type && !type.startsWith("java/")) this.#link(type, { file, method, position }, caught);
      }
    }
  }

  #visit(file: ClassFile, method: Member): void {
    const code = Code.of(file, method);
    if (!code) return;
    const guards = guardsIn(code);
    const inherited = this.#reached.get(method)!;
    const { usesOf, linked } = this.#constants.getOrInsertComputed(
      file,
      () => ({ usesOf: useReader(file), linked: new Map() }),
    );
    code.scan((op, index, position) => {
      const caught = { here: inherited, beyond: inherited };
      for (const { from, to, errors, reachesCallees } of guards) {
        if (position < from || position >= to) continue;
        caught.here |= errors;
        if (reachesCallees) caught.beyond |= errors;
      }
      const constant = index << 8 | op;
      const known = linked.get(constant);
      if (known !== undefined && (known & caught.beyond) === known) return;
      const before = this.#faults;
      for (const use of usesOf(op, index)) this.#follow(use, { file, method, position }, caught);
      if (this.#faults === before) linked.set(constant, caught.here);
    });
  }

  /** The class that a call site refers to; undefined for an array, or after reporting a fault. */
  #link(name: string, site: CallSite, caught: number): ClassFile | undefined {
    const target = elementOf(name);
    if (target === undefined) return undefined;
    const fault = this.linker.classFault(site.file, target);
    if (fault) {
      this.#report(fault, site, caught);
      return undefined;
    }
    const { file } = this.linker.classPath.find(target)!;
    this.#load(file, caught);
    return target === name ? file : undefined;
  }

  #follow(use: Use, site: CallSite, caught: Caught): void {
    if (use.kind === "member") {
      return this.#followMember(use.op, use.member, use.origin === "handle", site, caught);
    }
    if (use.kind === "types") {
      for (const name of classesIn(use.descriptor)) this.#link(name, site, caught.here);
    } else if (use.kind === "lambda") {
      const member = (key: string) => use.keys.includes(key) ? LAMBDA_BODY : undefined;
      const name = `a lambda in ${dotted(site.file.name)}`;
      this.#dispatch.instantiate({
        name,
        superName: OBJECT,
        interfaces: [use.type],
        access: 0,
        member,
      }, caught.beyond);
    } else {
      const file = this.#link(use.name, site, caught.here);
      if (file && use.op === Op.new) this.#create(file, site, caught);
      if (file && use.op === Op.ldc) this.#loadProviders(file.name, caught.beyond);
    }
  }

  #followMember(
    op: number,
    member: MemberReference,
    isHandle: boolean,
    site: CallSite,
    caught: Caught,
  ): void {
    const owner = this.#link(member.owner, site, caught.here);
    const found = owner && this.linker.resolve(site.file, op, member);
    if (!found) return;
    if ("kind" in found) return this.#report(found, site, caught.here);
    if (isHandle) {
      this.#follow({ kind: "types", descriptor: member.descriptor, isSite: false }, site, caught);
    }
    if (isHandle && member.name === "<init>") this.#create(owner, site, caught);
    if (has(found.member, Access.static)) {
      this.#initialize(found.holder as ClassFile, caught.beyond);
    }
    if (op <= Op.putField) return;
    this.#reach(found, caught.beyond);
    const isVirtual = (op === Op.invokeVirtual || op === Op.invokeInterface) &&
      !has(found.member, Access.private | Access.final);
    if (isVirtual) {
      this.#dispatch.call(
        member,
        found,
        site,
        caught.beyond | (caught.here & ERRORS["abstract-method"]),
      );
    }
  }

  #create(file: ClassFile, site: CallSite, caught: Caught): void {
    if (has(file, Access.abstract | Access.interface)) {
      return this.#report(
        { kind: "abstract-class", target: file.name, problem: "is abstract, but is instantiated" },
        site,
        caught.here,
      );
    }
    this.#initialize(file, caught.beyond);
    if (this.#isLibrary(file)) this.#dispatch.instantiate(file, caught.beyond);
  }

  /**
   * A class literal may be passed to ServiceLoader, which instantiates each provider that a jar
   * lists.
   */
  #loadProviders(service: string, caught: number): void {
    if (!narrows(this.#loadedServices, service, caught)) return;
    const { classPath } = this.linker;
    for (const name of (this.#services ??= providersIn(classPath.roots)).get(service) ?? []) {
      const file = classPath.find(name)?.file;
      const member = file?.member("<init>()V");
      if (!file || !member) continue;
      this.#load(file, caught);
      this.#create(file, { file }, { here: caught, beyond: caught });
      this.#reach({ holder: file, member }, caught);
    }
  }
}

const LAMBDA_BODY: Member = { access: Access.public, name: "", descriptor: "", attributesAt: 0 };

/**
 * Records the errors that are caught on one more path to `key`. True if `key` is new, or if fewer
 * errors are now caught on all its paths.
 */
function narrows<Key>(known: Map<Key, number>, key: Key, caught: number): boolean {
  const before = known.get(key);
  if (before !== undefined && (before & caught) === before) return false;
  known.set(key, (before ?? caught) & caught);
  return true;
}

const SERVICES = "META-INF/services/";

function providersIn(roots: readonly Root[]): Map<string, string[]> {
  const providers = new Map<string, string[]>();
  for (const root of roots) {
    for (const [service, names] of root.memo.value("services", () => servicesOf(root))) {
      providers.getOrInsert(service, []).push(...names);
    }
  }
  return providers;
}

function servicesOf(root: Root): [service: string, providers: string[]][] {
  return root.namesIn(SERVICES).filter((entry) => !entry.endsWith("/")).map((entry) => {
    const lines = new TextDecoder().decode(root.archive.read(entry)).match(/^\s*[^\s#]+/gm) ?? [];
    return [slashed(entry.slice(SERVICES.length)), lines.map((line) => slashed(line.trim()))];
  });
}
