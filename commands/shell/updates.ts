import { absolute } from "../../lib/host/disk.ts";
import { clearProgress } from "../../lib/host/terminal.ts";
import { namedArtifacts, VERSIONS_FIELDS } from "../../lib/match/artifact_pattern.ts";
import { counted } from "../../lib/report/text.ts";
import { artifactsOf, describeSite, updateJson } from "../../lib/report/updates.ts";
import { NotFoundError } from "../../lib/resolve/repository/repositories.ts";
import { STEPS } from "../../lib/resolve/updates/policy.ts";
import { type Survey, surveyUpdates, type Update } from "../../lib/resolve/updates/updates.ts";
import { InputError } from "../../lib/source/input_error.ts";
import type { Flags, Values } from "./command.ts";
import { shown, warn, withShownFile } from "./output.ts";
import { openProjects } from "./projects.ts";
import { BUILD_FLAGS, selected } from "./tree_flags.ts";

export const UPDATE_FLAGS = {
  "allow": { choices: STEPS, help: "The largest step to take (default: major)" },
  "pre-releases": { help: "Offer alphas, betas, milestones and release candidates too" },
  "any-flavour": { help: "Offer -android for -jre, dates for numbers, and the like" },
  "ignore": { value: "REGEXES", help: "The plugin's ignoredVersions" },
  "rules": { value: "FILE", help: "A rules file of versions-maven-plugin" },
  ...BUILD_FLAGS,
} as const satisfies Flags;

export async function survey(
  flags: Values<typeof UPDATE_FLAGS>,
  patterns: readonly string[],
): Promise<Survey> {
  const { build, tree } = await openProjects({ ...flags, projects: undefined }, "root");
  const found = await surveyUpdates(build, selected(tree(), flags), {
    allow: flags.allow,
    preReleases: flags["pre-releases"],
    anyFlavour: flags["any-flavour"],
    only: patterns.length > 0 ? namedArtifacts(patterns, VERSIONS_FIELDS) : undefined,
    overrides: {
      ignoredVersions: flags.ignore,
      rulesUri: flags.rules && (/^\w\w+:/.test(flags.rules) ? flags.rules : absolute(flags.rules)),
    },
  }).finally(clearProgress);
  if (found.sites === 0 && patterns.length > 0) {
    throw new InputError(`no declared version fits ${patterns.join(" or ")}`, {
      hint:
        "Write groupId:artifactId, or either alone. A third part is the present version, not the wanted one.",
    });
  }
  warn(found.heldBack.map(({ site, by }) => ({
    message: `${describeSite(site)} is held back by ${by.join(", ")}, which has no such update`,
    at: site.at,
  })));
  return found;
}

export function updateLine({ site, to }: Update): string {
  return `${shown(site.at.file)}:${site.at.line}: ${describeSite(site)} ${site.version} -> ${to}`;
}

export function surveyJson({ updates, unchecked }: Survey): object {
  return {
    updates: updates.map(updateJson).map(withShownFile),
    unchecked: unchecked.map(({ site, problem }) => (
      {
        artifacts: artifactsOf(site),
        problem: withAnswers(problem),
        file: shown(site.at.file),
        line: site.at.line,
      }
    )),
  };
}

/** What could not be checked must not pass for up to date. */
export function refuseUnchecked({ unchecked }: Survey): void {
  if (unchecked.length === 0) return;
  warn(unchecked.map(({ site, problem }) => ({ message: withAnswers(problem), at: site.at })));
  throw new InputError(`${counted(unchecked.length, "version")} could not be checked`, {
    hint: unchecked[0]!.problem.hint,
  });
}

function withAnswers(problem: InputError): string {
  const answers = problem instanceof NotFoundError ? problem.answers.join("; ") : "";
  return answers ? `${problem.problem} (${answers})` : problem.message;
}
