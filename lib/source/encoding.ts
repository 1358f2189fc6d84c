/** Turns a file's bytes into text and new text into bytes of the same kind. */
export interface Encoding {
  /** The IANA name, in lower case. */
  readonly name: string;
  /** The text of some bytes. */
  decode(bytes: Uint8Array): string;
  /** The bytes of `text`, or undefined if it has a character that this encoding lacks. */
  encode(text: string): Uint8Array | undefined;
  /** The byte offsets of ascending offsets into `text`, which `bytes` decode to. */
  byteOffsets(bytes: Uint8Array, text: string, offsets: readonly number[]): number[];
}

const toUtf8 = (text: string) => new TextEncoder().encode(text);
const decoderOf = (label: string) => new TextDecoder(label, { ignoreBOM: true });

const FROM_UTF_8 = decoderOf("utf-8");

export const UTF_8: Encoding = {
  name: "utf-8",
  decode: (bytes) => FROM_UTF_8.decode(bytes),
  encode: toUtf8,
  byteOffsets(bytes, text, offsets) {
    // Maven reads stray legacy bytes as U+FFFD. Those bytes must survive an edit.
    if (text.includes("\uFFFD")) return offsetsByDecoding("utf-8", bytes, offsets);
    let previous = 0;
    let total = 0;
    return offsets.map((offset) => {
      total += toUtf8(text.slice(previous, offset)).length;
      previous = offset;
      return total;
    });
  },
};

function utf16(name: "utf-16le" | "utf-16be"): Encoding {
  return {
    name,
    decode: (bytes) => decoderOf(name).decode(bytes),
    encode(text) {
      const view = new DataView(new ArrayBuffer(text.length * 2));
      for (let i = 0; i < text.length; i++) {
        view.setUint16(i * 2, text.charCodeAt(i), name === "utf-16le");
      }
      return new Uint8Array(view.buffer);
    },
    byteOffsets: (_bytes, _text, offsets) => offsets.map((offset) => offset * 2),
  };
}

export const UTF_16LE: Encoding = utf16("utf-16le");
export const UTF_16BE: Encoding = utf16("utf-16be");

/**
 * Latin-1 or ASCII, a character for each byte. `TextDecoder` would read both as windows-1252, and
 * Java does not.
 */
function firstCodePoints(name: string, count: number): Encoding {
  return {
    name,
    decode(bytes) {
      const units = new Uint16Array(bytes);
      for (let i = 0; i < units.length; i++) if (units[i]! >= count) units[i] = 0xFFFD;
      return UTF_16LE.decode(new Uint8Array(units.buffer));
    },
    encode(text) {
      const codes = text.split("").map((unit) => unit.charCodeAt(0));
      return codes.every((code) => code < count) ? Uint8Array.from(codes) : undefined;
    },
    byteOffsets: (_bytes, _text, offsets) => [...offsets],
  };
}

export const LATIN_1: Encoding = firstCodePoints("iso-8859-1", 0x100);
const ASCII = firstCodePoints("us-ascii", 0x80);

/**
 * Deno can decode a legacy encoding but not write it, so `encode` tries byte sequences until one
 * decodes to the character.
 */
function legacy(name: string): Encoding {
  const decoder = decoderOf(name);
  const bytesOf = (character: string): number[] | undefined => {
    if (character < "\x80") return [character.charCodeAt(0)];
    for (let code = 0x80; code <= 0xFFFF; code = code === 0xFF ? 0x8100 : code + 1) {
      const bytes = code > 0xFF ? [code >> 8, code & 0xFF] : [code];
      if (decoder.decode(Uint8Array.from(bytes)) === character) return bytes;
    }
  };
  return {
    name,
    decode: (bytes) => decoder.decode(bytes),
    encode(text) {
      const known = new Map([...new Set(text)].map((character) => [character, bytesOf(character)]));
      if ([...known.values()].includes(undefined)) return undefined;
      return Uint8Array.from([...text].flatMap((character) => known.get(character) ?? []));
    },
    byteOffsets: (bytes, _text, offsets) => offsetsByDecoding(name, bytes, offsets),
  };
}

function offsetsByDecoding(label: string, bytes: Uint8Array, offsets: readonly number[]): number[] {
  const decoder = decoderOf(label);
  let read = 0;
  let decoded = 0;
  return offsets.map((offset) => {
    while (decoded < offset && read < bytes.length) {
      decoded += decoder.decode(bytes.subarray(read, ++read), { stream: true }).length;
    }
    // A broken sequence shows only at the next byte, which then belongs after the offset.
    return decoded > offset ? read - 1 : read;
  });
}

const JAVA_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(?:cp|ms)-?(125\d|874)$/, "windows-$1"],
  [/^iso[-_]?8859[-_]?(\d+)$/, "iso-8859-$1"],
  [/^(?:cp|ms)932$/, "shift_jis"],
  [/^(?:cp|ms)936$/, "gbk"],
  [/^euc_(jp|kr)$/, "euc-$1"],
];

/** The encoding with this IANA or Java name, if it is supported. */
export function encodingNamed(label: string): Encoding | undefined {
  if (/^utf-?8$/i.test(label)) return UTF_8;
  const name = JAVA_NAMES.reduce(
    (text, [java, iana]) => text.replace(java, iana),
    label.toLowerCase(),
  );
  if (/^(iso-8859-1|latin-?1|l1)$/.test(name)) return LATIN_1;
  if (/^(us-)?ascii$/.test(name)) return ASCII;
  try {
    return legacy(decoderOf(name).encoding);
  } catch {
    return undefined;
  }
}
