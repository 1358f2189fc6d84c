import type { WrittenLines } from "../model/write.ts";
import { type Describe, effectiveJson, effectiveLines, inProjects } from "../report/effective.ts";
import type { Printable } from "../report/printable.ts";
import type { Project } from "../resolve/project_builder.ts";
import { firstOfEachTopic, type InputError, type TopicWarning } from "../source/input_error.ts";
import { projectOf } from "./effective_pom.ts";
import { type ModuleJob, resultOfEachModule, resultsOf } from "./incremental/each_module.ts";
import type { OpenWorkspace, Result } from "./workspace.ts";

export interface EffectiveReportOptions {
  /** The `g:a:v` of a published POM, in place of the selected modules. */
  readonly artifact?: string;
  readonly format: "xml" | "json";
  readonly describe?: Describe;
  /** Looks at the model in which Maven would run the goal. */
  readonly warningsAbout?: (project: Project) => TopicWarning[];
}

interface EffectiveModule {
  readonly lines: readonly string[];
  readonly json?: unknown;
  readonly warnings: readonly TopicWarning[];
  readonly missing: readonly InputError[];
}

/** What `mvn help:effective-pom` prints: of the selected modules, or of one artifact. */
export async function effectiveReport(
  workspace: OpenWorkspace,
  options: EffectiveReportOptions,
): Promise<Result<Printable>> {
  const job = effectiveJob(workspace, options);
  const modules = options.artifact === undefined
    ? await resultOfEachModule(workspace, job)
    : await resultsOf(await projectOf(workspace, options.artifact), job);
  firstOfEachTopic(modules.flatMap(({ warnings }) => warnings)).forEach(workspace.session.warn);
  return workspace.result({
    xml: () => inProjects(modules.map(({ lines }) => lines)),
    json: () => ({ projects: modules.map(({ json }) => json) }),
  }, modules.flatMap(({ missing }) => missing));
}

function effectiveJob(
  { root, options: { projects: selected } }: OpenWorkspace,
  { format, describe, warningsAbout }: EffectiveReportOptions,
): ModuleJob<EffectiveModule> {
  return {
    prepare({ session: { plugins }, projects }, count) {
      // Maven chooses missing plugin versions only for the project in which the help goal runs.
      const top = projects.find(({ file }) => file === root) ?? projects[0]!;
      const shared: WrittenLines | undefined = count > 1 ? new Map() : undefined;
      return async (project) => {
        const { warnings, missing } = plugins.gapsOf(project);
        const model = project === top && project.file.folder
          ? await plugins.withVersions(project, undefined, (error) => missing.push(error))
          : project.model;
        if (project === top || selected) warnings.push(...warningsAbout?.(project) ?? []);
        return format === "json"
          ? { lines: [], json: effectiveJson(model, describe), warnings, missing }
          : { lines: effectiveLines(model, describe, shared), warnings, missing };
      };
    },
    // As JSON the modules share no text, so that they would fill the cache.
    store: ({ lines, warnings, missing }) =>
      format === "xml" && missing.length === 0 ? { data: warnings, texts: lines } : undefined,
    restore: ({ data, texts }) => ({ lines: texts, warnings: data as TopicWarning[], missing: [] }),
  };
}
