import { join, resolve } from "node:path";
import { splitPatterns } from "../match/artifact_pattern.ts";
import type { Coordinates } from "../model/coordinates.ts";
import { systemProperty } from "../model/environment.ts";
import type { ModelNode } from "../model/node.ts";
import type { Policy } from "../model/repository.ts";
import { asReadBy, type Configuration } from "../resolve/repository/configuration.ts";
import { RemoteFilters } from "../resolve/repository/filters.ts";
import { type LocalFolder, LocalRepository } from "../resolve/repository/local_repository.ts";
import { isFresh } from "../resolve/repository/policies.ts";
import { repositoryFromFlag } from "../resolve/repository/remotes.ts";
import { Repositories } from "../resolve/repository/repositories.ts";
import { Trust } from "../resolve/repository/trust.ts";
import { TrustedChecksums } from "../resolve/repository/trusted_checksums.ts";
import type { Warning } from "../source/input_error.ts";
import { isWithin } from "../source/paths.ts";
import { textOf } from "../xml/nodes.ts";
import { cacheFolderOf, temporaryCache } from "./cache_folder.ts";
import { absolute, bufferedDisk, DISK, modifiedAt } from "./disk.ts";
import { DownloadCache, type LookUps } from "./downloads.ts";
import type { Invocation } from "./invocation.ts";
import { downloadsFolderOf } from "./network_properties.ts";
import { httpFor } from "./open_http.ts";
import type { BuildOptions } from "./open_session.ts";
import { noteUnrepeatable } from "./read_log.ts";

/** What the repositories need of the run besides Maven's options. */
export interface RepositoryHooks {
  warn(warning: Warning): void;
  /** Is told how many files have been downloaded so far. */
  progress(count: number): void;
  /** Says where else an artifact may be, if it is not found. */
  elsewhere(coordinates: Coordinates): string | undefined;
}

/** Maven's local repository, pomtools' own cache, and the remote repositories behind them. */
export function openRepositories(
  invocation: Invocation,
  options: BuildOptions & { readonly lookUps?: LookUps },
  hooks: RepositoryHooks,
): Repositories {
  const { environment, settings } = invocation;
  const given = options.repositories?.map(repositoryFromFlag) ?? [];
  const trustedHosts = splitPatterns([
    ...options.trustedHosts ?? [],
    invocation.machineProperties.get("env.POMTOOLS_TRUSTED_HOSTS") ?? "",
  ]);
  let trust: Trust | undefined;
  const configuration = configurationOf(invocation);
  const files = bufferedDisk();
  const local = new LocalRepository(
    files,
    localFoldersOf(invocation, configuration),
    configuration,
    environment.release,
  );
  warnOfRepositoryKeys(local, hooks.warn);
  const { snapshotUpdates, checksumPolicy } = invocation;
  const now = Date.now();
  const isStillFresh = (time: number | undefined, policy: Policy) => {
    // The other policies give the same answer all day.
    if (policy.updates.startsWith("interval")) noteUnrepeatable();
    return isFresh(time, policy, now);
  };
  return new Repositories({
    files,
    local,
    filters: new RemoteFilters(local),
    trustedChecksums: new TrustedChecksums(local),
    overrides: {
      updates: snapshotUpdates && (snapshotUpdates === "force" ? "always" : "never"),
      checksums: checksumPolicy,
    },
    updatePolicies: invocation.updatePolicies,
    strictDescriptors: invocation.strictDescriptors,
    isFresh: isStillFresh,
    origins: new Set(),
    modifiedAt,
    warn: hooks.warn,
    settings,
    given,
    elsewhere: hooks.elsewhere,
    trust: () =>
      trust ??= new Trust(
        invocation.ownSettings(),
        [...given, { id: "central", url: invocation.ownCentral() }],
        trustedHosts,
        environment.secrets?.inAddresses,
        (server) => isSpelledOutByProject(server, invocation),
      ),
    downloads: new DownloadCache({
      lookUps: options.lookUps,
      folder: downloadsFolderOf(invocation, cacheFolderOf(invocation).path),
      spareFolder() {
        const spare = temporaryCache();
        return spare && downloadsFolderOf(invocation, spare);
      },
      offline: invocation.offline,
      configuration,
      isFresh: isStillFresh,
      http: httpFor(invocation, hooks.warn),
      warn: hooks.warn,
      progress: hooks.progress,
    }),
  });
}

