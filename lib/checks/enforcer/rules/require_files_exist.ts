import { basename, dirname } from "node:path";
import { FILE_PARAMETERS, fileViolations, requireBuilt } from "../required_files.ts";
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
    fileViolations(settings, module, context, "Add it.", (path) => {
      requireBuilt(path, module, context);
      const { files } = module;
      // The case must match too (`RequireFilesExist#osIndependentNameMatch`).
      const isThere = files.kind(path) &&
        (path === dirname(path) || files.names(dirname(path)).includes(basename(path)));
      return isThere ? undefined : "does not exist";
    }),
});
