import { mayRead } from "../system.ts";
import { checksumOf } from "./checksum.ts";
import { stampFrom } from "./stamps.ts";

const PLACE = /lib\/host\/cache\/own_code\.[jt]s$/;
/** What a clone or an unpacked package runs. The last two choose the libraries' versions. */
const PARTS = ["lib", "commands", "deno.json", "deno.lock"];

/**
 * Tells this code of pomtools from any other, so that an edit or an upgrade meets no old entry.
 * Undefined if the code cannot be examined, or may have changed since it was loaded.
 */
export function ownCodeVersion(): string | undefined {
  const { url } = import.meta;
  if (!url.startsWith("file:")) {
    // A published version never changes, but a branch may.
    return /\/\d+\.\d+\.\d+[^/]*\/lib\//.test(url) ? versionFrom([url]) : undefined;
  }
  const stamps: string[] = [];
  try {
    for (const path of ownFiles()) {
      if (!mayRead(path)) return undefined;
      addStamps(path, stamps);
    }
  } catch {
    return undefined;
  }
  return stamps.length > 0 ? versionFrom(stamps) : undefined;
}

function ownFiles(): string[] {
  if (Deno.build.standalone) return [Deno.execPath()];
  const isBundle = !PLACE.test(import.meta.url);
  if (isBundle) return [import.meta.filename!];
  const root = import.meta.dirname!.slice(0, -"lib/host/cache".length);
  return PARTS.map((part) => root + part);
}

/** @throws For a file that has changed since this process began. */
function addStamps(path: string, stamps: string[]): void {
  let info: Deno.FileInfo;
  try {
    info = Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return;
    throw error;
  }
  if (info.isDirectory) {
    for (const { name } of Deno.readDirSync(path)) {
      if (!name.endsWith(".md")) addStamps(`${path}/${name}`, stamps);
    }
    return;
  }
  const stamp = stampFrom(path, info);
  if (!stamp || info.mtime!.getTime() >= performance.timeOrigin) throw new Error(`${path} is new`);
  stamps.push(`${path} ${stamp}`);
}

function versionFrom(parts: readonly string[]): string {
  const text = [Deno.version.deno, ...parts.toSorted()].join("\n");
  return checksumOf(new TextEncoder().encode(text)).toString(36);
}