function configurationOf({ environment }: Invocation): Configuration {
  const { release, activeProfiles, inactiveProfiles } = environment;
  const counts = (profile: ModelNode) => {
    const id = profile.text("id") ?? "default";
    return activeProfiles.has(id) ||
      (release.resolverReadsDefaultProfiles && !inactiveProfiles.has(id) &&
        profile.at("activation", "activeByDefault")?.value?.toLowerCase() === "true");
  };
  const inProfiles = new Map(
    environment.settingsProfiles.filter(counts)
      .flatMap((profile) => profile.list("properties"))
      .map(({ name, value }) => [name, value]),
  );
  return asReadBy(release, (name) => systemProperty(environment, name) ?? inProfiles.get(name));
}

/** The properties that make Maven tell repositories apart by more than their ids. */
function warnOfRepositoryKeys(
  { release, configuration }: LocalRepository,
  warn: RepositoryHooks["warn"],
): void {
  if (!release.tracksRepositoryAddresses) return;
  const defaults = {
    "aether.lrm.enhanced.legacyLocalRepository": "true",
    "aether.system.repositoryKeyFunction": "nid",
    "aether.system.trackingRepositoryKeyFunction": "nid_hurl",
  };
  for (const [name, usual] of Object.entries(defaults)) {
    if ((configuration(name) ?? usual).toLowerCase() === usual) continue;
    warn({ message: `${name} is not followed: pomtools tells repositories apart by their ids` });
  }
}

/**
 * The heads, the local repository, then its tails. Only in a head or a tail does `~` mean the home
 * folder (DefaultRepositorySystemSessionFactory#setUpLocalRepositoryManager).
 */
function localFoldersOf(
  { environment, settings }: Invocation,
  configuration: Configuration,
): [LocalFolder, ...LocalFolder[]] {
  const home = systemProperty(environment, "user.home") ?? ".";
  const chained = (role: "head" | "tail") => {
    const chosenBy = `maven.repo.local.${role}`;
    return (configuration(chosenBy) ?? "").split(",").filter((path) => path.trim()).map((path) => ({
      path: absolute(/^~[\\/]/.test(path) ? join(home, path.slice(2)) : path),
      role,
      chosenBy,
    }));
  };
  const byProperty = systemProperty(environment, "maven.repo.local");
  const bySettings = settings.text("localRepository");
  // With property files, the settings' path starts at the home folder, and `.m2` can be moved.
  const conf = environment.release.propertyFiles && systemProperty(environment, "maven.user.conf");
  const inHome = conf && resolve(home, bySettings || join(conf, "repository"));
  const main: LocalFolder = {
    path: absolute(byProperty || inHome || bySettings || join(home, ".m2", "repository")),
    role: "main",
    chosenBy: byProperty ? "maven.repo.local" : bySettings ? "<localRepository>" : "default",
  };
  const [first = main, ...others] = [...chained("head"), main, ...chained("tail")];
  return [first, ...others];
}

/**
 * Whether a `<server>` stands in a file of the project that the project has chosen, and takes
 * nothing from the user: a brace would be a placeholder or an encrypted password.
 */
function isSpelledOutByProject(server: ModelNode, invocation: Invocation): boolean {
  const { settingsFiles, projectFolder } = invocation;
  const file = settingsFiles.find(({ path }) => path === server.origin?.source.path);
  const hasBrace = ({ origin, children }: ModelNode): boolean =>
    children.length > 0 ? children.some(hasBrace) : !origin || textOf(origin).includes("{");
  return Boolean(file?.chosenBy.startsWith(".mvn")) && !hasBrace(server) &&
    isWithin(DISK.identity(projectFolder), DISK.identity(file!.path)) &&
    !invocation.ownSettings().list("servers").some(({ origin }) =>
      origin?.source.path === file!.path
    );
}
