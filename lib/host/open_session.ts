import type { DownloadGuardSources } from "../checks/ban/download_guard.ts";
import { Memos } from "../jvm/memo.ts";
import type { Coordinates } from "../model/coordinates.ts";
import type { ModelNode } from "../model/node.ts";
import { declared, type PomFile, PomFiles } from "../model/pom_files.ts";
import { readNode } from "../model/read.ts";
import type { MavenRelease } from "../model/releases/release.ts";
import { InMemoryDescriptorCache } from "../resolve/descriptor_cache.ts";
import { ReactorThenRepositories } from "../resolve/pom_source.ts";
import { PublishedPoms } from "../resolve/published_poms.ts";
import { ReactorUses } from "../resolve/reactor_uses.ts";
import type { Artifact } from "../resolve/repository/layout.ts";
import { repositoryFromFlag } from "../resolve/repository/remotes.ts";
import { Session } from "../resolve/session.ts";
import { type Cache, NO_CACHE } from "../source/cache.ts";
import { type Files, readIfFile } from "../source/files.ts";
import type { Warning } from "../source/input_error.ts";
import { Source } from "../source/source.ts";
import { readTree } from "../tree/read_tree.ts";
import type { PomTree } from "../tree/tree.ts";
import type { RunInputs } from "../workspace/host.ts";
import { parse } from "../xml/parse.ts";
import { FileFacts } from "./cache/file_facts.ts";
import { openCache } from "./cache/open_cache.ts";
import { Readings } from "./cache/readings.ts";
import { runInputs } from "./cache/run_inputs.ts";
import { secretFinder } from "./cache/secrets.ts";
import { cacheFolderOf } from "./cache_folder.ts";
import { superPomFor, xmlInJar } from "./central.ts";
import { absolute, DISK } from "./disk.ts";
import type { LookUps } from "./downloads.ts";
import { installationWarnings } from "./installations.ts";
import {
  type Invocation,
  invocationFor,
  type LoadOptions,
  PERMITTED_DISK,
  type RepositoryOptions,
} from "./invocation.ts";
import { openRepositories } from "./open_repositories.ts";
import { keepFacts } from "./read_log.ts";
import { mayRead, mayReadAll } from "./system.ts";

/** Maven's options for work that may need repositories. */
export interface BuildOptions extends LoadOptions, RepositoryOptions {
  /** As `--repository`: `URL` or `ID::URL`. They come first, and replace `central`. */
  readonly repositories?: readonly string[];
  /** As `--trust-host`: hosts that may get credentials, though only the project names them. */
  readonly trustedHosts?: readonly string[];
  /** `false` is as `--no-cache`: nothing that another run has worked out is used, or kept. */
  readonly cache?: boolean;
  /** Is called with each warning as it arises. */
  readonly onWarning?: (warning: Warning) => void;
}

export interface OpenSession {
  readonly session: Session;
  readonly root: PomFile;
  readonly invocation: Invocation;
  readonly inputs?: RunInputs;
}

/**
 * Connects the pure model builder to this machine, in three steps: the settings, the repositories
 * that they name, and the session on top of both.
 */
