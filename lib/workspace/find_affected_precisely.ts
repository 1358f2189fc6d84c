import { basename } from "node:path";
import type { StartedSession } from "../resolve/session.ts";
import { sameBytes } from "../source/change.ts";
import { foldersAbove } from "../source/files.ts";
import { InputError } from "../source/input_error.ts";
import { orError } from "../source/input_errors.ts";
import { portablePath } from "../source/paths.ts";
import {
  type AffectedOptions,
  directlyAffected,
  withoutIgnored,
  withRelatedModules,
} from "../tree/affected.ts";
import { type AffectedModules, affectedModules, type Reasons } from "../tree/affected_reason.ts";
import { ModuleGraph } from "../tree/module_graph.ts";
import type { Pom } from "../tree/pom.ts";
import type { PomTree } from "../tree/tree.ts";
import type { ChangesSince } from "./host.ts";
import { firstNamedBy, isDocumentation } from "./precise/changed_files.ts";
import { type ComparedModule, compareModules } from "./precise/compare_modules.ts";
import { unseenChanges } from "./precise/unseen_changes.ts";
import { openedWorkspace, type OpenWorkspace, type Result, type Workspace } from "./workspace.ts";

/** What has changed. */
export interface PreciseOptions extends Pick<AffectedOptions, "alsoMake" | "ignore"> {
  /** A git reference. The project is compared with the point where `HEAD` parted from it. */
  readonly since: string;
  /** More files or folders, absolute or from the root's folder. */
  readonly paths?: readonly string[];
}

/**
 * As `findAffected`, but it looks inside the changed POMs, and gives a module only if something
 * that its build uses differs. Whatever cannot be compared adds modules and a warning, so `missing`
 * is always empty. It needs `--allow-run=git`.
 *
 * ```ts ignore
 * const { value } = await findAffectedPrecisely(workspace, { since: "origin/main" });
 * ```
 *
 * @param workspace The project as it is now. All its modules are compared, whatever `projects` is.
 * @throws {InputError} If git does not know the reference.
 */
export async function findAffectedPrecisely(
  workspace: Workspace,
  options: PreciseOptions,
): Promise<Result<AffectedModules>> {
  const open = openedWorkspace(workspace);
  const { tree, session } = open;
  const changes = await open.host.changesSince(options.since, tree);
  const named = [...options.paths ?? [], ...open.changes.map(({ path }) => path)];
  const paths = [...new Set(withoutIgnored(tree, [...named, ...changes.paths], options.ignore))];
  const reasons = await orError(precisely(open, { ...changes, paths }, options));
  if (reasons instanceof InputError) {
    const message = `${reasons.problem}; so the changed POMs are not looked into`;
    session.warn({ message, at: reasons.location });
  } else if (reasons) return open.result(affectedModules(tree, reasons));

  const plain = await changes.findAffected({ ...options, paths: named, onWarning: session.warn });
  return open.result({ modules: plain.modules, inactive: plain.inactive, reasons: plain.reasons });
}

/** Undefined if none of the changes is of a kind that a comparison can narrow. */
async function precisely(
  open: OpenWorkspace,
  { base, paths, hasLinks, aliasesOf }: ChangesSince,
  { alsoMake }: PreciseOptions,
): Promise<Reasons | undefined> {
  const { tree, session } = open;
  const places = new Set(tree.poms.flatMap(({ path }) => [path, ...foldersAbove(path)]));
  const touchesPom = (path: string) => places.has(path) || basename(path) === "pom.xml";
  const old = paths.some((path) => touchesPom(path) || aliasesOf(path).some(touchesPom))
    ? await workspaceAtBase(open, base)
    : open;
  const { poms, local, others } = sortChanges(paths, old, open);
  if (poms.length === 0 && local.length === 0) return undefined;

  const after = await started(open, open);
  const before = old === open ? after : await atBase(base, () => started(old, open));
  const compared = await compareModules(before, after);
  unseenChanges(before.projects, after.projects).forEach(session.warn);
  const pomOf = new Map(tree.poms.map((pom) => [pom.file, pom]));
  const modules = new Map(compared.map((module) => [pomOf.get(module.project.file)!, module]));

  const loudly = { aliasesOf, onWarning: session.warn };
  const shown = (path: string) => portablePath(tree.root.folder, path);
  // The search for links walks every folder.
  const byPoms = directlyAffected(tree, poms, hasLinks ? loudly : { onWarning: session.warn });
  const atMost = withRelatedModules(tree, byPoms);
  const reasons = directlyAffected(tree, local, loudly);
  for (const [pom, { project, difference, unknown }] of modules) {
    const named = firstNamedBy(project, local, after.session);
    if (difference) reasons.set(pom, { message: difference });
    else if (named) reasons.getOrInsert(pom, { message: `may read ${shown(named)}`, file: named });
    else if (unknown && atMost.has(pom)) {
      const message = `${unknown.problem}; so each module that needs it is listed`;
      session.warn({ message, at: unknown.location });
      reasons.getOrInsert(pom, { message: `cannot be compared: ${unknown.problem}` });
    }
  }
  // A module may read another's POM as it would any file.
  for (const [pom, reason] of byPoms) {
    if (!poms.includes(pom.path)) reasons.getOrInsert(pom, reason);
  }
  if (others.length > 0) {
    const plain = withRelatedModules(tree, directlyAffected(tree, others, loudly), loudly);
    for (const [pom, reason] of plain) reasons.getOrInsert(pom, reason);
  }
  const graph = new ModuleGraph(tree);
  addUsers(reasons, modules, graph);
  for (const [pom, { pomChecker }] of modules) {
    if (!pomChecker || !poms.includes(pom.path)) continue;
    const message = `has a change in ${shown(pom.path)}, whose text ${pomChecker} may check`;
    reasons.getOrInsert(pom, { message, file: pom.path });
  }
  if (alsoMake) addPrerequisites(reasons, modules, tree, graph);
  // An inactive module has no effective model to compare.
  for (const [pom, reason] of atMost) if (!pom.active) reasons.getOrInsert(pom, reason);
  return reasons;
}

