/** Is told the name of each property that is read, or nothing if all are gone through. */
export type PropertyListener = (name?: string) => void;

/**
 * Some properties with others laid over them. Unlike a copy, it lets a cache that listens to the
 * lower properties hear which of them an answer depends on.
 */
export class PropertyView implements ReadonlyMap<string, string> {
  constructor(
    readonly base: ReadonlyMap<string, string>,
    readonly above: ReadonlyMap<string, string>,
    readonly onRead?: PropertyListener,
  ) {}

  get(name: string): string | undefined {
    this.onRead?.(name);
    return this.above.get(name) ?? this.base.get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get size(): number {
    return this.#all().size;
  }

  forEach(visit: (value: string, name: string, map: ReadonlyMap<string, string>) => void): void {
    this.#all().forEach(visit);
  }

  entries(): MapIterator<[string, string]> {
    return this.#all().entries();
  }

  keys(): MapIterator<string> {
    return this.#all().keys();
  }

  values(): MapIterator<string> {
    return this.#all().values();
  }

  [Symbol.iterator](): MapIterator<[string, string]> {
    return this.entries();
  }

  #all(): Map<string, string> {
    this.onRead?.();
    return new Map([...this.base, ...this.above]);
  }
}

/** The same properties, with a listener. */
export function observed(
  properties: ReadonlyMap<string, string>,
  onRead: PropertyListener,
): ReadonlyMap<string, string> {
  return new PropertyView(properties, new Map(), onRead);
}
