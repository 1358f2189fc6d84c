import type { Environment } from "../model/environment.ts";
import { type ModelNode, sameNodes } from "../model/node.ts";
import {
  type ActivationContext,
  activeProfilesOf,
  withSettingsProfiles,
} from "../model/profiles/activation.ts";
import type { Files } from "../source/files.ts";
import type { Pom } from "./pom.ts";

/** Decides which profiles are active in each POM. The profiles are those of the POMs' outlines. */
export class ActiveProfiles {
  readonly #contexts = new Map<Pom, ActivationContext>();
  readonly #forProperties = new Map<Pom, readonly ModelNode[]>();
  /** By owner: the answer for one child POM, which holds for all with the same settings. */
  readonly #shared = new Map<Pom, { settings: readonly ModelNode[]; active: ModelNode[] }>();

  constructor(readonly environment: Environment, readonly files: Files) {}

  /** Drops what was worked out before a parent was found. */
  reset(): void {
    this.#forProperties.clear();
  }

  /** The profiles of `owner` that are active when `project` is built. */
  of(owner: Pom, project: Pom, onUnknownJdk?: ActivationContext["onUnknownJdk"]): ModelNode[] {
    const lineage = project.lineage.map(({ outline }) => outline);
    return activeProfilesOf(owner.outline, { ...this.#contextOf(project), lineage, onUnknownJdk });
  }

  /** The profiles of settings.xml that are active when `project` is built. */
  ofSettings(project: Pom): readonly ModelNode[] {
    return this.#contextOf(project).settingsProfiles ?? [];
  }

  /**
   * The active profiles of a POM and its parents, as far as their properties depend on them. The
   * loader asks this of each POM, so that later questions touch no file.
   */
  forProperties(project: Pom): readonly ModelNode[] {
    return this.#forProperties.getOrInsertComputed(project, () => {
      const settings = this.ofSettings(project);
      let active: readonly ModelNode[] = [];
      for (let owner: Pom | undefined = project; owner; owner = owner.parent) {
        if (!owner.outline.get("profiles")?.derive(setsProperties)) continue;
        active = active.concat(this.#inheritedBy(project, owner, settings));
      }
      return active;
    });
  }

  #inheritedBy(project: Pom, owner: Pom, settings: readonly ModelNode[]): ModelNode[] {
    const known = this.#shared.get(owner);
    if (known && sameNodes(known.settings, settings)) return known.active;
    const active = this.of(owner, project);
    if (!owner.outline.derive(looksAtProject)) this.#shared.set(owner, { settings, active });
    return active;
  }

  #contextOf(project: Pom): ActivationContext {
    return this.#contexts.getOrInsertComputed(project, () =>
      withSettingsProfiles({
        environment: this.environment,
        files: this.files,
        basedir: project.folder,
        packaging: project.outline.text("packaging") ?? "jar",
        lineage: [project.outline],
      }));
  }
}

function setsProperties(profiles: ModelNode): boolean {
  return profiles.children.some((profile) => profile.get("properties"));
}

/** Whether a POM's profiles can be active for one child POM and inactive for another. */
function looksAtProject(outline: ModelNode): boolean {
  return outline.list("profiles").flatMap((profile) => profile.list("activation")).some((one) =>
    one.hasPlaceholder ||
    (one.name === "property"
      ? /^!?packaging$/.test(one.text("name") ?? "")
      : !["activeByDefault", "jdk", "os"].includes(one.name))
  );
}
