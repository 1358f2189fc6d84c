import { basename, dirname, join, relative } from "node:path";
import { requireBuilt } from "../earlier_goals.ts";
import { keepsDots } from "../file_parameter.ts";
import { FILE_PARAMETERS, fileViolations } from "../required_files.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Files must exist, with the same case on any file system.",
    why: "A release can be built without a file that it has to ship.",
    configuration: `<requireFilesExist>
  <files>
    <file>LICENSE</file>
  </files>
</requireFilesExist>`,
    finding: "LICENSE does not exist",
  },
  parameters: FILE_PARAMETERS,
  check: (settings, module, context) =>
    fileViolations(settings, module, context, "Add it.", (path, written) => {
      requireBuilt(path, module, context);
      const { files } = module;
      // The case must match too (`RequireFilesExist#osIndependentNameMatch`).
      const isThere = files.kind(path) &&
        (path === dirname(path) || files.names(dirname(path)).includes(basename(path)));
      if (!isThere) return "does not exist";
      // These releases want the path to be canonical, which a symbolic link is not.
      const rejectsLinks = !context.isBefore("3.0.0") && context.isBefore("3.7");
      if (rejectsLinks && keepsDots(written)) {
        return 'is named by an absolute path with "." or "..", which this release of the enforcer ' +
          "takes for missing";
      }
      const real = join(files.identity(module.folder), relative(module.folder, path));
      return rejectsLinks && files.identity(path) !== real
        ? "is reached by a symbolic link, which this release of the enforcer takes for missing"
        : undefined;
    }),
});
