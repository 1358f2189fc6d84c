// deno task bench: times whole processes beside Maven's, offline, on copies of projects.
import { resolve } from "node:path";
import { scratchFolder } from "../conformance/maven.ts";
import { Folder } from "../support/folder.ts";
import { BOOT_PROJECT } from "./boot_project.ts";
import { bytecodeBench } from "./bytecode_bench.ts";
import { enforcerBench } from "./enforcer_bench.ts";
import { inlineBench } from "./inline_bench.ts";
import { nameOf, type Project } from "./job.ts";
import { depsBench, modelBench } from "./model_bench.ts";
import { OPTIONS, OPTIONS_HELP } from "./options.ts";
import { preciseBench } from "./precise_bench.ts";
import { scaleBench } from "./scale_bench.ts";
import { printHead } from "./table.ts";
import { buildBundle } from "./time_pomtools.ts";
import { treeBench } from "./tree_bench.ts";

const onCopy = (suite: (project: Project) => Promise<void>) => async (path: string) => {
  using copy = scratchFolder(path);
  await suite({ name: nameOf(path), folder: copy.path });
};

async function bootBench(): Promise<void> {
  using project = new Folder(BOOT_PROJECT);
  await bytecodeBench({ name: "Spring Boot 2.7.18", folder: project.root });
}

const ON_PROJECTS = new Map(Object.entries({
  tree: onCopy(treeBench),
  model: onCopy(modelBench),
  deps: onCopy(depsBench),
  enforcer: onCopy(enforcerBench),
  bytecode: onCopy(bytecodeBench),
  precise: preciseBench,
}));
const SELF_CONTAINED = new Map(
  Object.entries({ boot: bootBench, inline: inlineBench, scale: scaleBench }),
);

const [chosen = "", ...paths] = OPTIONS.positionals;
const suites = chosen.split(",");
const isUsable = (name: string) =>
  SELF_CONTAINED.has(name) || (ON_PROJECTS.has(name) && paths.length > 0);
if (!suites.every(isUsable)) {
  console.error(`\
Usage: deno task bench SUITE[,SUITE]… [FOLDER]… [OPTION]…

Suites for folders: ${[...ON_PROJECTS.keys()].join(", ")}
Suites with their own projects: ${[...SELF_CONTAINED.keys()].join(", ")}

${OPTIONS_HELP}`);
  Deno.exit(2);
}
buildBundle();
printHead();
for (const name of suites) {
  await SELF_CONTAINED.get(name)?.();
  for (const path of paths) {
    await ON_PROJECTS.get(name)?.(resolve(Deno.env.get("INIT_CWD") ?? ".", path));
  }
}
