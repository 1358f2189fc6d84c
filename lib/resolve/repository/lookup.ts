import type { ArtifactRequest } from "../../model/pom_source.ts";
import type { Policy } from "../../model/repository.ts";
import type { Files } from "../../source/files.ts";
import { InputError, type Warning } from "../../source/input_error.ts";
import {
  AbsentError,
  type Answer,
  leavesDoubt,
  type NotFoundError,
  UnavailableError,
} from "./answers.ts";
import type { Downloads } from "./downloads.ts";
import type { RemoteFilters } from "./filters.ts";
import type { LocalRepository } from "./local_repository.ts";
import { masked, type Remote, shownAddress } from "./remotes.ts";

/** The places that hold files, and the options of the run that say how to use them. */
export interface Stores {
  readonly files: Files;
  readonly local: LocalRepository;
  readonly downloads: Downloads;
  readonly filters: RemoteFilters;
  /** What `-U`, `-nsu`, `-C` and `-c` put in place of each repository's own policy. */
  readonly overrides: Partial<Policy>;
  /** The update policies given for one kind of file. Either one makes `-U` and `-nsu` void. */
  readonly updatePolicies?: { readonly metadata?: string; readonly artifacts?: string };
  /** Whether what was learnt at some time still counts. */
  isFresh(time: number | undefined, policy: Policy): boolean;
  modifiedAt(file: string): number | undefined;
  warn(warning: Warning): void;
}

/** One search for a file or a list of versions: what each remote has said, and the error. */
export class Lookup {
  readonly answers = new Map<Remote, Answer<unknown>>();
  /** What Maven noted when it failed to get the same file. */
  readonly failuresOfMaven = new Map<Remote, string>();

  /**
   * @param what Such as `the POM of g:a:1`.
   * @param subject What its metadata tells, for warnings.
   */
  constructor(
    readonly stores: Stores,
    readonly what: string,
    readonly request: ArtifactRequest,
    readonly remotes: readonly Remote[],
    readonly subject = what,
  ) {}

  /** A remote's policy, under the options of the run. */
  policyOf(
    remote: Remote,
    { enabled, updates, checksums }: Policy,
    kind: "metadata" | "artifacts" = "artifacts",
  ): Policy {
    const { overrides, local, updatePolicies = {} } = this.stores;
    const isByKind = (updatePolicies.metadata ?? updatePolicies.artifacts) !== undefined;
    // Maven has no `--repository`, so its default does not apply to such a remote.
    const usual = remote.isGiven ? undefined : local.release.checksumPolicy;
    return {
      enabled,
      updates: (isByKind ? updatePolicies[kind] : overrides.updates) ?? updates,
      checksums: overrides.checksums ?? checksums ?? usual,
    };
  }

  isFresh(time: number | undefined, policy: Policy): boolean {
    return this.stores.isFresh(time, policy);
  }

  /** Notes a remote's answer. A later "not there" does not make up for a request that failed. */
  note(remote: Remote, answer: Answer<unknown>): void {
    if (this.answers.get(remote)?.kind !== "unknown") this.answers.set(remote, answer);
  }

  /** Notes a remote's answer, and gives what it found. */
  async ask<T>(remote: Remote, action: () => Promise<Answer<T>>): Promise<T | undefined> {
    const answer = await answerOf(remote, this.stores.downloads, action);
    this.note(remote, answer);
    return answer.kind === "found" ? answer.value : undefined;
  }

  /** Warns of each remote that Maven might have had an answer from, and says what is done instead. */
  warnOfDoubts(subject: string, instead: string): void {
    for (const [remote, answer] of this.answers) {
      if (leavesDoubt(answer, this.request)) this.warnOf(remote, subject, instead);
    }
  }

  warnOf(remote: Remote, subject: string, instead: string): void {
    const address = remote.url && ` (${shownAddress(remote)})`;
    const reason = wordsOf(remote, this.answers.get(remote)!);
    const message = `could not ask ${remote.id}${address} for ${subject}: ${reason}; ${instead}`;
    this.stores.warn({ message });
  }

  /** Whether a remote repository filter keeps a remote from being asked, which is then noted. */
  isFilteredOut(remote: Remote, groupId: string, path: string): boolean {
    const file = this.stores.filters.excludedBy(remote.id, groupId, path);
    if (file) this.note(remote, { kind: "absent", reason: `not asked, as ${file} excludes it` });
    return file !== undefined;
  }

