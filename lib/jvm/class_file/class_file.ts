import { Cursor, damaged, dataViewOf } from "../bytes.ts";
import { ConstantPool } from "./constant_pool.ts";

export const Access = {
  public: 0x1,
  private: 0x2,
  protected: 0x4,
  static: 0x8,
  final: 0x10,
  native: 0x100,
  interface: 0x200,
  abstract: 0x400,
  synthetic: 0x1000,
} as const;

const OPEN_PARENTHESIS = 40;
/** To search this many members is as quick as a map of their keys, and takes no memory. */
const FEW_MEMBERS = 60;
const MAGIC = 0xCAFEBABE;
/** A class file's major version, less this, is the Java release. */
export const RELEASE_OFFSET = 44;

/** Something that has attributes: a class, a member, a record's component, or code. */
export interface Holder {
  /** The offset of its `attributes_count`. */
  readonly attributesAt: number;
}

export interface Member extends Holder {
  readonly access: number;
  readonly name: string;
  readonly descriptor: string;
}

/** Tells members apart within a class. Animal Sniffer's files use the same form. */
export function memberKey({ name, descriptor }: Pick<Member, "name" | "descriptor">): string {
  return descriptor.charCodeAt(0) === OPEN_PARENTHESIS
    ? name + descriptor
    : `${name}#${descriptor}`;
}

function lastWithKey(members: readonly Member[], key: string): Member | undefined {
  for (let i = members.length - 1; i >= 0; i--) {
    const member = members[i]!;
    // A field's key has one character between the two.
    const spare = key.length - member.name.length - member.descriptor.length;
    if (spare !== 0 && spare !== 1) continue;
    if (key.startsWith(member.name) && memberKey(member) === key) return member;
  }
}

export function classVersionOf(head: Uint8Array, path: string): { major: number; minor: number } {
  const view = dataViewOf(head);
  if (head.length >= 8 && view.getUint32(0) === MAGIC) {
    return { major: view.getUint16(6), minor: view.getUint16(4) };
  }
  throw damaged(new Error("it is not a class file"), "class", path);
}

interface Body extends Holder {
  readonly fields: readonly Member[];
  readonly methods: readonly Member[];
}

/**
 * A class file (JVMS §4.1). Names are in the internal form, with slashes. Fields, methods and
 * attributes are read only when they are asked for.
 */
export class ClassFile implements Holder {
  readonly major: number;
  readonly access: number;
  readonly name: string;
  readonly superName?: string;
  readonly interfaces: readonly string[];
  readonly pool: ConstantPool;
  readonly view: DataView;
  readonly #bodyAt: number;
  #body?: Body;
  #byKey?: Map<string, Member>;

  constructor(readonly bytes: Uint8Array, readonly path: string) {
    this.major = classVersionOf(bytes, path).major;
    try {
      const cursor = new Cursor(this.view = dataViewOf(bytes), 8);
      const pool = this.pool = new ConstantPool(bytes, cursor);
      this.access = cursor.u16();
      this.name = pool.name(cursor.u16());
      const superIndex = cursor.u16();
      this.superName = superIndex === 0 ? undefined : pool.name(superIndex);
      this.interfaces = cursor.list(() => pool.name(cursor.u16()));
      this.#bodyAt = cursor.at;
    } catch (cause) {
      throw damaged(cause, "class", path);
    }
  }

  get fields(): readonly Member[] {
    return this.#readBody().fields;
  }

  get methods(): readonly Member[] {
    return this.#readBody().methods;
  }

  get attributesAt(): number {
    return this.#readBody().attributesAt;
  }

  /** A member that this class itself declares, by its `memberKey`. */
  member(key: string): Member | undefined {
    const { fields, methods } = this.#readBody();
    if (fields.length + methods.length <= FEW_MEMBERS) {
      return lastWithKey(methods, key) ?? lastWithKey(fields, key);
    }
    if (!this.#byKey) {
      this.#byKey = new Map();
      for (const one of this.fields) this.#byKey.set(memberKey(one), one);
      for (const one of this.methods) this.#byKey.set(memberKey(one), one);
    }
    return this.#byKey.get(key);
  }

  /**
   * Reads each attribute that has a name. An error in `read` is reported as damage to this file.
   */
  attributes<T>(holder: Holder, name: string, read: (cursor: Cursor) => T): T[] {
    try {
      const cursor = new Cursor(this.view, holder.attributesAt);
      const found: T[] = [];
      for (let count = cursor.u16(); count > 0; count--) {
        const isWanted = this.pool.text(cursor.u16()) === name;
        const start = cursor.skip(cursor.u32());
        if (isWanted) found.push(read(new Cursor(this.view, start)));
      }
      return found;
    } catch (cause) {
      throw damaged(cause, "class", this.path);
    }
  }

  #readBody(): Body {
    if (this.#body) return this.#body;
    const cursor = new Cursor(this.view, this.#bodyAt);
    const member = () => ({
      access: cursor.u16(),
      name: this.pool.text(cursor.u16()),
      descriptor: this.pool.text(cursor.u16()),
      attributesAt: skipAttributes(cursor),
    });
    try {
      const fields = cursor.list(member);
      const methods = cursor.list(member);
      return this.#body = { fields, methods, attributesAt: skipAttributes(cursor) };
    } catch (cause) {
      throw damaged(cause, "class", this.path);
    }
  }
}

/** Skips a list of attributes, and gives the offset at which it starts. */
export function skipAttributes(cursor: Cursor): number {
  const start = cursor.at;
  for (let count = cursor.u16(); count > 0; count--) {
    cursor.skip(2);
    cursor.skip(cursor.u32());
  }
  return start;
}
