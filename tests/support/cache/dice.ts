/** Seeded choices. A sequence of changes depends on the state so far, so it is drawn as it goes. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x9e3779b1);
  }

  /** From 0 to `limit` - 1. */
  below(limit: number): number {
    this.#state = this.#state + 0x9e3779b9 | 0;
    let bits = Math.imul(this.#state ^ this.#state >>> 16, 0x85ebca6b);
    bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
    return ((bits ^ bits >>> 16) >>> 0) % limit;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  /** Up to `most` different choices. */
  some<T>(choices: readonly T[], most: number): T[] {
    if (choices.length === 0) return [];
    return [...new Set(Array.from({ length: this.below(most + 1) }, () => this.pick(choices)))];
  }

  /** The text, or else nothing. */
  maybe(percent: number, text: string): string {
    return this.chance(percent) ? text : "";
  }
}
