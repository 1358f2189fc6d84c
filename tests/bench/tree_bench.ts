import { join, relative } from "node:path";
import { loadRoots } from "../../lib/host/load_tree.ts";
import { ourOptions } from "../conformance/maven.ts";
import { GOAL } from "../conformance/set_version_suite.ts";
import { sameFiles } from "./comparisons.ts";
import { pomEditor } from "./edits.ts";
import type { Project } from "./job.ts";
import { measure } from "./measure.ts";
import { latin1 } from "./time_pomtools.ts";

export async function treeBench(project: Project): Promise<void> {
  const { folder } = project;
  const paths = loadRoots([folder], ourOptions()).poms.map(({ path }) => path);
  const list = join(folder, "..", "poms.txt");
  Deno.writeTextFileSync(list, paths.join("\n"));
  const floor = [Deno.execPath(), "run", "-A", join(import.meta.dirname!, "read_files.ts"), list];
  for (const name of ["list", "xref"]) {
    await measure(project, { name, args: [name], floor, edit: await pomEditor(folder) });
  }
  // No edit is needed here, as every POM is written anew before each run.
  const originals = new Map(paths.map((path) => [path, Deno.readFileSync(path)]));
  const flags = ["-DnewVersion=9.9.9", "-DupdateBuildOutputTimestampPolicy=never"];
  await measure(project, {
    name: "set-version",
    args: ["set-version", ...flags],
    changes: paths.map((path) => relative(folder, path)),
    restore: () => originals.forEach((bytes, path) => Deno.writeFileSync(path, bytes)),
    maven: { args: [GOAL, "-DgenerateBackupPoms=false", ...flags], compare: sameFiles(latin1) },
  });
}
