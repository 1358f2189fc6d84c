import { basename, dirname } from "node:path";
import { outlineOf, type PomFile, type PomFiles } from "../model/pom_files.ts";
import { discoversSubprojects, moduleEntries } from "../model/subprojects.ts";
import { foldersAbove } from "../source/files.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import { follow } from "../source/paths.ts";

/**
 * The top of the project that a POM is a module of, in any profile; the POM itself if there is none.
 *
 * versions-maven-plugin climbs while the pom.xml one folder up lists this folder
 * (`PomHelper#getLocalRoot`). This also finds an aggregator further up, as with
 * `<module>libs/core</module>`, and a parent that lists `../core`.
 *
 * @param onWarning Hears of a POM above that cannot be read, and so may be the top unnoticed.
 */
export function projectRootOf(
  file: PomFile,
  disk: PomFiles,
  onWarning?: (warning: Warning) => void,
): PomFile {
  const climbed = [file];
  const unreadable = new Map<string, InputError>();
  for (;;) {
    const top = climbed.at(-1)!;
    const skip = (error: InputError) => unreadable.set(error.message, error);
    // The POM may have been reached through a link from elsewhere.
    const above = new Set([top.folder!, disk.files.identity(top.folder!)].flatMap(foldersAbove));
    const aggregator = [
      ...[...above].map((folder) => ifReadable(() => disk.open(folder), skip)),
      ifReadable(() => disk.parentAtRelativePath(top), skip),
    ].find((candidate) => candidate && !climbed.includes(candidate) && lists(candidate, top, disk));
    if (!aggregator) break;
    climbed.push(aggregator);
  }
  for (const { problem, location } of unreadable.values()) {
    const message = `cannot tell whether this POM is the top of the project: ${problem}`;
    onWarning?.({ message, at: location });
  }
  return climbed.at(-1)!;
}

/** Whether a POM is among an aggregator's modules, at any depth. */
function lists(aggregator: PomFile, wanted: PomFile, disk: PomFiles): boolean {
  const reached = new Set([aggregator]);
  for (const pom of reached) {
    for (const name of moduleNames(pom, wanted)) {
      // A broken module is reported when the whole project is read.
      const module = ifReadable(() => disk.open(follow(pom.folder!, name)));
      if (module === wanted) return true;
      if (module) reached.add(module);
    }
  }
  return false;
}

function moduleNames(aggregator: PomFile, wanted: PomFile): string[] {
  const outline = outlineOf(aggregator);
  const property = (placeholder: string, name: string) =>
    outline.at("properties", name)?.value ?? placeholder;
  const listed = [outline, ...outline.list("profiles")].flatMap(moduleEntries)
    .map((entry) => (entry.value ?? "").replace(/\$\{(.*?)\}/g, property));
  const isDiscovered = discoversSubprojects(outline) &&
    dirname(wanted.folder!) === aggregator.folder;
  return isDiscovered ? [...listed, basename(wanted.folder!)] : listed;
}

function ifReadable(
  open: () => PomFile | undefined,
  onError?: (error: InputError) => void,
): PomFile | undefined {
  try {
    return open();
  } catch (error) {
    if (error instanceof InputError) onError?.(error);
    // A script may be allowed to read only its own project.
    else if ((error as Error).name !== "NotCapable") throw error;
  }
}