function workspaceAtBase(open: OpenWorkspace, base: string): Promise<OpenWorkspace> {
  return atBase(base, async () => {
    const old = (await open.host.filesAt(base))();
    old.session.tree();
    return old;
  });
}

/** Names the commit in an error, whose file and line may be otherwise by now. */
async function atBase<T>(base: string, read: () => Promise<T>): Promise<T> {
  const result = await orError(read());
  if (!(result instanceof InputError)) return result;
  throw new InputError(`at ${base.slice(0, 10)}: ${result.problem}`, { at: result.location });
}

/** Both states start at the same time, so that `${maven.build.timestamp}` does not differ. */
function started({ session, tree }: OpenWorkspace, now: OpenWorkspace): Promise<StartedSession> {
  const { startTime } = now.session.environment;
  const timed = session === now.session ? session : session.withParts({
    environment: { ...session.environment, startTime },
    poms: session.poms.sharingPublished(now.session.poms),
  });
  return timed.startModules(tree.modules.filter(({ active }) => active));
}

/**
 * The changed paths by how they count: `poms` by their content, `local` for the modules that hold
 * or name them but not for child POMs, and `others` as without `--precise`.
 */
function sortChanges(paths: readonly string[], old: OpenWorkspace, now: OpenWorkspace) {
  const { realPath } = now.host;
  const pomAt = new Map(
    [...old.tree.poms, ...now.tree.poms].map(({ path }) => [realPath(path), path]),
  );
  const folders = new Set(now.tree.modules.map(({ folder }) => folder));
  const formerFolders = new Set(old.tree.modules.map(({ folder }) => folder));
  const parentFolders = new Set(now.tree.poms.flatMap(({ parent }) => parent?.folder ?? []));
  const poms: string[] = [];
  const local: string[] = [];
  const others: string[] = [];
  for (const path of paths) {
    const pom = pomAt.get(realPath(path));
    const holder = foldersAbove(path).find((one) => folders.has(one) || formerFolders.has(one));
    const isLocal = holder !== undefined &&
      (folders.has(holder)
        ? parentFolders.has(holder) && isDocumentation(portablePath(holder, path))
        : !now.files.kind(path));
    // If a POM reads the same on both sides, it is not known what has changed about it.
    if (pom && !isSame(old.files.read(pom), now.files.read(pom))) poms.push(pom);
    else (isLocal ? local : others).push(path);
  }
  return { poms, local, others };
}

function isSame(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a && b ? sameBytes(a, b) : a === b;
}

/** A parent or a BOM has no users here: what they give is in each module's own model. */
function addUsers(
  reasons: Reasons,
  modules: ReadonlyMap<Pom, ComparedModule>,
  graph: ModuleGraph,
): void {
  const users = new Map<string, Pom[]>();
  for (const [pom, { uses }] of modules) for (const id of uses) users.getOrInsert(id, []).push(pom);
  // Iterating over a Map reaches the entries that are added meanwhile.
  for (const pom of reasons.keys()) {
    const { id } = pom;
    for (const [gatherer, { verb }] of graph.gatherersOf(pom)) {
      reasons.getOrInsert(gatherer, { message: `${verb} ${id}`, module: id });
    }
    for (const user of users.get(id) ?? []) {
      reasons.getOrInsert(user, { message: `depends on ${id}`, module: id });
    }
  }
}

function addPrerequisites(
  reasons: Reasons,
  modules: ReadonlyMap<Pom, ComparedModule>,
  tree: PomTree,
  graph: ModuleGraph,
): void {
  for (const pom of reasons.keys()) {
    const used = modules.get(pom)?.uses.flatMap((id) => tree.withId(id)) ?? [];
    for (const needed of [...graph.prerequisitesOf(pom).keys(), ...used]) {
      reasons.getOrInsert(needed, { message: `is needed by ${pom.id}`, module: pom.id });
    }
  }
}
