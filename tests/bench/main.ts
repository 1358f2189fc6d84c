// deno task bench SUITE [FOLDER]...: times whole processes beside Maven's, on copies of projects.
// With BEFORE=CHECKOUT, it times this code beside that checkout of pomtools instead.
import { basename, resolve } from "node:path";
import { scratchFolder } from "../conformance/maven.ts";
import { bytecodeBench } from "./bytecode_bench.ts";
import { enforcerBench } from "./enforcer_bench.ts";
import { inlineBench } from "./inline_bench.ts";
import { TABLE_HEAD } from "./measure.ts";
import { depsBench, modelBench } from "./model_bench.ts";
import { preciseBench } from "./precise_bench.ts";
import { scaleBench } from "./scale_bench.ts";
import { treeBench } from "./tree_bench.ts";

const ON_PROJECTS = new Map(Object.entries({
  tree: treeBench,
  model: modelBench,
  deps: depsBench,
  enforcer: enforcerBench,
  bytecode: bytecodeBench,
}));
const SELF_CONTAINED = new Map(Object.entries({ inline: inlineBench, scale: scaleBench }));

const [name = "", ...rest] = Deno.args;
const onProjects = ON_PROJECTS.get(name);
const selfContained = SELF_CONTAINED.get(name);
const needsHistory = name === "precise";
const projects = (onProjects || needsHistory ? rest : Deno.args)
  .map((path) => resolve(Deno.env.get("INIT_CWD") ?? ".", path));
if (!selfContained && projects.length === 0) {
  const names = (suites: Map<string, unknown>) => [...suites.keys()].join("|");
  console.error(
    `Usage: deno task bench [${names(ON_PROJECTS)}|precise] FOLDER..., or ${names(SELF_CONTAINED)}`,
  );
  Deno.exit(2);
}
console.log(TABLE_HEAD);
if (selfContained) selfContained();
else if (needsHistory) projects.forEach(preciseBench);
else {
  for (const suite of onProjects ? [onProjects] : ON_PROJECTS.values()) {
    for (const project of projects) {
      using copy = scratchFolder(project);
      suite(basename(project), copy.path);
    }
  }
}
