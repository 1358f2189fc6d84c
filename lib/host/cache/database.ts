import { dirname, join } from "node:path";
import { DatabaseSync, type StatementSync } from "node:sqlite";
import { mayRead, mayWrite } from "../system.ts";
import { checksumOf } from "./checksum.ts";

/** Above this size, the entries that were used longest ago go. */
export const MAX_BYTES = 256 << 20;
const DAY = 86_400_000;
/** How long to wait for another run's write, in ms. Doing the work again is the alternative. */
const PATIENCE = 200;
/** The errors that say nothing against the file. Deno gives no codes for them. */
const PASSING_ERROR = /database is locked|disk is full/;
/** A run saves when it has the most memory in use, and writes each page once. */
const PAGES_IN_MEMORY = 64;
const DAMAGE = /malformed/;
const ENCODER = new TextEncoder();

export function databaseIn(cacheFolder: string): string {
  return join(cacheFolder, "computed.sqlite");
}

interface Row {
  readonly used: number;
  readonly checksum: number;
  readonly value: Uint8Array;
}

/**
 * Bytes by key in one SQLite file, which runs share through SQLite's locks. Whatever goes wrong, an
 * entry is only absent: each has a checksum over its key and value, and a broken file is replaced.
 */
export class Database {
  readonly isWritable: boolean;
  /** Null once reading has failed. Undefined until the first read, and after each save. */
  #reader: { database: DatabaseSync; select: StatementSync } | null | undefined;
  readonly #added = new Map<string, Uint8Array>();
  /** The entries that were read, and are not yet marked as used today. */
  readonly #used = new Set<string>();
  /** A write may never touch the damaged page, and then every later run would fail on it too. */
  #isDamaged = false;
  readonly #today = Math.floor(Date.now() / DAY);

  constructor(readonly path: string, readonly maxBytes = MAX_BYTES) {
    this.isWritable = mayRead(dirname(path)) && mayWrite(dirname(path));
  }

  get(key: string): Uint8Array | undefined {
    const added = this.#added.get(key);
    if (added || this.#reader === null) return added;
    try {
      this.#reader ??= this.#openToRead();
      this.#lockBriefly();
      const row = this.#reader?.select.get(key) as Row | undefined;
      if (!row || row.checksum !== checksumFor(key, row.value)) return undefined;
      if (row.used !== this.#today) this.#used.add(key);
      return row.value;
    } catch (error) {
      this.#isDamaged ||= DAMAGE.test(String(error));
      this.#close();
      this.#reader = null;
    }
  }

  set(key: string, value: Uint8Array): void {
    if (this.isWritable && value.length <= this.maxBytes / 4) this.#added.set(key, value);
  }

  /** Writes what was added in one transaction, and closes the file. */
  save(): void {
    this.#close();
    if (this.isWritable && this.#added.size + this.#used.size > 0) {
      try {
        this.#writeOrReplace();
      } catch {
        // The folder is read-only, the disk is full, or another run keeps the lock.
      }
    }
    this.#added.clear();
    this.#used.clear();
  }

  /** Taking SQLite's lock costs more than a read, so the reads of one moment share the lock. */
  #lockBriefly(): void {
    const reader = this.#reader;
    if (!reader || reader.database.isTransaction) return;
    reader.database.exec("BEGIN");
    queueMicrotask(() => {
      if (reader === this.#reader && reader.database.isTransaction) reader.database.exec("END");
    });
  }

  #close(): void {
    this.#reader?.database.close();
    this.#reader = undefined;
  }

  #openToRead(): { database: DatabaseSync; select: StatementSync } | null {
    // Opening a pipe would never return.
    if (!mayRead(this.path) || !Deno.statSync(this.path).isFile) return null;
    const database = new DatabaseSync(this.path, { readOnly: true, timeout: PATIENCE });
    try {
      const select = database.prepare("SELECT used, checksum, value FROM entries WHERE key = ?");
      return { database, select };
    } catch (error) {
      database.close();
      throw error;
    }
  }

  #writeOrReplace(): void {
    if (this.#isDamaged) {
      this.#isDamaged = false;
      Deno.removeSync(this.path);
    }
    try {
      this.#write();
    } catch (error) {
      if (PASSING_ERROR.test(String(error))) throw error;
      Deno.removeSync(this.path);
      this.#write();
    }
  }

  #write(): void {
    Deno.mkdirSync(dirname(this.path), { recursive: true });
    createPrivately(this.path);
    const database = new DatabaseSync(this.path, { timeout: PATIENCE });
    try {
      // A crash may damage the file, which costs less than waiting for the disk in every run.
      database.exec(`PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY;
        PRAGMA cache_size = ${PAGES_IN_MEMORY}; BEGIN IMMEDIATE;
        CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY, used, checksum, value)`);
      const touch = database.prepare("UPDATE entries SET used = ? WHERE key = ?");
      for (const key of this.#used) touch.run(this.#today, key);
      const insert = database.prepare("INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?)");
      let total = 0;
      for (const [key, value] of this.#added) {
        total += value.length;
        if (total > this.maxBytes / 2) break;
        insert.run(key, this.#today, checksumFor(key, value), value);
      }
      const mustShrink = this.#evict(database);
      database.exec("COMMIT");
      if (mustShrink) database.exec("VACUUM");
    } finally {
      database.close();
    }
  }

  /** Once the limit is passed, it keeps the newest entries, up to half of the limit. */
  #evict(database: DatabaseSync): boolean {
    const { bytes } = database.prepare(
      "SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size",
    ).get()!;
    if (Number(bytes) <= this.maxBytes) return false;
    database.prepare(`DELETE FROM entries WHERE rowid IN (
      SELECT id FROM (
        SELECT rowid AS id, sum(2 * length(key) + length(value) + 50)
          OVER (ORDER BY used DESC, rowid DESC) AS total FROM entries
      ) WHERE total > ?)`).run(this.maxBytes / 2);
    return true;
  }
}

/** The entries tell what the user's projects hold, and another user must not plant any. */
function createPrivately(path: string): void {
  try {
    Deno.openSync(path, { write: true, createNew: true, mode: 0o600 }).close();
  } catch (error) {
    if (!(error instanceof Deno.errors.AlreadyExists && Deno.statSync(path).isFile)) throw error;
  }
}

function checksumFor(key: string, value: Uint8Array): number {
  return checksumOf(value, checksumOf(ENCODER.encode(key)));
}
