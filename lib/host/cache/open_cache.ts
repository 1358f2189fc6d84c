import type { Cache } from "../../source/cache.ts";
import { stampOf } from "../disk.ts";
import { checksumOf } from "./checksum.ts";
import { Database, databaseIn } from "./database.ts";
import { ownCodeVersion } from "./own_code.ts";

const ENCODER = new TextEncoder();
const DECODER = new TextDecoder();

/**
 * The cache of computed results in a folder. Nothing is opened until an entry is asked for.
 *
 * @param holdsSecret Tells the JSON that must not be stored.
 */
export function openCache(folder: string, holdsSecret: (json: string) => boolean): Cache {
  const database = new Database(databaseIn(folder));
  let code: string | null | undefined;
  const codeVersion = () => code === undefined ? code = ownCodeVersion() ?? null : code;
  const readBytes = (key: string) => codeVersion() ? database.get(`${code} ${key}`) : undefined;
  const writeBytes = (key: string, bytes: Uint8Array) => {
    if (codeVersion()) database.set(`${code} ${key}`, bytes);
  };
  return {
    get isWritable() {
      return database.isWritable && codeVersion() !== null;
    },
    readBytes,
    writeBytes,
    read(key) {
      const bytes = readBytes(key);
      return bytes && JSON.parse(DECODER.decode(bytes));
    },
    write(key, value) {
      if (!database.isWritable) return;
      const json = JSON.stringify(value);
      if (!holdsSecret(json) && !holdsSecret(JSON.stringify(key))) {
        writeBytes(key, ENCODER.encode(json));
      }
    },
    stampOf,
    fingerprintOf: (text) => checksumOf(ENCODER.encode(text)).toString(36),
    save: () => database.save(),
  };
}
