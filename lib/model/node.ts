import type { Location } from "../source/input_error.ts";
import { locationOf, type XmlElement } from "../xml/nodes.ts";
import { hasNestedSyntax } from "./nested_placeholders.ts";

export type Attributes = Readonly<Record<string, string>>;

interface Content {
  readonly name?: string;
  readonly value?: string;
  readonly children?: readonly ModelNode[];
  readonly attributes?: Attributes;
  readonly origin?: XmlElement;
}

const NONE: readonly ModelNode[] = [];
/** Below this many children, searching beats indexing. */
const INDEX_FROM = 40;
const ITEMS_OWNER = Symbol();

/**
 * A value, record or list of Maven's model, shaped like the XML that declares it. Nodes never
 * change, so the stages share whatever they leave alone, and a value keeps its origin throughout.
 */
export class ModelNode {
  // Only declared: a run makes a million nodes, and field initializers would set each field twice.
  declare readonly name: string;
  declare readonly value?: string;
  declare readonly children: readonly ModelNode[];
  declare readonly attributes?: Attributes;
  /** The element that declared it; absent for Maven's defaults. */
  declare readonly origin?: XmlElement;
  declare private foundPlaceholder?: boolean;
  declare private derived?: Map<unknown, unknown>;
  /** The cache of `dependencyKey` and `pluginKey`, which every module asks of the same items. */
  declare cachedKey?: string;
  /** The cache of `interpolate`: what this node last became. */
  declare lastInterpolated?: ModelNode;

  constructor(
    name: string,
    value?: string,
    children: readonly ModelNode[] = NONE,
    attributes?: Attributes,
    origin?: XmlElement,
  ) {
    this.name = name;
    this.value = value;
    this.children = children;
    this.attributes = attributes;
    this.origin = origin;
    this.foundPlaceholder =
      this.derived =
      this.cachedKey =
      this.lastInterpolated =
        undefined;
  }

  get location(): Required<Location> | undefined {
    return this.origin && locationOf(this.origin);
  }

  /** Whether `${`, or one of Maven 4's escapes, stands anywhere in this node. */
  get hasPlaceholder(): boolean {
    return this.foundPlaceholder ??= holdsPlaceholder(this);
  }

  /** The first child with this name. */
  get(name: string): ModelNode | undefined {
    const { children } = this;
    if (children.length >= INDEX_FROM) {
      const place = this.derive(indexByName).find(name);
      return place < 0 ? undefined : children[place];
    }
    // An indexed loop: this is the hottest code of all, and runs mostly before V8 has optimized it.
    for (let i = 0; i < children.length; i++) {
      const child = children[i]!;
      if (child.name === name) return child;
    }
  }

  /**
   * A pure function's result for this node, computed once and cached on the node.
   *
   * @param tag The key in that cache. Pass one if `compute` is a new closure at each call.
   */
  derive<T>(compute: (node: ModelNode) => T, tag: unknown = compute): T {
    const derived = this.derived ??= new Map();
    let result = derived.get(tag);
    if (result === undefined && !derived.has(tag)) derived.set(tag, result = compute(this));
    return result as T;
  }

  /** As `derive`, for a result that depends on the children alone. */
  deriveFromItems<T>(compute: (node: ModelNode) => T, tag: unknown = compute): T {
    return (this.derived?.get(ITEMS_OWNER) as ModelNode ?? this).derive(compute, tag);
  }

  /** The items of a list, by a key. */
  groupedBy(keyOf: (item: ModelNode) => string): ReadonlyMap<string, readonly ModelNode[]> {
    return this.deriveFromItems(({ children }) => grouped(children, keyOf), keyOf);
  }

  /** The items of a list that have a key. */
  withKey(keyOf: (item: ModelNode) => string, key: string): readonly ModelNode[] {
    return this.groupedBy(keyOf).get(key) ?? NONE;
  }

  /** The node at the end of a path of names. */
  at(...path: readonly string[]): ModelNode | undefined {
    let node = path.length > 0 ? this.get(path[0]!) : this;
    for (let i = 1; node && i < path.length; i++) node = node.get(path[i]!);
    return node;
  }

  text(name: string): string | undefined {
    return this.get(name)?.value;
  }

  /** The items of the list at the end of a path. */
  list(...path: readonly string[]): readonly ModelNode[] {
    return this.at(...path)?.children ?? NONE;
  }

  copy(changes: Content): ModelNode {
    const { name, value, children, attributes, origin }: Content = { ...this, ...changes };
    return new ModelNode(name!, value, children, attributes, origin);
  }

