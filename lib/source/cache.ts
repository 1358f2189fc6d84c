/**
 * What one run keeps for the next. It must never change an answer, so a key or its entry has to
 * name all that went into the entry, except for pomtools' own code, which `lib/host` adds.
 *
 * An entry may be lost at any time, and no method fails for a fault of the cache.
 */
export interface Cache {
  /** False if nothing will be kept, so that a caller need not prepare any entry. */
  readonly isWritable: boolean;
  /** A value as it was given to `write`, after a round trip through JSON. */
  read<T>(key: string): T | undefined;
  /** Keeps a value at the next `save`, unless it or its key holds one of the user's secrets. */
  write(key: string, value: unknown): void;
  readBytes(key: string): Uint8Array | undefined;
  /** As `write`, for bytes that can hold no secret, such as the index of a jar. */
  writeBytes(key: string, bytes: Uint8Array): void;
  /**
   * A text that changes whenever the file does, even if the file keeps its size and time of
   * modification. Take it before the file is read. Undefined if there is no such file, or if a large
   * file has changed so lately that the next change might not show.
   */
  stampOf(path: string): string | undefined;
  /** A short text that tells a long one from its other states. It does not hide a secret. */
  fingerprintOf(text: string): string;
  /** Every job calls this as it ends. */
  save(): void;
}

/** For `--no-cache`. */
export const NO_CACHE: Cache = {
  isWritable: false,
  read: () => undefined,
  write() {},
  readBytes: () => undefined,
  writeBytes() {},
  stampOf: () => undefined,
  fingerprintOf: (text) => text,
  save() {},
};

/** Stands for a text in a key or an entry, if the text is long or may hold a secret. */
export async function digestOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return new Uint8Array(digest, 0, 18).toBase64();
}

/** Bytes as text, in which the cache can find a secret. Undefined if they would not come back. */
export function textIfUtf8(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return text.includes("\uFFFD") ? undefined : text;
}