export function openSession(
  path: string,
  options: BuildOptions & {
    readonly onProgress?: (files: number) => void;
    readonly otherState?: PomFiles;
    readonly lookUps?: LookUps;
    readonly commandLine?: unknown;
  },
  files: Files = PERMITTED_DISK,
): OpenSession {
  // With fewer permissions, a file or variable that is there would look absent.
  const facts = options.commandLine && options.cache !== false && mayReadAll()
    ? new FileFacts()
    : undefined;
  if (facts) keepFacts(facts);
  const disk = new PomFiles(files, options.otherState);
  const root = disk.root(absolute(path));
  let cache = NO_CACHE;
  const unheard = invocationFor(absolute(path), options, files, () => cache);
  const readings = new Readings();
  if (options.cache !== false) cache = cacheFor(unheard, options, readings);
  const invocation = readings.listeningTo(unheard);
  const { environment, settings } = invocation;
  const uses = new ReactorUses();
  const report = onceEach(options.onWarning);
  const warn = (warning: Warning) => {
    uses.current?.warnings.push(warning);
    if (uses.heldWarnings) uses.heldWarnings.push(warning);
    else report(warning);
  };
  [
    ...installationWarnings(invocation.installations, invocation.settingsFiles),
    ...invocation.warnings,
  ].forEach(warn);

  const repositories = openRepositories(invocation, options, {
    warn,
    progress: (count) => options.onProgress?.(count),
    elsewhere: (coordinates) => adviceForSibling(coordinates, root, disk, environment.release),
  });

  let tree: PomTree | undefined;
  const readOnce = () => {
    if (tree) return tree;
    tree = readTree([absolute(path)], disk, environment, options.recursive);
    tree.warnings.forEach(warn);
    return tree;
  };
  const published = new PublishedPoms(repositories, cache);
  const sources = {
    environment,
    poms: new ReactorThenRepositories(disk, readOnce, repositories, warn, published, uses),
    repositories,
    superPom: superPomFor(invocation, () => lineageOnDisk(root, disk)),
  };
  const session: Session = new Session({
    ...sources,
    repositories: repositories.guardedBy(banGuard(sources)),
    settings,
    values: new Map([
      ["settings.localRepository", repositories.local.main],
      ["settings.offline", String(repositories.offline)],
      ["session.executionRootDirectory", root.folder!],
      ["session.request.multiModuleProjectDirectory", invocation.projectFolder],
    ]),
    cache,
    descriptorCache: new InMemoryDescriptorCache(),
    coreExtensions: coreExtensionsOf(invocation, files),
    xmlInJar: (jar, name) => xmlInJar(jar, name, new Memos(session.cache).of(jar)),
    osRelease,
    warn,
  });
  const inputs = facts && runInputs(options.commandLine, unheard, readings, facts);
  return { session, root, invocation, inputs };
}

function cacheFor(
  invocation: Invocation,
  { repositories = [] }: BuildOptions,
  readings: Readings,
): Cache {
  let holdsSecret: ((json: string) => boolean) | undefined;
  const addresses = repositories.map((one) => repositoryFromFlag(one).url!);
  return openCache(
    cacheFolderOf(invocation).path,
    (json) => (holdsSecret ??= secretFinder(invocation, addresses, readings))(json),
  );
}

/** Drops repeated warnings: many modules run into the same problem. */
function onceEach(listener?: (warning: Warning) => void): (warning: Warning) => void {
  const reported = new Set<string>();
  return (warning) => {
    const key = JSON.stringify(warning);
    if (reported.has(key)) return;
    reported.add(key);
    listener?.(warning);
  };
}

/** Keeps a jar that ban-maven-plugin bans from being downloaded. The check loads only if needed. */
function banGuard(sources: DownloadGuardSources): (artifact: Artifact) => Promise<void> {
  let guard: Promise<(artifact: Artifact) => void> | undefined;
  return async (artifact) => {
    guard ??= import("../checks/ban/download_guard.ts")
      .then(({ downloadGuard }) => downloadGuard(sources));
    (await guard)(artifact);
  };
}

/** A run in a module's folder looks for the module's siblings in the repositories. */
function adviceForSibling(
  { groupId }: Coordinates,
  root: PomFile,
  disk: PomFiles,
  { selectsSubtrees }: MavenRelease,
) {
  const isModule = disk.parentAtRelativePath(root)?.raw.get("modules") !== undefined;
  if (!isModule || groupId !== declared(root.raw, "groupId")) return undefined;
  if (selectsSubtrees) return "If it is a module of the same build, pass -pl . or -am.";
  const module = root.raw.text("artifactId");
  return `If it is a module of the same build, run from that build's root with -pl :${module}.`;
}

function lineageOnDisk(root: PomFile, disk: PomFiles): ModelNode[] {
  const lineage = new Set([root]);
  for (const file of lineage) lineage.add(disk.parentAtRelativePath(file) ?? root);
  return [...lineage].map(({ raw }) => raw);
}

/** Of two extensions with one id, the project's wins, then the user's. */
function coreExtensionsOf(invocation: Invocation, files: Files): readonly ModelNode[] {
  const all = invocation.extensionsFiles()
    .toSorted((a, b) => Number(b.level === "project") - Number(a.level === "project"))
    .flatMap(({ path, exists, level }) => {
      const bytes = exists || level === "project" ? readIfFile(files, path) : undefined;
      return bytes ? readNode(parse(bytes, path).root, { kind: "free" }).children : [];
    });
  const byId = Map.groupBy(all, (one) => `${one.text("groupId")}:${one.text("artifactId")}`);
  return [...byId.values()].map(([first]) => first!);
}

function osRelease(): string | undefined {
  const path = "/etc/os-release";
  const bytes = mayRead(path) ? DISK.read(path) : undefined;
  return bytes && new Source(path, bytes).text;
}
