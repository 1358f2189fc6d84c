import type { Policy } from "../../model/repository.ts";
import { InputError } from "../../source/input_error.ts";
import { ABSENT_FOR_MAVEN, type Answer, found, leavesDoubt } from "./answers.ts";
import { answerOf, type Lookup } from "./lookup.ts";
import { type Metadata, readMetadata } from "./metadata.ts";
import { mergePolicies } from "./policies.ts";
import type { Remote } from "./remotes.ts";

/** Which maven-metadata.xml is wanted, and for what. */
export interface MetadataRequest {
  readonly groupId: string;
  /** An artifact's or a snapshot's folder in a repository. */
  readonly folder: string;
  /** Which of a repository's policies apply. Maven Resolver calls it the nature. */
  readonly nature: "releases" | "snapshots" | "both";
  /** Whether a recent `mvn install` spares the remotes the request, as it does for a snapshot. */
  readonly favorsInstalled?: boolean;
}

/** The metadata of one repository. */
export interface MetadataCopy {
  readonly metadata: Metadata;
  /** Absent for what `mvn install` wrote. */
  readonly remote?: Remote;
}

/**
 * The installed metadata, then each remote's (DefaultMetadataResolver). A remote that fails gets a
 * warning, and its last copy counts if there is one. The caller must look for answers that
 * `leavesDoubt`.
 */
export async function metadataCopies(
  lookup: Lookup,
  wanted: MetadataRequest,
): Promise<MetadataCopy[]> {
  const { local, modifiedAt } = lookup.stores;
  const installed = local.installedMetadata(wanted.folder);
  const installedAt = wanted.favorsInstalled && installed ? modifiedAt(installed) : undefined;
  const files = await Promise.all(
    lookup.remotes.map((remote) => fileFrom(lookup, remote, wanted, installedAt)),
  );
  const copies: MetadataCopy[] = [];
  for (const [i, file] of [installed, ...files].entries()) {
    const remote = lookup.remotes[i - 1];
    const answer = remote && lookup.answers.get(remote);
    if (remote && answer) warnOfFailure(lookup, remote, answer, file !== undefined);
    // With a copy of its metadata, a remote is no longer in doubt.
    if (remote && file && !lookup.request.needsEveryAnswer) lookup.answers.set(remote, found(file));
    const metadata = file && metadataIn(lookup, file);
    if (metadata) copies.push({ metadata, remote });
  }
  return copies;
}

/** Maven warns of broken metadata, and goes on without it. */
export function metadataIn(lookup: Lookup, file: string): Metadata | undefined {
  const bytes = lookup.stores.files.read(file)!;
  try {
    return readMetadata(bytes, file);
  } catch (error) {
    if (!(error instanceof InputError) || lookup.request.needsEveryAnswer) throw error;
    lookup.stores.warn({ message: `${error.problem}; going on without it`, at: error.location });
    return undefined;
  }
}

async function fileFrom(
  lookup: Lookup,
  remote: Remote,
  { groupId, folder, nature }: MetadataRequest,
  installedAt: number | undefined,
): Promise<string | undefined> {
  const { local, downloads, modifiedAt } = lookup.stores;
  const path = `${folder}/maven-metadata.xml`;
  const policy = lookup.policyOf(remote, policyFor(remote, nature), "metadata");
  if (!policy.enabled || lookup.isFilteredOut(remote, groupId, path)) return undefined;

  // Wherever Maven would not ask, its own copy is its answer, even if the cache has a newer copy.
  const ofMaven = local.metadataFrom(remote, folder);
  if (lookup.isFresh(installedAt, policy)) return ofMaven;
  const { time, error } = local.metadataAttempt(remote, folder);
  const isOnline = downloads.isOnline(remote);
  const { needsEveryAnswer } = lookup.request;
  // For `--repository`, Maven's copy came from another address, so it is only a last resort.
  const isSettled = !remote.isGiven &&
    (isOnline ? lookup.isFresh(time, policy) && !(error && needsEveryAnswer) : !needsEveryAnswer);
  if (ofMaven && isSettled) return ofMaven;
  if (isSettled && isOnline && error === "") {
    lookup.note(remote, ABSENT_FOR_MAVEN);
    return undefined;
  }
  if (error !== undefined && !isOnline) lookup.failuresOfMaven.set(remote, error || "not there");

  const answer = await answerOf(remote, downloads, () => downloads.get(remote, path, policy, true));
  lookup.note(remote, answer);
  if (answer.kind === "found") await lookup.checkPrefixes(remote, groupId, path);
  if (answer.kind !== "unknown") return answer.kind === "found" ? answer.value : undefined;
  const cached = await downloads.cached(remote, path, policy);
  const isNewer = cached && (!ofMaven || (modifiedAt(cached) ?? 0) > (modifiedAt(ofMaven) ?? 0));
  return isNewer ? cached : ofMaven;
}

function policyFor(remote: Remote, nature: MetadataRequest["nature"]): Policy {
  return nature === "both" ? mergePolicies(remote.releases, remote.snapshots) : remote[nature];
}

function warnOfFailure(lookup: Lookup, remote: Remote, answer: Answer<unknown>, hasCopy: boolean) {
  if (answer.kind !== "unknown" || answer.inMaven === "skipped") return;
  // The caller fails on these, and its error gives the reason.
  if (leavesDoubt(answer, lookup.request) && (!hasCopy || lookup.request.needsEveryAnswer)) return;
  const instead = hasCopy ? "using its earlier answer" : "going on without it";
  lookup.warnOf(remote, lookup.subject, instead);
}
