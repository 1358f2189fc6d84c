import { LATIN_1, UTF_16BE, UTF_16LE } from "../../source/encoding.ts";
import { refuseLongText } from "../../source/source.ts";

/** Printable ASCII, and the control characters that are common in text. */
const ASCII = String.raw`\x07-\x0D\x1B\x20-\x7E`;
const NOT_ASCII = new RegExp(`[^${ASCII}\\x85]`);
const NOT_LATIN_1 = new RegExp(`[^${ASCII}\\x85\\xA0-\\xFF]`);
const CONTROL = new RegExp(`[^${ASCII}\\x80-\\uFFFF]`);
const NOT_EBCDIC = new RegExp(String.raw`[^\x05\x0B-\x0D\x15\x16\x25\x27\x2F\x40-\xE0\xE2-\xFF]`);

/** The first bytes of UTF-8's sequences of 2 to 6 bytes. */
const LEADS = ["\xC0-\xDF", "\xE0-\xEF", "\xF0-\xF7", "\xF8-\xFB", "\xFC\xFD"];
const SEQUENCE = new RegExp(
  LEADS.map((lead, i) => `[${lead}][\x80-\xBF]{${i + 1}}`).join("|"),
  "g",
);
const CUT_SEQUENCE = new RegExp(
  `(?:${LEADS.map((lead, i) => `[${lead}][\x80-\xBF]{0,${i}}`).join("|")})$`,
);

/**
 * The name that extra-enforcer-rules gives the encoding of a file; undefined if it takes the file
 * for binary. From 1.3 on, that depends only on which bytes occur, as with the `file` command.
 */
export function encodingOfText(bytes: Uint8Array, file: string): string | undefined {
  // Only UTF-16 has zero bytes, so that most large binary files need not be decoded.
  if (bytes.includes(0) && bytes[0]! < 0xFE) return undefined;
  refuseLongText(file, bytes.length);
  const text = LATIN_1.decode(bytes);
  if (!NOT_ASCII.test(text)) return /^\+\/v[89+/][^]/.test(text) ? "UTF-7" : "US-ASCII";
  const rest = text.replace(CUT_SEQUENCE, "");
  const single = rest.replace(SEQUENCE, "");
  if (single !== rest && !NOT_ASCII.test(single) && !single.includes("\x85")) return "UTF-8";
  const utf16 = text.startsWith("\xFF\xFE") ? UTF_16LE : text.startsWith("\xFE\xFF") && UTF_16BE;
  if (utf16) {
    const units = utf16.decode(bytes);
    if (!CONTROL.test(units) && !units.includes("\uFFFE")) return utf16.name.toUpperCase();
  }
  if (!NOT_LATIN_1.test(text)) return "ISO-8859-1";
  if (!CONTROL.test(text)) return "UNKNOWN-8BIT";
  return NOT_EBCDIC.test(text) ? undefined : "EBCDIC";
}
