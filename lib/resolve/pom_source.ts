import { basename } from "node:path";
import { type Coordinates, formatCoordinates } from "../model/coordinates.ts";
import type { ArtifactRequest, PomSource } from "../model/pom_source.ts";
import { isShareable, type PomFile, type PomFiles } from "../model/pom_files.ts";
import { InvalidPomError } from "../model/invalid_pom.ts";
import { readModel } from "../model/read.ts";
import { PartialParser } from "../model/partial_parse.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import type { PomTree } from "../tree/tree.ts";
import { parse } from "../xml/parse.ts";
import { ReactorUses } from "./reactor_uses.ts";
import { NotFoundError } from "./repository/answers.ts";
import { faultOf } from "./repository/contents.ts";
import type { Repositories } from "./repository/repositories.ts";

/** POMs from the reactor, or else from the repositories. */
export class ReactorThenRepositories implements PomSource {
  readonly #paths = new Map<string, string>();
  readonly #published = new Map<string, PomFile>();
  readonly #partialParser = new PartialParser();
  readonly #partiallyParsed = new Map<string, PomFile>();

  /** @param tree Asked only when a POM is looked for by its coordinates. */
  constructor(
    readonly disk: PomFiles,
    readonly tree: () => PomTree,
    readonly repositories: Repositories,
    readonly warn?: (warning: Warning) => void,
    readonly uses: ReactorUses = new ReactorUses(),
  ) {}

  withTree(tree: PomTree): ReactorThenRepositories {
    return new ReactorThenRepositories(this.disk, () => tree, this.repositories, this.warn);
  }

  /** This reactor, with the published POMs that another source has read or will read. */
  sharingPublished(other: ReactorThenRepositories): ReactorThenRepositories {
    const source = new ReactorThenRepositories(this.disk, this.tree, this.repositories, this.warn);
    source.published = (coordinates, request) => other.published(coordinates, request);
    return source;
  }

  inReactor({ groupId, artifactId, version }: Coordinates) {
    return this.tree().withId(`${groupId}:${artifactId}`)
      .find((pom) => (pom.active || !pom.listed) && (version === "" || version === pom.version));
  }

  async published(coordinates: Coordinates, request: ArtifactRequest): Promise<PomFile> {
    const { groupId, artifactId, version } = coordinates;
    const { classifier } = request;
    const key = formatCoordinates(coordinates) + (classifier ? `:${classifier}` : "");
    const path = this.#paths.get(key) ?? await this.repositories.fileOf(
      { groupId, artifactId, version, classifier, extension: "pom" },
      request,
    );
    this.#paths.set(key, path);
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
    return this.#published.getOrInsertComputed(path, () => {
      const document = parse(files.read(path)!, path);
      return { document, raw: readModel(document) };
    });
  }

  async versions(coordinates: Coordinates, request: ArtifactRequest): Promise<readonly string[]> {
    const { version } = coordinates;
    if (!request.needsEveryAnswer && (version === "LATEST" || version === "RELEASE")) {
      const { latest, release } = await this.repositories.versionsOf(coordinates, request);
      const named = version === "LATEST" ? latest ?? release : release;
      return named ? [named] : [];
    }
    const own = this.inReactor({ ...coordinates, version: "" })?.version;
    const { all } = await this.repositories.versionsOf(coordinates, request).catch((error) => {
      const isUnpublished = error instanceof NotFoundError &&
        (this.repositories.offline || !error.leavesDoubt);
      if (own === undefined || !isUnpublished) throw error;
      return { all: [] };
    });
    return [...new Set([...all, ...own ? [own] : []])];
  }
}
