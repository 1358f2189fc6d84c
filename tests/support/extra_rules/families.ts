import { BYTECODE, CIRCULAR, DUPLICATE_CLASSES } from "./dependency_situations.ts";
import { IMPORT_RULES } from "./import_situations.ts";
import { ENCODING, PROJECT } from "./project_situations.ts";
import { SIGNATURES } from "./signature_situations.ts";
import type { Family } from "./situations.ts";

/** By the name of their recording in testdata/recorded. */
export const FAMILIES: Readonly<Record<string, Family>> = {
  extra_bytecode: BYTECODE,
  extra_duplicates: DUPLICATE_CLASSES,
  extra_circular: CIRCULAR,
  extra_project: PROJECT,
  extra_encoding: ENCODING,
  extra_imports: IMPORT_RULES,
  extra_signatures: SIGNATURES,
};
