import { importerOf } from "../model/boms.ts";
import type { ModelBuilder, ModelBuildingResult } from "../model/builder.ts";
import { artifactKey, dependencyKey } from "../model/merge/keys.ts";
import type { ModelNode } from "../model/node.ts";
import { readModel } from "../model/read.ts";
import { MANAGED_DEPENDENCIES } from "../model/stages/management.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import { errorsIn } from "../source/input_errors.ts";
import { firstFew } from "../tree/inheritance.ts";
import type { Pom } from "../tree/pom.ts";
import { parse } from "../xml/parse.ts";
import { UnavailableError } from "./repository/answers.ts";

/**
 * Builds a module as it is with a new BOM import, and tells where the BOM's versions do not take
 * effect, and which managed versions they replace.
 *
 * @param edited The module's POM with the import.
 * @throws {InputError} If the module's model would no longer be valid.
 */
export async function effectsOfImport(
  models: ModelBuilder,
  module: Pom,
  edited: Uint8Array,
  bom: ModelNode,
): Promise<Warning[]> {
  const before = await models.project(module.file);
  const document = parse(edited, module.path);
  const id = artifactKey(bom);
  let after: ModelBuildingResult;
  try {
    after = await models.project({ document, raw: readModel(document), folder: module.folder });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (errorsIn(error).every((one) => one instanceof UnavailableError)) {
      const message = `cannot tell whether the versions of ${id} take effect: ${error.problem}`;
      return [{ message, at: { file: module.path } }];
    }
    throw new InputError(`with the import of ${id}, ${error.problem}`, {
      at: { file: module.path },
      hint: error.hint,
      cause: error,
    });
  }

  const isNew = (reference: ModelNode) => dependencyKey(reference) === dependencyKey(bom);
  const newImport = after.model.update(
    MANAGED_DEPENDENCIES,
    (list) => list.withChildren(after.imports.filter(isNew)),
  );
  const imported = await models.boms.importInto(newImport, importerOf(after));
  const ignored: string[] = [];
  const replaced: string[] = [];
  let firstWinner: ModelNode | undefined;
  for (const entry of imported.list(...MANAGED_DEPENDENCIES)) {
    const version = entry.text("version");
    const old = managedEntry(before, entry);
    const name = artifactKey(entry);
    if (!old || old.text("version") === version) continue;
    if (managedEntry(after, entry)?.text("version") === version) {
      replaced.push(`${name} (${old.text("version")} -> ${version})`);
    } else {
      ignored.push(`${name} (${old.text("version")}, not ${version})`);
      firstWinner ??= old;
    }
  }

  const warnings: Warning[] = [];
  if (firstWinner) {
    const { boms } = models;
    const [step] = boms.importsLeadingTo(firstWinner.get("version") ?? firstWinner, before);
    warnings.push({
      message: `${id} does not set the version of ${firstFew(ignored)}: ` +
        "a managed entry or an earlier import wins",
      at: (step?.reference ?? firstWinner).location,
    });
  }
  // Another version of the same BOM is meant to change versions.
  if (replaced.length > 0 && !before.imports.some(isNew)) {
    const message = `${id} comes before the inherited imports, and changes ${firstFew(replaced)}`;
    warnings.push({ message, at: { file: module.path } });
  }
  return warnings;
}

/** The entry of an effective model that manages a dependency. */
export function managedEntry({ model }: ModelBuildingResult, dependency: ModelNode) {
  return model.at(...MANAGED_DEPENDENCIES)?.withKey(dependencyKey, dependencyKey(dependency))[0];
}
