import { join } from "node:path";
import type { Policy } from "../model/repository.ts";
import {
  ABSENT,
  ABSENT_EARLIER,
  type Answer,
  found,
  OFFLINE,
} from "../resolve/repository/answers.ts";
import {
  algorithmsIn,
  type ChecksumProblem,
  checksumProblem,
  refusalOf,
} from "../resolve/repository/checksums.ts";
import { type Configuration, listIn } from "../resolve/repository/configuration.ts";
import { faultOf } from "../resolve/repository/contents.ts";
import type { Downloads, RemoteFile } from "../resolve/repository/downloads.ts";
import { masked, type Remote, shownAddress } from "../resolve/repository/remotes.ts";
import { leaks, trustAdvice } from "../resolve/repository/trust.ts";
import { InputError } from "../source/input_error.ts";
import { checksumProblemAt, isSound, noteAt, remove, storeNote } from "./cache_files.ts";
import { CacheStore, type StoreOptions } from "./cache_store.ts";
import { absolute, DISK, modifiedAt } from "./disk.ts";
import type { Http, Request } from "./http.ts";
import { noteUnrepeatable } from "./read_log.ts";

/** The look-ups of a run, so that each is made once and has one answer. */
export type LookUps = Map<string, Promise<Answer<string>>>;

export interface CacheOptions extends StoreOptions {
  readonly lookUps?: LookUps;
  readonly offline: boolean;
  readonly configuration: Configuration;
  /** Whether what was learnt at some time still counts. */
  isFresh(time: number | undefined, policy: Policy): boolean;
  readonly http: Http;
  /** Called with the number of files fetched so far. */
  progress(count: number): void;
}

const UNCHECKED: ChecksumProblem = {
  kind: "unchecked",
  text: "the file was cached without a look at its checksum",
};

/** Gets files from the remotes, checks them, and keeps them in the cache. */
export class DownloadCache implements Downloads {
  readonly offline: boolean;
  readonly #underWay: LookUps;
  readonly #store: CacheStore;
  fetched = 0;

  constructor(readonly options: CacheOptions) {
    this.offline = options.offline;
    this.#underWay = options.lookUps ?? new Map();
    this.#store = new CacheStore(options);
  }

  get folder(): string {
    return this.#store.folder;
  }

  /** As DefaultOfflineController. */
  isOnline({ url }: Remote): boolean {
    if (!this.offline) return true;
    const lists = (property: string, name: string | undefined) =>
      listIn(this.options.configuration, `aether.offline.${property}`)
        .some((one) => one.toLowerCase() === name?.toLowerCase());
    return lists("protocols", url.split(":")[0]) || lists("hosts", URL.parse(url)?.hostname);
  }

  async cached(remote: Remote, path: string, policy: Policy): Promise<string | undefined> {
    if (remote.folder !== undefined) return undefined;
    // Where the remote can be asked, `get` looks at the checksum again before it warns.
    const isLastWord = remote.refusal !== undefined || !this.isOnline(remote);
    const isAccepted = (place: string) => {
      if (!isSound(place)) return false;
      const problem = checksumProblemAt(place);
      return !(isLastWord
        ? this.#judge(remote, path, problem, policy)
        : refusalOf(problem, policy));
    };
    const own = remote.url && await this.#store.placeOf(remote, path);
    if (own && isAccepted(own)) return own;
    // After a run with `--repository` or a mirror, `-o` alone must still find the downloads.
    const isUnchosen = !remote.mirror && remote.repositories[0].isFromSuperPom;
    if (!isUnchosen || (remote.url && !this.offline)) return undefined;
    const last = await this.#store.inLastCentral(path);
    if (!last || !isAccepted(last.place)) return undefined;
    const message = `using files that were downloaded from ${last.address} in place of central`;
    if (remote.url) this.options.warn({ message });
    return last.place;
  }

