import { basename } from "node:path";
import { type Coordinates, formatCoordinates } from "../model/coordinates.ts";
import { InvalidPomError } from "../model/invalid_pom.ts";
import { PartialParser } from "../model/partial_parse.ts";
import { isShareable, type PomFile } from "../model/pom_files.ts";
import type { ArtifactRequest, PublishedFiles } from "../model/pom_source.ts";
import { readModel } from "../model/read.ts";
import { type Cache, NO_CACHE } from "../source/cache.ts";
import { InputError } from "../source/input_error.ts";
import { DeferredDocument } from "../xml/deferred.ts";
import { parse } from "../xml/parse.ts";
import { faultOf } from "./repository/contents.ts";
import type { Repositories } from "./repository/repositories.ts";

/** The POMs of the repositories. Each is looked up once, with the first request that finds it. */
export class PublishedPoms implements PublishedFiles {
  readonly #paths = new Map<string, string>();
  readonly #stamps = new Map<string, string | undefined>();
  readonly #documents = new Map<string, DeferredDocument>();
  readonly #parsed = new Map<string, PomFile>();
  readonly #partialParser = new PartialParser();
  readonly #partiallyParsed = new Map<string, PomFile>();

  constructor(readonly repositories: Repositories, readonly cache: Cache = NO_CACHE) {}

  async locate(coordinates: Coordinates, request: ArtifactRequest): Promise<string> {
    const { groupId, artifactId, version } = coordinates;
    const { classifier } = request;
    const key = formatCoordinates(coordinates) + (classifier ? `:${classifier}` : "");
    const known = this.#paths.get(key);
    if (known) return known;
    const artifact = { groupId, artifactId, version, classifier, extension: "pom" };
    const path = await this.repositories.fileOf(artifact, request);
    this.#paths.set(key, path);
    if (!this.#stamps.has(path)) this.#stamps.set(path, this.cache.stampOf(path));
    return path;
  }

  stampedPath(path: string): string | undefined {
    const stamp = this.#stamps.get(path);
    return stamp && `${path} ${stamp}`;
  }

  documentAt(path: string): DeferredDocument {
    return this.#documents.getOrInsertComputed(
      path,
      () => new DeferredDocument(this.repositories.files, path),
    );
  }

  async read(coordinates: Coordinates, request: ArtifactRequest): Promise<PomFile> {
    const path = await this.locate(coordinates, request);
    try {
      const file = this.#parse(path, request.partial);
      // An error page can be well-formed XML.
      if (!file.raw.get("artifactId")) this.#refuseIfNoPom(path);
      return file;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#refuseIfNoPom(path);
      // An encoding that Deno lacks, or a limit of ours, would not stop Maven.
      if (!error.problem.startsWith("malformed XML")) throw error;
      throw new InvalidPomError(error.problem, { at: error.location, hint: error.hint });
    }
  }

  /** Maven keeps whatever a server once sent, and from then on takes it for an invalid POM. */
  #refuseIfNoPom(path: string): void {
    const fault = faultOf(path, this.repositories.files.read(path)!);
    if (!fault) return;
    throw new InputError(`${basename(path)} ${fault}`, {
      at: { file: path },
      hint: "It may be a failed download. Delete it, so that it is fetched again.",
    });
  }

  #parse(path: string, partial?: boolean): PomFile {
    const { files } = this.repositories;
    if (partial) {
      const file = this.#partiallyParsed.get(path) ?? this.#partialParser.parse(files, path);
      // Only a parent or a BOM is asked for again. A large build has thousands of other POMs.
      if (isShareable(file.raw)) this.#partiallyParsed.set(path, file);
      return file;
    }
    return this.#parsed.getOrInsertComputed(path, () => {
      const document = parse(files.read(path)!, path);
      return { document, raw: readModel(document) };
    });
  }
}