  withValue(value: string): ModelNode {
    if (value === this.value) return this;
    return new ModelNode(this.name, value, this.children, this.attributes, this.origin);
  }

  withChildren(children: readonly ModelNode[]): ModelNode {
    return sameNodes(children, this.children)
      ? this
      : new ModelNode(this.name, this.value, children, this.attributes, this.origin);
  }

  /** This list with the items of `owner`, with which it shares the cache of `deriveFromItems`. */
  withItemsOf(owner: ModelNode): ModelNode {
    const list = new ModelNode(this.name, this.value, owner.children, this.attributes, this.origin);
    list.derive(() => owner, ITEMS_OWNER);
    return list;
  }

  mapChildren(change: (child: ModelNode) => ModelNode): ModelNode {
    return this.withChildren(this.children.map((child) => change(child)));
  }

  /** Replaces or adds a child. */
  with(child: ModelNode | undefined): ModelNode {
    if (!child) return this;
    const { children } = this;
    const index = children.findIndex(({ name }) => name === child.name);
    if (index < 0) return this.withChildren(children.concat(child));
    return children[index] === child ? this : this.withChildren(children.with(index, child));
  }

  /**
   * Merges properties: the children of `base`, each replaced by this node's child of the same name,
   * then this node's other children. Neither node may have a name twice.
   */
  laidOver(base: ModelNode): ModelNode {
    const index = new NameIndex(base.derive(indexByName));
    const added: ModelNode[] = [];
    for (const child of this.children) {
      if (index.find(child.name) >= 0) continue;
      index.places.set(child.name, base.children.length + added.push(child) - 1);
    }
    const children = base.children.concat(added);
    for (const child of this.children) children[index.find(child.name)] = child;
    const result = this.withChildren(children);
    result.derive(() => index, indexByName);
    return result;
  }

  without(...names: readonly string[]): ModelNode {
    return this.withChildren(this.children.filter(({ name }) => !names.includes(name)));
  }

  only(...names: readonly string[]): ModelNode {
    return this.withChildren(this.children.filter(({ name }) => names.includes(name)));
  }

  /** Changes the node at the end of a path, if there is one. */
  update(path: readonly string[], change: (node: ModelNode) => ModelNode, from = 0): ModelNode {
    if (from === path.length) return change(this);
    const child = this.get(path[from]!);
    const changed = child?.update(path, change, from + 1);
    return changed === child ? this : this.with(changed);
  }
}

export function sameNodes(a: readonly ModelNode[], b: readonly ModelNode[]): boolean {
  return a.length === b.length && a.every((node, i) => node === b[i]);
}

/**
 * As `Map.groupBy`, which would leave room for sixteen more items in groups that mostly have one.
 */
function grouped(items: readonly ModelNode[], keyOf: (item: ModelNode) => string) {
  const groups = new Map<string, ModelNode[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

function holdsPlaceholder({ value, children, attributes }: ModelNode): boolean {
  if (value !== undefined && hasNestedSyntax(value)) return true;
  if (children.some((child) => child.hasPlaceholder)) return true;
  return attributes !== undefined && hasNestedSyntax(Object.values(attributes).join());
}

/**
 * The first index of each name. A child POM's index holds only the properties that its parent
 * lacks.
 */
class NameIndex {
  readonly places = new Map<string, number>();

  constructor(readonly base?: NameIndex) {}

  /** The index, or -1. */
  find(name: string): number {
    return this.places.get(name) ?? this.base?.find(name) ?? -1;
  }
}

function indexByName({ children }: ModelNode): NameIndex {
  const index = new NameIndex();
  for (let i = children.length - 1; i >= 0; i--) index.places.set(children[i]!.name, i);
  return index;
}

export function leaf(name: string, value: string, origin?: XmlElement): ModelNode {
  return new ModelNode(name, value, NONE, undefined, origin);
}

/** A leaf whose value is worked out only if it is read. It counts as having no placeholder. */
export function lazyLeaf(name: string, compute: () => string): ModelNode {
  return Object.defineProperties(leaf(name, ""), {
    value: { get: compute, enumerable: true },
    hasPlaceholder: { value: false },
  });
}

export function isLazy(node: ModelNode): boolean {
  return Object.getOwnPropertyDescriptor(node, "value")?.get !== undefined;
}

export function branch(name: string, children: readonly (ModelNode | undefined)[]): ModelNode {
  return new ModelNode(name, undefined, children.filter((child) => child !== undefined));
}
