import { NotFoundError } from "../resolve/repository/answers.ts";
import type { VersionDeclaration } from "../resolve/updates/declarations.ts";
import type { Skipped, Unchecked, Update } from "../resolve/updates/choose_updates.ts";
import { artifactOfUse } from "../resolve/updates/uses.ts";
import type { Warning } from "../source/input_error.ts";
import { counted } from "./text.ts";

/** More declarations than this with one reason are given as one line. */
const MAX_LINES_PER_REASON = 5;

export function artifactsOf({ sources }: VersionDeclaration): string[] {
  return [...new Set(sources.map(artifactOfUse))];
}

export function describeDeclaration(declaration: VersionDeclaration): string {
  const { property, sources } = declaration;
  const artifacts = artifactsOf(declaration);
  if (!property) return `${sources[0]!.kind} ${artifacts[0]}`;
  return `property ${property} (${firstOf(artifacts, 1)})`;
}

function firstOf(names: readonly string[], count: number): string {
  const more = names.length > count ? ` and ${names.length - count} more` : "";
  return names.slice(0, count).join(", ") + more;
}

function namesOf(items: readonly { declaration: VersionDeclaration }[]): string {
  const names = items.map(({ declaration }) =>
    declaration.property ?? artifactsOf(declaration)[0]!
  );
  return firstOf([...new Set(names)], MAX_LINES_PER_REASON);
}

/** A line for each newer version that was not taken, and for each declaration that was left. */
export function skippedRemarks(skipped: readonly Skipped[]): Warning[] {
  const left = Map.groupBy(skipped.filter(({ version }) => !version), ({ reason }) => reason);
  const many = new Map([...left].filter(([, alike]) => alike.length > MAX_LINES_PER_REASON));
  return [
    ...skipped.filter(({ version, reason }) => version || !many.has(reason))
      .map(({ declaration, version, reason }) => ({
        message: `${describeDeclaration(declaration)} ${
          version ? `skips ${version}` : `stays at ${declaration.version}`
        }, as ${reason}`,
        at: { file: declaration.at.file, line: declaration.at.line },
      })),
    ...[...many].map(([reason, alike]) => ({
      message: `${alike.length} versions stay, each as ${reason}: ${namesOf(alike)}`,
    })),
  ];
}

/** @param offline Then files are missing for one reason, which is said once. */
export function uncheckedWarnings(unchecked: readonly Unchecked[], offline: boolean): Warning[] {
  const notFetched = unchecked.filter(({ problem }) => offline && problem instanceof NotFoundError);
  const summed = notFetched.length > 1 ? notFetched : [];
  const warnings: Warning[] = unchecked.filter((one) => !summed.includes(one))
    .map((one) => ({ message: problemOf(one), at: one.declaration.at }));
  if (summed.length === 0) return warnings;
  const count = counted(summed.length, "version");
  return [...warnings, {
    message: `offline, the repositories cannot be asked about ${count}: ${namesOf(summed)}`,
  }];
}

function problemOf({ problem }: Unchecked): string {
  const answers = problem instanceof NotFoundError ? problem.answers.join("; ") : "";
  if (!answers) return problem.message;
  return problem.problem.endsWith(")") ? problem.problem : `${problem.problem} (${answers})`;
}

function declarationJson(declaration: VersionDeclaration) {
  const { property, version, sources } = declaration;
  return {
    kind: property ? "property" : sources[0]!.kind,
    property,
    artifacts: artifactsOf(declaration),
    from: version,
  };
}

export function updateJson({ declaration, to }: Update) {
  const { file, line } = declaration.at;
  return { ...declarationJson(declaration), to, file, line };
}

export function skippedJson({ declaration, version, reason }: Skipped) {
  const { file, line } = declaration.at;
  return { ...declarationJson(declaration), version, reason, file, line };
}

export function uncheckedJson(unchecked: Unchecked) {
  const { declaration } = unchecked;
  const { file, line } = declaration.at;
  return { artifacts: artifactsOf(declaration), problem: problemOf(unchecked), file, line };
}
