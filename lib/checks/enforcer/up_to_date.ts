import { lastBuiltAt } from "../../jvm/build_output/packaged.ts";
import { portablePath } from "../../source/paths.ts";
import { ReactorOutput } from "../bytecode/reactor_output.ts";
import type { ModuleContext } from "../module_context.ts";
import { NotRun } from "../rule_result.ts";
import { builderOf, hasPassed, requireBuilt, type Timed } from "./earlier_goals.ts";

/** As `requireBuilt`, and also if the build would make the file anew, with other content. */
export function requireUpToDate(path: string, module: ModuleContext, context: Timed): void {
  requireBuilt(path, module, context);
  const builder = builderOf(path, module, context);
  if (!builder || (builder.id === module.id && !hasPassed("compile", module, context))) return;
  new ReactorOutput(module, true).classesOf(builder.project, "main");
  const isPackaged = /\.(jar|war|ear|zip|gz)$/.test(path);
  if (isPackaged && (module.modifiedAt(path) ?? 0) < lastBuiltAt(builder, "main")) {
    const name = portablePath(module.folder, path);
    throw new NotRun(`${name} is older than the classes. Run \`mvn package -DskipTests\``);
  }
}
