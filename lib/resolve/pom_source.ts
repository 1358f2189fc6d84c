import type { Coordinates } from "../model/coordinates.ts";
import type { PomFile, PomFiles } from "../model/pom_files.ts";
import type { ArtifactRequest, PomSource } from "../model/pom_source.ts";
import type { Warning } from "../source/input_error.ts";
import type { PomTree } from "../tree/tree.ts";
import { PublishedPoms } from "./published_poms.ts";
import { ReactorUses } from "./reactor_uses.ts";
import { NotFoundError } from "./repository/answers.ts";
import type { Repositories } from "./repository/repositories.ts";

/** POMs from the reactor, or else from the repositories. */
export class ReactorThenRepositories implements PomSource {
  /** @param tree Asked only when a POM is looked for by its coordinates. */
  constructor(
    readonly disk: PomFiles,
    readonly tree: () => PomTree,
    readonly repositories: Repositories,
    readonly warn?: (warning: Warning) => void,
    readonly publishedFiles: PublishedPoms = new PublishedPoms(repositories),
    readonly uses: ReactorUses = new ReactorUses(),
  ) {}

  withTree(tree: PomTree): ReactorThenRepositories {
    const { disk, repositories, warn } = this;
    const published = new PublishedPoms(repositories, this.publishedFiles.cache);
    return new ReactorThenRepositories(disk, () => tree, repositories, warn, published);
  }

  /** The same source, before it has looked up any POM. */
  afresh(): ReactorThenRepositories {
    const { disk, tree, repositories, warn, uses } = this;
    const published = new PublishedPoms(repositories, this.publishedFiles.cache);
    return new ReactorThenRepositories(disk, tree, repositories, warn, published, uses);
  }

  /** This reactor, with the published POMs that another source has read or will read. */
  sharingPublished(other: ReactorThenRepositories): ReactorThenRepositories {
    const { disk, tree, repositories, warn } = this;
    return new ReactorThenRepositories(disk, tree, repositories, warn, other.publishedFiles);
  }

  inReactor({ groupId, artifactId, version }: Coordinates) {
    return this.tree().withId(`${groupId}:${artifactId}`)
      .find((pom) => (pom.active || !pom.listed) && (version === "" || version === pom.version));
  }

  published(coordinates: Coordinates, request: ArtifactRequest): Promise<PomFile> {
    return this.publishedFiles.read(coordinates, request);
  }

  async versions(coordinates: Coordinates, request: ArtifactRequest): Promise<readonly string[]> {
    const { version } = coordinates;
    if (request.choosesPom) this.repositories.noteChoiceAmong(request.repositories);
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
