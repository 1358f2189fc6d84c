import { join } from "node:path";
import type { ChecksumProblem } from "../resolve/repository/checksums.ts";
import { type Remote, shownAddress } from "../resolve/repository/remotes.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import { folderNameOf, noteAt, placeOf, storeChecked, storeNote } from "./cache_files.ts";
import { DISK, reasonOf } from "./disk.ts";
import { mayRead } from "./system.ts";

export interface StoreOptions {
  readonly folder: string;
  /** Makes a folder to use if that one cannot be. */
  spareFolder?(): string | undefined;
  warn(warning: Warning): void;
}

/** The note with the last address that the user chose for `central`, then its folder's name. */
export const LAST_CENTRAL = "last-central";

/** Where in the cache each remote's files lie. It knows nothing of the network or of policies. */
export class CacheStore {
  /** Changes to a temporary folder if the given one cannot be used. */
  folder: string;
  readonly #folderNames = new Map<string, Promise<string>>();
  #lastCentral?: string;

  constructor(readonly options: StoreOptions) {
    this.folder = options.folder;
    try {
      if (mayRead(this.folder)) DISK.kind(join(this.folder, LAST_CENTRAL));
    } catch (error) {
      this.#moveAside(error);
    }
  }

  /** Where a file would lie that came from the address last chosen for `central`, if any was. */
  async inLastCentral(path: string): Promise<{ address: string; place: string } | undefined> {
    this.#lastCentral ??= noteAt(join(this.folder, LAST_CENTRAL)) ?? "";
    const [address, name] = this.#lastCentral.split("\n");
    if (!address) return undefined;
    const folderName = name ?? await folderNameOf(this.folder, address, address);
    return { address, place: placeOf(this.folder, folderName, path) };
  }

  async keep(
    remote: Remote,
    path: string,
    bytes: Uint8Array | undefined,
    problem: ChecksumProblem | undefined,
  ): Promise<string> {
    const name = await this.#folderNameOf(remote);
    try {
      storeChecked(placeOf(this.folder, name, path), bytes, problem);
    } catch (error) {
      // A read-only cache still serves its file, whose note stays as it is.
      if (!bytes && error instanceof InputError) return placeOf(this.folder, name, path);
      this.#moveAside(error);
      storeChecked(placeOf(this.folder, name, path), bytes, problem);
    }
    return placeOf(this.folder, name, path);
  }

  #folderNameOf(remote: Remote): Promise<string> {
    return this.#folderNames.getOrInsertComputed(
      remote.url,
      (url) => folderNameOf(this.folder, url, shownAddress(remote)),
    );
  }

  async placeOf(remote: Remote, path: string): Promise<string> {
    const name = await this.#folderNameOf(remote);
    return placeOf(this.folder, name, path);
  }

  /** Goes on in a temporary folder after a failure of the cache, or else throws that failure. */
  #moveAside(error: unknown): void {
    const { folder, spareFolder, warn } = this.options;
    const spare = error instanceof InputError && this.folder === folder && spareFolder?.();
    if (!spare) throw error;
    this.folder = spare;
    const message = `cannot use the cache ${folder} (${reasonOf(error.cause)}), so downloads go ` +
      `to ${spare}. POMTOOLS_CACHE moves the cache`;
    warn({ message });
  }

  async noteCentral(remote: Remote): Promise<void> {
    const { isShared, repositories, localIds } = remote;
    const ids = [...localIds, ...repositories.map(({ id }) => id)];
    if (!isShared || !ids.includes("central")) return;
    const note = `${shownAddress(remote)}\n${await this.#folderNameOf(remote)}`;
    if (this.#lastCentral === note) return;
    this.#lastCentral = note;
    storeNote(join(this.folder, LAST_CENTRAL), this.#lastCentral);
  }
}
