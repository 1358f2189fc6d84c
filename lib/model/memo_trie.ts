/** A cache whose keys are sequences of objects, such as a line of parents and their profiles. */
export class MemoTrie<Value> {
  #next?: Map<unknown, MemoTrie<Value>>;
  #value?: Value;

  /** The entry that these keys lead to from this one. */
  at(keys: readonly unknown[]): MemoTrie<Value> {
    return keys.reduce<MemoTrie<Value>>(
      (entry, key) => (entry.#next ??= new Map()).getOrInsertComputed(key, () => new MemoTrie()),
      this,
    );
  }

  remember(compute: () => Value): Value {
    return this.#value ??= compute();
  }
}
