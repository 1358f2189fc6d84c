import { idKey } from "../model/merge/keys.ts";
import type { Project } from "../resolve/project_builder.ts";
import type { Session, StartedSession } from "../resolve/session.ts";
import { InputError } from "../source/input_error.ts";
import type { Pom } from "../tree/pom.ts";
import { misspeltProfiles, profilesAskedFor } from "../tree/profile_names.ts";
import { missingProfile } from "../tree/required_profiles.ts";
import { excludedModules, modulesNamed, selectModules } from "../tree/select.ts";
import type { Module } from "../tree/tree.ts";
import { moduleGraphOf } from "./selection.ts";
import type { OpenWorkspace } from "./workspace.ts";

/**
 * The effective models of the modules that the option `projects` selects, in Maven's order.
 *
 * @param byDefault What is selected without that option. The root alone needs no module to be read.
 * @param session To build the models in, if not the workspace's.
 */
export async function selectedProjects(
  workspace: OpenWorkspace,
  byDefault: "root" | "modules",
  session: Session = workspace.session,
): Promise<StartedSession> {
  const { root, options } = workspace;
  workspace.requireProject();
  if (byDefault === "root" && !options.projects) {
    const started = await session.start([root]);
    // Maven builds the modules too, and one of them may have the profile.
    if (missingProfileIn(session, started)) await selectedProjects(workspace, "modules");
    return started;
  }
  const modules = await inOrderOfWholeReactor(session, activeModules(workspace));
  const started = await session.start(modules.map(({ file }) => file));
  const missing = missingProfileIn(session, started);
  if (missing) throw missing;
  if (options.projects) misspeltProfiles(session.tree(), options.profiles).forEach(session.warn);
  else warnOfUnknownProfiles(workspace, started.projects);
  return started;
}

/** For a job that builds only some models: fails as Maven does on a `-P` that names no profile. */
export async function requireProfiles(workspace: OpenWorkspace): Promise<void> {
  const { session, tree } = workspace;
  if (!missingProfile(session.environment, tree.poms.map(({ outline }) => outline))) return;
  // A parent in a repository may have it.
  await selectedProjects(workspace, "modules");
}

function missingProfileIn({ environment }: Session, { projects }: StartedSession) {
  if (!environment.requiredProfiles?.size) return undefined;
  const poms = projects.flatMap(({ lineage }) => lineage).map(({ file }) => file.raw);
  return missingProfile(environment, poms);
}

/** Maven sorts the whole reactor and then selects, so a module that is left out can move others. */
async function inOrderOfWholeReactor(session: Session, modules: readonly Pom[]): Promise<Pom[]> {
  const wanted = new Set(modules);
  const all = session.tree().modules.filter((pom) => pom.active || wanted.has(pom));
  if (modules.length < 2 || modules.length === all.length) {
    return session.inCollectionOrder(modules);
  }
  try {
    return [...(await moduleGraphOf(session, all)).keys()].filter((pom) => wanted.has(pom));
  } catch (error) {
    // A job does not need the modules that are left out to be sound.
    if (!(error instanceof InputError)) throw error;
    return session.inCollectionOrder(modules);
  }
}

/** A module of an inactive profile counts only if `projects` names it. */
export function activeModules({ session, options }: OpenWorkspace): Pom[] {
  const tree = session.tree();
  const selectors = options.projects ?? [];
  const selected = selectModules(tree, selectors);
  const byName = selected.length + excludedModules(tree, selectors).size < tree.modules.length;
  const modules = selected.filter((pom) => byName || pom.active);
  if (modules.length > 0) return modules;
  throw new InputError("-pl leaves no module");
}

function warnOfUnknownProfiles({ session, options }: OpenWorkspace, projects: readonly Project[]) {
  const known = new Set([
    ...projects.flatMap(({ lineage }) => lineage).flatMap(({ file }) => file.raw.list("profiles")),
    ...session.environment.settingsProfiles,
    ...session.superPom.list("profiles"),
  ].map(idKey));
  for (const id of profilesAskedFor(options.profiles)) {
    const isOptional = id.startsWith("?") && session.environment.release.unknownProfile !== "warns";
    if (!known.has(id) && !isOptional) session.warn({ message: `there is no profile "${id}"` });
  }
}

/**
 * The module of the reactor that a job's argument means. A `Module` may come from an earlier
 * workspace of the same project, so it is found by its path.
 */
export function moduleOf(workspace: OpenWorkspace, module: Module | string): Pom {
  const { tree } = workspace;
  const [found, other] = typeof module === "string"
    ? modulesNamed(tree, module)
    : tree.poms.filter(({ path }) => path === module.path);
  if (found && !other) return found;
  const name = typeof module === "string" ? module : module.path;
  throw new InputError(
    found
      ? `"${name}" fits both ${found.id} and ${other!.id}`
      : `${name} is no module of this workspace`,
    { hint: "Write groupId:artifactId, or take one of workspace.tree.modules." },
  );
}
