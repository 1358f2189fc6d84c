/** A cache whose keys are sequences of objects, such as a line of parents and their profiles. */
export class Trail<Value> {
  #firstKey?: unknown;
  #first?: Trail<Value>;
  #others?: Map<unknown, Trail<Value>>;
  #value?: Value;

  /** The entry that these keys lead to from this one. */
  at(keys: readonly unknown[]): Trail<Value> {
    return keys.reduce<Trail<Value>>((trail, key) => trail.#step(key), this);
  }

  /** Most entries lead to just one other, for which a map would be a waste. */
  #step(key: unknown): Trail<Value> {
    if (!this.#first) {
      this.#firstKey = key;
      return this.#first = new Trail();
    }
    if (key === this.#firstKey) return this.#first;
    return (this.#others ??= new Map()).getOrInsertComputed(key, () => new Trail());
  }

  remember(compute: () => Value): Value {
    return this.#value ??= compute();
  }
}
