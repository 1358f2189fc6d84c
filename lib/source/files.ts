import { basename, dirname, normalize, sep } from "node:path";

/** Read-only access to files, for code that learns what it needs as it goes. */
export interface Files {
  /** The file's bytes, or undefined if there is no such file. */
  read(path: string): Uint8Array | undefined;
  /** As `read`, but faster. The next call overwrites the bytes. */
  readIntoSharedBuffer?(path: string): Uint8Array | undefined;
  kind(path: string): "file" | "folder" | undefined;
  /** The names in a folder, sorted; none if there is no such folder. */
  names(folder: string): string[];
  /** The same text for all paths that lead to one existing file. */
  identity(path: string): string;
}

/** For a path that a project chooses, which may be a link to a device that never ends. */
export function readIfFile(
  files: Pick<Files, "kind" | "read">,
  path: string,
): Uint8Array | undefined {
  return files.kind(path) === "file" ? files.read(path) : undefined;
}

/** The same files, for a job that comes to each POM twice and needs it as it first was. */
export function readingOnce(files: Files): Files {
  const known = new Map<string, Uint8Array>();
  return {
    ...files,
    kind: (path) => known.has(path) ? "file" : files.kind(path),
    read(path) {
      const bytes = known.get(path) ?? files.read(path);
      if (bytes && path.endsWith("pom.xml")) known.set(path, bytes);
      return bytes;
    },
  };
}

/** File contents by path. */
export type FileContents = Readonly<Record<string, string | Uint8Array>>;

export function filesInMemory(contents: FileContents): Files {
  const files = new Map(Object.entries(contents).map(([path, data]) => [normalize(path), data]));
  const folders = new Set([...files.keys()].flatMap((path) => foldersAbove(path)));
  const identity = (path: string) => {
    const normal = normalize(path);
    return normal.length > 1 && normal.endsWith(sep) ? normal.slice(0, -1) : normal;
  };
  return {
    read(path) {
      const data = files.get(identity(path));
      return typeof data === "string" ? new TextEncoder().encode(data) : data;
    },
    kind(path) {
      if (files.has(identity(path))) return "file";
      return folders.has(identity(path)) ? "folder" : undefined;
    },
    names: (folder) =>
      [...files.keys(), ...folders]
        .filter((path) => path !== dirname(path) && dirname(path) === identity(folder))
        .map((path) => basename(path)).sort(),
    identity,
  };
}

/** The folders that hold a path, nearest first. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}
