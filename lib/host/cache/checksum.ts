/**
 * 52 bits that tell damaged bytes from sound ones. It is no defence against forgery. `node:zlib`
 * and `node:crypto` take 30 ms to load, and `crypto.subtle` cannot be called synchronously.
 */
export function checksumOf(bytes: Uint8Array, seed = 0): number {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : bytes.slice();
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length >>> 2);
  const state = Int32Array.of(seed ^ bytes.length, Math.floor(seed / 2 ** 32) ^ 0x6a09e667);
  mix(words, state);
  mix(Int32Array.from(aligned.subarray(4 * words.length)), state);
  return (state[1]! >>> 12) * 2 ** 32 + (state[0]! >>> 0);
}

/** A function of its own, with no code after the loop, so that V8 optimizes it only once. */
function mix(words: Int32Array, state: Int32Array): void {
  let low = state[0]!;
  let high = state[1]!;
  for (let i = 0; i < words.length; i++) {
    low = Math.imul(low ^ words[i]!, 0x9e3779b1);
    state[0] = low ^= low >>> 15;
    high = Math.imul(high ^ low, 0x85ebca6b);
    state[1] = high ^= high >>> 13;
  }
}