  /**
   * Warns if a remote has served a path that its own `.meta/prefixes.txt` leaves out. Maven takes
   * only the first such file of a run, and which that is depends on its threads.
   */
  async checkPrefixes(remote: Remote, groupId: string, path: string): Promise<void> {
    const { stores } = this;
    const allows = await stores.filters.publishedBy(
      remote,
      async () => (await import("./published_prefixes.ts")).publishedRules(stores, remote),
    );
    if (!allows || allows(groupId, path)) return;
    stores.warn({
      message: `${remote.id} serves files of ${groupId}, which its .meta/prefixes.txt leaves ` +
        "out; using them, though Maven takes at most one such file from it unless " +
        "-Daether.remoteRepositoryFilter.prefixes=false is given",
    });
  }

  /** @param elsewhere Advice in place of the usual. */
  notFound(elsewhere?: string): NotFoundError {
    const { local, downloads } = this.stores;
    const asked = this.remotes.flatMap((remote) => {
      const answer = this.answers.get(remote);
      return answer ? { remote, answer, said: wordsOf(remote, answer) } : [];
    });
    const addressed = asked.filter(({ remote }) => remote.url !== "");
    const hint = [
      `Looked in ${[...local.folders.map(({ path }) => path), downloads.folder].join(" and ")}`,
      ...addressed.map(({ remote, said }) => `${remote.id} (${shownAddress(remote)}): ${said}`),
      ...this.failuresOfMaven.entries().map(([remote, error]) =>
        `Maven has asked ${remote.id} for it: ${masked(remote, error)}`
      ),
      elsewhere ?? this.#advice(asked.length, addressed.length),
    ].filter(Boolean).join("\n");
    const isAbsent = asked.length > 0 && asked.every(({ answer }) => answer.kind === "absent");
    // A report has room for the problem alone, so that says why too. Offline, the user knows.
    const told = asked.map(({ remote, said }) => `${remote.id}: ${said}`);
    const saysWhy = !downloads.offline && addressed.length > 0 &&
      (!isAbsent || asked.some(({ answer }) => "reason" in answer));
    return new (isAbsent ? AbsentError : UnavailableError)(
      `cannot find ${this.what}, ${this.request.role}${saysWhy ? ` (${told.join("; ")})` : ""}`,
      { at: this.request.reference?.location, hint },
      told,
      asked.length === 0 || asked.some(({ answer }) => leavesDoubt(answer, this.request)),
    );
  }

  #advice(asked: number, addressed: number): string | undefined {
    if (addressed === 0) {
      return "No repository is known for it. Pass --repository URL, or name one in settings.xml.";
    }
    if (addressed < asked) {
      return "No address is known for central. Pass --repository URL, or name a mirror in settings.xml.";
    }
    if (
      this.request.reference?.name === "parent" &&
      this.remotes.some(({ url }) => url.includes("${"))
    ) {
      return "Maven looks for a parent before it fills a POM's placeholders. Name the repository " +
        "in settings.xml, where ${env.…} and -D are filled first.";
    }
    if (!this.stores.downloads.offline) return undefined;
    return this.failuresOfMaven.size > 0
      ? "To ask again, run with -U and without -o."
      : "Run without -o, or let Maven fetch it first.";
  }
}

function wordsOf(remote: Remote, answer: Answer<unknown>): string {
  return answer.kind === "found" ? "answered" : masked(remote, answer.reason ?? "not there");
}

/** Asks a remote, if it may be asked. Whatever goes wrong makes the answer unknown. */
export async function answerOf<T>(
  remote: Remote,
  downloads: Downloads,
  action: () => Promise<Answer<T>>,
): Promise<Answer<T>> {
  const { refusal, doubt } = remote;
  if (refusal) {
    const inMaven = downloads.isOnline(remote) ? remote.refusalInMaven : "skipped";
    return { kind: "unknown", reason: refusal, inMaven };
  }
  try {
    const answer = await action();
    if (!doubt || answer.kind === "found") return answer;
    // Maven sends the credentials that were kept back here, and so may get the file.
    if (answer.kind === "absent") return { kind: "unknown", reason: doubt };
    return answer.inMaven === "fails" ? { kind: "unknown", reason: answer.reason } : answer;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind: "unknown", reason: error.message };
  }
}
