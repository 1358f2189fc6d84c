import { outputOf, run, scratchFolder } from "../conformance/maven.ts";
import { nameOf } from "./job.ts";
import { measure } from "./measure.ts";

/**
 * `affected --precise` for a checkout's newest commit that changes a POM, beside a `deps` that
 * skips no module. Nothing is edited, since that commit is the edit.
 * `deno task conformance affected` fetches what both need.
 */
export async function preciseBench(checkout: string): Promise<void> {
  using clone = scratchFolder();
  const git = (...args: string[]) => outputOf(run("git", args, clone.path)).trim();
  git("clone", "--quiet", "--shared", checkout, ".");
  git("checkout", "--quiet", git("log", "--first-parent", "-1", "--format=%H", "--", "*pom.xml"));
  const project = { name: nameOf(checkout, clone.path), folder: clone.path };
  await measure(project, { name: "deps", args: ["deps", "--no-cache"] });
  await measure(project, { name: "affected", args: ["affected", "--since", "HEAD^", "--precise"] });
}
