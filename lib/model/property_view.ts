/** Is told the name of each property that is read, or nothing if all are gone through. */
export type PropertyListener = (name?: string) => void;

/**
 * Some properties with others laid over them. Unlike a copy, it lets a cache that listens to the
 * lower properties hear which of them an answer depends on.
 */
export class PropertyView<Value = string> implements ReadonlyMap<string, Value> {
  constructor(
    readonly base: ReadonlyMap<string, Value>,
    readonly above: ReadonlyMap<string, Value>,
    readonly onRead?: PropertyListener,
  ) {}

  get(name: string): Value | undefined {
    this.onRead?.(name);
    return this.above.get(name) ?? this.base.get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get size(): number {
    return this.#all().size;
  }

  forEach(visit: (value: Value, name: string, map: ReadonlyMap<string, Value>) => void): void {
    this.#all().forEach(visit);
  }

  entries(): MapIterator<[string, Value]> {
    return this.#all().entries();
  }

  keys(): MapIterator<string> {
    return this.#all().keys();
  }

  values(): MapIterator<Value> {
    return this.#all().values();
  }

  [Symbol.iterator](): MapIterator<[string, Value]> {
    return this.entries();
  }

  #all(): Map<string, Value> {
    this.onRead?.();
    return new Map([...this.base, ...this.above]);
  }
}

/** The same properties, with a listener. */
export function observed<Value>(
  properties: ReadonlyMap<string, Value>,
  onRead: PropertyListener,
): ReadonlyMap<string, Value> {
  return new PropertyView(properties, new Map(), onRead);
}
