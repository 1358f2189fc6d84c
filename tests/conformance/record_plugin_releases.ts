import { sourcesIn } from "../support/fixtures.ts";
import { Folder, testdata } from "../support/folder.ts";
import { zipOf } from "../support/zip.ts";
import { compiled } from "./link_jars.ts";
import { failingIn } from "./record_duplicates.ts";

/** Asks several releases of duplicate-finder, Animal Sniffer and forbiddenapis about the same modules. */
export async function recordPluginReleases(): Promise<Record<string, unknown>> {
  const { "module-info.java": descriptor, ...sources } = sourcesIn("plugin_releases");
  // The oldest releases read only classes for Java 8.
  const classes = {
    ...compiled(sources, ".", "--release", "8"),
    ...compiled({ "module-info.java": descriptor! }),
  };
  Deno.writeFileSync(testdata("plugin_releases/classes.jar"), zipOf(classes));
  // The cases hold those classes.
  const { failingReleases, releaseReactor } = await import("../support/plugin_release_cases.ts");
  using project = new Folder(releaseReactor());
  return failingReleases(failingIn(project));
}
