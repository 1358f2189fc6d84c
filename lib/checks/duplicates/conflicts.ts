import { dotted } from "../../jvm/names.ts";
import { Folder } from "../../jvm/roots.ts";
import { collisionsIn, isEqualIn } from "../bytecode/collisions.ts";
import type { ClasspathElement } from "../bytecode/compiled.ts";
import {
  asPluginSees,
  type DependencyPattern,
  type DuplicateSettings,
  exceptionCovers,
  type Kind,
} from "./settings.ts";

/** A class or resource that several elements of a classpath hold. */
export interface Conflict {
  readonly kind: Kind;
  readonly name: string;
  readonly holders: readonly ClasspathElement[];
  readonly isEqual: boolean;
  readonly isExcepted: boolean;
  readonly isShown: boolean;
  readonly fails: boolean;
}

export const VERSION_CONTROL = ["git", "svn", "hg", "bzr"].map((name) => `^.${name}$`);
const IN_VERSION_CONTROL = /(^|\/)\.(git|svn|hg|bzr)\//i;
const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const CLASS_ENTRY = new RegExp(`^(${NAME}/)*(${NAME}|(module|package)-info)\\.class$`, "u");

/** What an entry is to the plugin; undefined if it is ignored. */
export function classify(
  entry: string,
  { root }: ClasspathElement,
  { ignored, checksClassNames }: DuplicateSettings,
) {
  if (root.archive instanceof Folder && IN_VERSION_CONTROL.test(entry)) return undefined;
  const isClass = checksClassNames ? CLASS_ENTRY.test(entry) : entry.endsWith(".class");
  const kind: Kind = isClass ? "classes" : "resources";
  const name = kind === "classes" ? dotted(entry.slice(0, -".class".length)) : entry;
  return ignored[kind].test(name) ? undefined : { kind, name };
}

export function conflictsIn(
  elements: readonly ClasspathElement[],
  settings: DuplicateSettings,
  project: DependencyPattern,
): Conflict[] {
  const { switches } = settings;
  const equalFails = switches.failBuildInCaseOfConflict ||
    switches.failBuildInCaseOfEqualContentConflict;
  const differentFails = equalFails || switches.failBuildInCaseOfDifferentContentConflict;
  return collisionsIn(elements).flatMap(([entry, holders]): Conflict[] => {
    const known = classify(entry, holders.at(-1)!, settings);
    if (!known) return [];
    const artifacts = [
      ...new Set(holders.map(({ node }) => node ? asPluginSees(node.dependency) : project)),
    ];
    // To the old plugin, a module's classes and its tests are one artifact.
    if (settings.isNing && artifacts.length < 2) return [];
    const isExcepted = settings.exceptions.some((one) =>
      exceptionCovers(one, project, artifacts, known.kind, known.name, settings.isNing)
    );
    const isEqual = isEqualIn(entry, holders);
    const isShown = !isExcepted && (!isEqual || equalFails || switches.printEqualFiles);
    return [{
      ...known,
      holders,
      isEqual,
      isExcepted,
      isShown,
      fails: isShown && (isEqual ? equalFails : differentFails),
    }];
  }).sort((a, b) => a.kind === b.kind ? a.name < b.name ? -1 : 1 : a.kind === "classes" ? -1 : 1);
}
