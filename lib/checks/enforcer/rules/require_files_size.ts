import { join } from "node:path";
import { leaf } from "../../../model/node.ts";
import { typeNamed } from "../../../resolve/graph/dependency.ts";
import type { ModuleContext } from "../../module_context.ts";
import { flag, number } from "../../../model/parameter_readers.ts";
import { hasPassed } from "../earlier_goals.ts";
import { requireUpToDate } from "../up_to_date.ts";
import { FILE_PARAMETERS, fileViolations } from "../required_files.ts";
import { rule, type RuleContext } from "../rule.ts";

export default rule({
  help: {
    what: "The size of each file, or else of the module's packaged artifact, must be within " +
      "limits. `maxsize` is 10,000 bytes by default.",
    why: "An artifact that is suddenly empty or huge was packaged wrongly.",
    configuration: `<requireFilesSize>
  <minsize>1</minsize>
  <files>
    <file>NOTICE</file>
  </files>
</requireFilesSize>`,
    finding: "NOTICE has 0 bytes, fewer than 1",
  },
  parameters: {
    ...FILE_PARAMETERS,
    maxsize: number(10_000),
    minsize: number(0),
    recursive: flag(false),
  },
  check({ maxsize, minsize, recursive, ...settings }, module, context) {
    const { files } = module;
    const seen = new Set<string>();
    const total = (path: string): number => {
      // A symbolic link may lead back to a folder that has been counted.
      const identity = recursive ? files.identity(path) : path;
      const isNew = recursive && !seen.has(identity);
      seen.add(identity);
      return (isNew ? files.names(path) : [])
        .reduce((sum, name) => sum + total(join(path, name)), module.sizeOf(path) ?? 0);
    };
    const named = settings.files.length > 0
      ? settings.files
      : [leaf("file", artifactOf(module, context))];
    return fileViolations(
      { ...settings, files: named },
      module,
      context,
      "Look at what it holds, or move the limit.",
      (path) => {
        requireUpToDate(path, module, context);
        if (!files.kind(path)) return "does not exist";
        seen.clear();
        const size = total(path);
        if (size < minsize) return `has ${size} bytes, fewer than ${minsize}`;
        return size > maxsize ? `has ${size} bytes, more than ${maxsize}` : undefined;
      },
    );
  },
});

/** The file of the module's artifact when the rule runs; empty if it has none by then. */
function artifactOf(module: ModuleContext, context: RuleContext): string {
  const { model, environment } = module;
  if (
    context.execution &&
    (model.text("packaging") === "pom" || !hasPassed("compile", module, context))
  ) return "";
  if (context.execution && !hasPassed("package", module, context)) {
    return model.at("build", "outputDirectory")!.value!;
  }
  const folder = model.at("build", "directory")!.value!;
  const name = model.at("build", "finalName")!.value!;
  const { extension } = typeNamed(model.text("packaging") ?? "jar", environment.release);
  return join(folder, `${name}.${extension}`);
}
