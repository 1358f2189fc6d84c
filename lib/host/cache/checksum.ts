/**
 * 52 bits that tell damaged bytes from sound ones. It is no defence against forgery. `node:zlib`
 * and `node:crypto` take 30 ms to load, and `crypto.subtle` cannot be called synchronously.
 */
export function checksumOf(bytes: Uint8Array, seed = 0): number {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : bytes.slice();
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length >>> 2);
  let low = seed ^ bytes.length;
  let high = Math.floor(seed / 2 ** 32) ^ 0x6a09e667;
  for (let i = 0; i < words.length; i++) {
    low = Math.imul(low ^ words[i]!, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high ^ low, 0x85ebca6b);
    high ^= high >>> 13;
  }
  for (const byte of aligned.subarray(4 * words.length)) low = Math.imul(low ^ byte, 0x9e3779b1);
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
