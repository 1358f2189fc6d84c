import { isLazy, type ModelNode } from "./node.ts";

export interface Policy {
  readonly enabled: boolean;
  readonly updates: string;
  readonly checksums?: string;
}

/** A repository as some file or flag names it, before mirrors. */
export interface Repository {
  readonly id: string;
  /** Unknown for `central` if no Maven is installed. */
  readonly url?: string;
  /** `default` if absent. */
  readonly layout?: string;
  /** Set for the `central` that Maven has built in, unless another address is chosen for it. */
  readonly isFromSuperPom?: boolean;
  readonly releases: Policy;
  readonly snapshots: Policy;
}

export function repositoryOf(node: ModelNode): Repository {
  const policy = (kind: string): Policy => ({
    enabled: (node.at(kind, "enabled")?.value ?? "true").toLowerCase() === "true",
    updates: node.at(kind, "updatePolicy")?.value || "daily",
    checksums: node.at(kind, "checksumPolicy")?.value,
  });
  return {
    id: node.text("id") ?? "",
    // A getter, because the URL of `central` is read from a jar of the installed Maven.
    get url() {
      return node.text("url");
    },
    layout: node.text("layout"),
    isFromSuperPom: node.origin === undefined && node.text("id") === "central" &&
      node.only("url").children.every(isLazy),
    releases: policy("releases"),
    snapshots: policy("snapshots"),
  };
}

/** The known repositories, then each added repository whose id is new. */
export function withRepositories(
  known: readonly Repository[],
  added: readonly Repository[],
): readonly Repository[] {
  let all = known;
  for (const one of added) if (!all.some(({ id }) => id === one.id)) all = [...all, one];
  return all;
}

/** Equal for two lists that would give the same answers. For the keys of caches. */
export function repositoriesKey(repositories: readonly Repository[]): string {
  return JSON.stringify(repositories);
}
