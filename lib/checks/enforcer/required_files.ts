import { allItems, flag, isSet, type ParameterValues } from "../../model/parameter_readers.ts";
import { InputError } from "../../source/input_error.ts";
import { portablePath } from "../../source/paths.ts";
import type { ModuleContext } from "../module_context.ts";
import { NotRun, type Violation } from "../rule_result.ts";
import { fileNamed } from "./file_parameter.ts";
import type { RuleContext } from "./rule.ts";

export const FILE_PARAMETERS = {
  files: allItems,
  allowNulls: flag(false),
  satisfyAny: flag(false),
};

/**
 * @param faultOf Says what is wrong with a file, in words that follow the file's name. It throws
 * `NotRun` if that cannot be known before the build.
 */
export function fileViolations(
  { files, allowNulls, satisfyAny }: ParameterValues<typeof FILE_PARAMETERS>,
  module: ModuleContext,
  context: RuleContext,
  advice: string,
  faultOf: (path: string, written: string) => string | undefined,
): Violation[] {
  if (files.length === 0 && !allowNulls) {
    throw new InputError("this rule needs <files>", { at: context.at });
  }
  if (files.length === 0 && satisfyAny) {
    throw new InputError("<satisfyAny> needs <files>", { at: context.at });
  }
  const unknown: NotRun[] = [];
  const faults = files.flatMap((node): Violation[] => {
    const at = module.isEditable(node) ? node.location! : context.at;
    if (!isSet(node)) {
      const advice = "Give it a value, or set <allowNulls>.";
      return allowNulls ? [] : [{ subject: "file", message: "a file has no name", at, advice }];
    }
    const path = fileNamed(node.value, module);
    const subject = portablePath(module.folder, path);
    try {
      const fault = faultOf(path, node.value);
      return fault ? [{ subject, message: `${subject} ${fault}`, at, advice }] : [];
    } catch (error) {
      if (!(error instanceof NotRun)) throw error;
      unknown.push(error);
      return [];
    }
  });
  if (satisfyAny && faults.length + unknown.length < files.length) return [];
  if (unknown[0]) throw new NotRun(unknown[0].message, satisfyAny ? [] : faults);
  return faults;
}
