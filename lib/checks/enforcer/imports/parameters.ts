import {
  asWritten,
  flag,
  items,
  located,
  type ParameterValues,
  text,
} from "../../../model/parameter_readers.ts";

/** Each of these lists also has a form with an `s`, for several patterns. */
export const GROUP_LISTS = ["basePackage", "bannedImport", "allowedImport", "exclusion"];

/** These stand in a `<group>`, or in the rule itself if that has no groups. */
export const GROUP_PARAMETERS = {
  basePackage: text,
  basePackages: items,
  bannedImport: text,
  bannedImports: items,
  allowedImport: text,
  allowedImports: items,
  exclusion: text,
  exclusions: items,
  reason: text,
};

export const PARAMETERS = {
  ...GROUP_PARAMETERS,
  groups: asWritten,
  notFixable: asWritten,
  notFixables: asWritten,
  includeCompileCode: flag(true),
  // Its default depends on the release.
  includeTestCode: located,
  excludedSourceRoot: items,
  excludedSourceRoots: items,
  parseFullCompilationUnit: flag(false),
  failBuild: flag(true),
  skip: flag(false),
  parallel: flag(true),
};

export type ImportSettings = ParameterValues<typeof PARAMETERS>;
