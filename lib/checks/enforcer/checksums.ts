import { portablePath } from "../../source/paths.ts";
import type { ModuleContext } from "../module_context.ts";
import {
  choice,
  type ParameterValues,
  required,
  requiredText,
  text,
} from "../../model/parameter_readers.ts";
import type { Violation } from "../rule_result.ts";
import { requireUpToDate } from "./up_to_date.ts";
import { fileNamed } from "./file_parameter.ts";
import type { RuleContext } from "./rule.ts";

export const CHECKSUM_PARAMETERS = {
  file: requiredText,
  checksum: requiredText,
  type: required(choice("md5", "sha1", "sha256", "sha384", "sha512")),
  nonexistentFileMessage: text,
};

/** @param prepare Turns the file's content into the bytes to hash. */
export function checksumViolations(
  { file, checksum, type, nonexistentFileMessage }: ParameterValues<typeof CHECKSUM_PARAMETERS>,
  module: ModuleContext,
  context: RuleContext,
  prepare: (bytes: Uint8Array) => Uint8Array = (bytes) => bytes,
): Violation[] {
  const path = fileNamed(file, module);
  requireUpToDate(path, module, context);
  const subject = portablePath(module.folder, path);
  const bytes = module.files.read(path);
  if (!bytes) {
    const advice = nonexistentFileMessage ?? "Add it.";
    return [{
      subject,
      value: "none",
      message: `${subject} does not exist`,
      at: context.at,
      advice,
    }];
  }
  const { createHash } = process.getBuiltinModule("node:crypto");
  const actual = createHash(type).update(prepare(bytes)).digest("hex");
  return actual === checksum.toLowerCase() ? [] : [{
    subject,
    value: actual,
    message: `the ${type} of ${subject} is ${actual}, not ${checksum}`,
    at: context.at,
    advice: "Restore the file, or update the checksum.",
  }];
}
