import { requireUntouched } from "../earlier_goals.ts";
import { FILE_PARAMETERS, fileViolations } from "../required_files.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Files must not exist.",
    why: "A file that was left behind, such as one with passwords, is packaged with the rest.",
    configuration: `<requireFilesDontExist>
  <files>
    <file>local.properties</file>
  </files>
</requireFilesDontExist>`,
    finding: "local.properties must not exist",
  },
  parameters: FILE_PARAMETERS,
  check: (settings, module, context) =>
    fileViolations(settings, module, context, "Delete it.", (path) => {
      requireUntouched(path, module, context);
      return module.files.kind(path) && "must not exist";
    }),
});