  get(remote: Remote, path: string, policy: Policy, changes: boolean): Promise<Answer<string>> {
    const key = `${remote.id} ${policy.checksums} ${remote.url}${path}`;
    return this.#underWay.getOrInsertComputed(key, async () => {
      if (remote.folder !== undefined) return this.#checkedFileIn(remote, path, policy);
      const place = await this.#store.placeOf(remote, path);
      const isOnline = this.isOnline(remote);
      if (!isSound(place) || (isOnline && changes && !this.#isFresh(place, policy))) {
        return isOnline ? this.#download(remote, path, policy) : OFFLINE;
      }
      const noted = checksumProblemAt(place);
      const isForced = policy.updates === "always";
      if (!isOnline || !(isForced || isWorthAnotherLook(noted, policy))) {
        return this.#judge(remote, path, noted, policy) ?? found(place);
      }
      // The published checksum tells whether the copy is still the repository's file.
      const problem = await this.#compare(
        () => DISK.read(place)!,
        this.#checksumFiles(remote, path),
      );
      if (!problem || (!isForced && noted?.kind !== "mismatch" && problem.kind === "missing")) {
        if (noted) await this.#store.keep(remote, path, undefined, problem);
        return this.#judge(remote, path, problem, policy) ?? found(place);
      }
      const answer = await this.#download(remote, path, policy);
      if (answer.kind !== "unknown" || problem.kind === "mismatch" || refusalOf(noted, policy)) {
        return answer;
      }
      const message = `could not ask ${remote.id} (${shownAddress(remote)}) again: ` +
        `${masked(remote, answer.reason)}; using its cached files`;
      this.options.warn({ message });
      return this.#judge(remote, path, noted, policy) ?? found(place);
    });
  }

  async #download(remote: Remote, path: string, policy: Policy): Promise<Answer<string>> {
    const { http } = this.options;
    const reply = await this.#ask(remote, path, policy, (request) => http.download(request));
    if (reply.kind === "absent" && !remote.doubt) remove(await this.#store.placeOf(remote, path));
    if (reply.kind !== "found") return reply;
    const { bytes, headers } = reply.value;
    const fault = faultOf(path, bytes);
    // Maven goes on without broken metadata, but takes any other reply for the file.
    const inMaven = path.endsWith("/maven-metadata.xml") ? "fails" : undefined;
    if (fault) return { kind: "unknown", reason: `the reply ${fault}`, inMaven };
    const problem = policy.checksums === "ignore"
      ? UNCHECKED
      : await this.#compare(() => bytes, this.#checksumFiles(remote, path), headers);
    const refusal = this.#judge(remote, path, problem, policy);
    if (refusal) return refusal;
    const kept = await this.#store.keep(remote, path, bytes, problem);
    await this.#store.noteCentral(remote);
    this.options.progress(++this.fetched);
    return found(kept);
  }

  async describe(remote: Remote, path: string): Promise<Answer<RemoteFile>> {
    if (remote.folder !== undefined) {
      const file = fileIn(remote.folder, path);
      if (file.kind !== "found") return file;
      const time = modifiedAt(file.value);
      return found({ modified: time === undefined ? undefined : new Date(time) });
    }
    if (!this.isOnline(remote)) return OFFLINE;
    const headers = await this.#headers(this.#requestFor(remote, path));
    if (!headers) return ABSENT;
    const time = Date.parse(headers.get("Last-Modified") ?? "");
    return found({ modified: Number.isNaN(time) ? undefined : new Date(time) });
  }

  confirm(remote: Remote, path: string, policy: Policy): Promise<Answer<unknown>> {
    return this.#underWay.getOrInsertComputed(
      `HEAD ${remote.id} ${remote.url}${path}`,
      async () => {
        if (remote.folder !== undefined) return fileIn(remote.folder, path);
        const note = `${await this.#store.placeOf(remote, path)}.present`;
        if (DISK.kind(note)) return found(note);
        if (!this.isOnline(remote)) return OFFLINE;
        const answer = await this.#ask(remote, path, policy, (request) => this.#headers(request));
        if (answer.kind !== "found") return answer;
        storeNote(note, "");
        return found(note);
      },
    );
  }

  /** Makes a request, unless the remote has lacked the file since its policy last called for one. */
  async #ask<T>(
    remote: Remote,
    path: string,
    policy: Policy,
    send: (request: Request) => Promise<T | undefined>,
  ): Promise<Answer<T>> {
    const note = `${await this.#store.placeOf(remote, path)}.absent`;
    const asker = askerOf(remote);
    if (!remote.doubt && noteAt(note) === asker && this.#isFresh(note, policy)) {
      return ABSENT_EARLIER;
    }
    // Some repository managers give a 404 to those who may not see a file.
    let isCertain = !remote.server && !new URL(remote.url).username;
    const onAbsentWithCredentials = () => {
      isCertain = true;
    };
    const request = { ...this.#requestFor(remote, path), onAbsentWithCredentials };
    let value: T | undefined;
    try {
      value = await send(request);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { kind: "unknown", reason: error.message, inMaven: "fails" };
    }
    if (value === undefined && isCertain && !remote.doubt) storeNote(note, asker);
    else remove(note);
    return value === undefined ? ABSENT : found(value);
  }

  async #headers(request: Request): Promise<Headers | undefined> {
    const headers = await this.options.http.headers(request);
    if (headers?.get("Content-Type")?.startsWith("text/html")) {
      throw new InputError("the reply is a web page");
    }
    return headers;
  }

  async #checkedFileIn(remote: Remote, path: string, policy: Policy): Promise<Answer<string>> {
    const file = fileIn(remote.folder!, path);
    if (file.kind !== "found" || policy.checksums === "ignore") return file;
    // Git may have changed the line ends of a repository that a project keeps, so that only warns.
    const lenient = { ...policy, checksums: policy.checksums ?? "warn" };
    const checksumFile = (extension: string) =>
      Promise.resolve(DISK.read(`${file.value}.${extension}`));
    const problem = await this.#compare(() => DISK.read(file.value)!, checksumFile);
    return this.#judge(remote, path, problem, lenient, file.value) ?? file;
  }

  #checksumFiles(remote: Remote, path: string): ChecksumFile {
    return (extension) => this.options.http.get(this.#requestFor(remote, `${path}.${extension}`));
  }

  #compare(
    read: () => Uint8Array,
    checksumFile: ChecksumFile,
    headers?: Headers,
  ): Promise<ChecksumProblem | undefined> {
    const { configuration } = this.options;
    const algorithms = algorithmsIn(configuration, "aether.checksums.algorithms", "SHA-1,MD5");
    return checksumProblem(read, algorithms, checksumFile, headers);
  }

  /** Gives the answer if the policy refuses a file with that problem, and else may warn of it. */
  #judge(
    remote: Remote,
    path: string,
    problem: ChecksumProblem | undefined,
    policy: Policy,
    address = remote.url + path,
  ): Answer<never> | undefined {
    const refusal = refusalOf(problem, policy);
    if (problem && problem.kind !== "missing" && policy.checksums !== "ignore" && !refusal) {
      this.options.warn({
        message: masked(remote, `${shownAddress(remote, address)}: ${problem.text}`),
      });
    }
    return refusal;
  }

  #isFresh(file: string, policy: Policy): boolean {
    return this.options.isFresh(modifiedAt(file), policy);
  }

  #requestFor(remote: Remote, path: string): Request {
    noteUnrepeatable();
    const url = remote.url +
      path.split("/").map((part) => encodeURI(part).replaceAll("#", "%23")).join("/");
    if (leaks(url, remote.withheld)) {
      throw new InputError(
        `not asked, as the address holds a secret of yours. If that is meant, ${trustAdvice(url)}`,
      );
    }
    return { url, remote };
  }
}

type ChecksumFile = (extension: string) => Promise<Uint8Array | undefined>;

/** Whether the repository may by now put an end to a cached file's refusal or warning. */
function isWorthAnotherLook(noted: ChecksumProblem | undefined, policy: Policy): boolean {
  if (!noted || policy.checksums === "ignore") return false;
  return noted.kind === "unchecked" || noted.kind === "unreadable" ||
    Boolean(refusalOf(noted, policy));
}

/** Who a 404 holds for: another login may see the file. */
function askerOf({ server, url }: Remote): string {
  if (server) return `the server ${server.text("id")}`;
  return new URL(url).username ? "the login in the address" : "anonymous";
}

/** The file in a `file:` repository. To Maven, a folder that does not exist is an empty repository. */
function fileIn(folder: string, path: string): Answer<string> {
  const root = absolute(folder);
  const file = join(root, path);
  if (DISK.kind(file) === "file") return found(file);
  return DISK.kind(root) ? ABSENT : { kind: "absent", reason: `there is no folder ${root}` };
}
