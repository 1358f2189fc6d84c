// A gateway may answer any address with its login page and the status 200, and a download may be
// cut short. Such a reply says nothing about the file that was asked for.

const WEB_PAGE = /^[^<]*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)\b/i;
const NOT_ELEMENTS = /<!--[^]*?(-->|$)|<!\[CDATA\[[^]*?(\]\]>|$)/g;

/** A zip file's end record, and the longest comment after it. */
export const ZIP_TAIL = 22 + 0xFFFF;

export function isZipName(path: string): boolean {
  return /\.([jwea]ar|zip)$/.test(path);
}

/**
 * Why some bytes cannot be the file at a repository's path, as in `is empty`. A POM that is whole
 * but ill-formed has no fault here: such POMs are published, and Maven goes on without them.
 *
 * @param bytes Of a zip file, the last `ZIP_TAIL` bytes will do.
 */
export function faultOf(path: string, bytes: Uint8Array): string | undefined {
  const isZip = isZipName(path);
  if (isZip && hasEndRecord(bytes)) return undefined;
  const isXml = /\.(pom|xml)$/.test(path);
  if (bytes.length === 0) return isZip || isXml ? "is empty" : undefined;
  // Without its zero bytes, UTF-16 has the same markup as any other encoding.
  const text = new TextDecoder().decode(isXml ? bytes : bytes.subarray(0, 4096))
    .replaceAll("\0", "");
  const markup = text.replace(NOT_ELEMENTS, "");
  if (WEB_PAGE.test(markup) && !/\.html?$/.test(path)) return "is a web page";
  if (isZip) return text.startsWith("PK") ? "is cut short" : "is not a zip file";
  return isXml ? faultOfXml(path, markup) : undefined;
}

function faultOfXml(path: string, markup: string): string | undefined {
  const root = /<([\w:-]+)/.exec(markup)?.[1];
  if (!root) return "is not XML";
  // Maven reads a published POM whatever its root is called, and a few old ones say <model>.
  if (path.endsWith(".pom") && root !== "project" && !markup.includes("<modelVersion>")) {
    return "is not a POM";
  }
  if (path.endsWith("maven-metadata.xml") && root !== "metadata") return "is not metadata";
  const count = (pattern: string) => markup.match(new RegExp(pattern, "g"))?.length ?? 0;
  const opened = count(`<${root}(?![\\w:.-])`) - count(`<${root}(\\s[^<>]*)?/>`);
  return count(`</${root}\\s*>`) < opened ? "is cut short" : undefined;
}

function hasEndRecord(bytes: Uint8Array): boolean {
  for (let i = bytes.length - 22; i >= Math.max(0, bytes.length - ZIP_TAIL); i--) {
    if (bytes[i] === 0x50 && bytes[i + 1] === 0x4B && bytes[i + 2] === 5 && bytes[i + 3] === 6) {
      return true;
    }
  }
  return false;
}
