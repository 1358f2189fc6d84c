import { artifactJson, dependencyNodeOf } from "../report/dependency_node.ts";
import { dotLines, mermaidLines } from "../report/graph_diagram.ts";
import { listedIn, listLines, treeLines } from "../report/graph_text.ts";
import { viewOf } from "../report/graph_view.ts";
import { linesIn, type Printable } from "../report/printable.ts";
import { type Graph, rootIdOf } from "../resolve/graph/graph.ts";
import type { Project } from "../resolve/project_builder.ts";
import { firstOfEachTopic, type InputError, type TopicWarning } from "../source/input_error.ts";
import { onEveryJdk } from "./every_jdk.ts";
import { resolveGraphs, resolving } from "./graphs.ts";
import { resultOfEachModule } from "./incremental/each_module.ts";
import { type ResolveOptions, viewOptionsOf } from "./resolve_dependencies.ts";
import type { OpenWorkspace, Result } from "./workspace.ts";

export interface DependencyReportOptions extends ResolveOptions {
  /** The `g:a:v` to resolve, in place of the selected modules. */
  readonly artifact?: string;
  /** A flat list, as `dependency:list` prints. */
  readonly list?: boolean;
  readonly format: "text" | "json" | "dot" | "mermaid" | "html";
  /** Looks at each module's model. Of its warnings on one topic, only the first is raised. */
  readonly warningsAbout?: (project: Project) => TopicWarning[];
}

interface ResolvedModule<T> {
  readonly value: T;
  readonly missing: readonly InputError[];
  readonly warnings: readonly TopicWarning[];
}

/** The selected modules' dependencies in one format, made a module at a time. */
export function dependencyReport(
  workspace: OpenWorkspace,
  options: DependencyReportOptions,
): Promise<Result<Printable>> {
  const lines = (printable: Printable) => linesIn(options.format, printable, []);
  return onEveryJdk(workspace, (open) => reportOn(open, options), lines);
}

async function reportOn(
  workspace: OpenWorkspace,
  options: DependencyReportOptions,
): Promise<Result<Printable>> {
  const { format, list, artifact } = options;
  const view = viewOptionsOf(workspace, {
    ...options,
    verbose: options.verbose || format === "html",
  });
  const report = async <T>(digest: (graph: Graph) => T, printable: (values: T[]) => Printable) => {
    const { values, missing } = artifact === undefined
      ? await ofModules(workspace, digest, options)
      : await resolveGraphs(workspace, { subject: artifact }, digest);
    return workspace.result(printable(values), missing);
  };
  if (list && format === "json") {
    return report(
      (graph) => ({ module: rootIdOf(graph), artifacts: listedIn(graph, view).map(artifactJson) }),
      (modules) => ({ json: () => ({ modules, missing: [] }) }),
    );
  }
  if (list) {
    return report(
      (graph) => ({ module: rootIdOf(graph), lines: listLines(listedIn(graph, view)) }),
      (lists) => ({
        text: () =>
          lists.flatMap(({ module, lines }) => lists.length > 1 ? [module, ...lines] : lines),
      }),
    );
  }
  if (format === "json") {
    return report(
      (graph) => dependencyNodeOf(viewOf(graph, view)),
      (modules) => ({ json: () => ({ modules, missing: [] }) }),
    );
  }
  if (format === "text") {
    const drawn = (graph: Graph) => {
      const shown = viewOf(graph, view);
      // Joined at once, since the pieces of all modules' lines would take ten times the memory.
      return view.include && shown.children.length === 0
        ? []
        : [treeLines(shown, view.verbose).join("\n")];
    };
    return report(drawn, (trees) => ({
      text: () => trees.flat(),
      remarks: view.include && trees.flat().length === 0
        ? ["No artifact fits groupId:artifactId:type:version as given."]
        : [],
    }));
  }
  return await report((graph) => viewOf(graph, view), (views) => ({
    dot: () => dotLines(views),
    mermaid: () => mermaidLines(views),
    html: async (
      missing,
    ) => [(await import("../report/html/graph_page.ts")).graphPage(views, missing)],
  }));
}

async function ofModules<T>(
  workspace: OpenWorkspace,
  digest: (graph: Graph) => T,
  { format, warningsAbout }: DependencyReportOptions,
): Promise<{ values: T[]; missing: InputError[] }> {
  // The other formats hold on to the graphs themselves.
  const isPlainData = format === "text" || format === "json";
  const modules = await resultOfEachModule<ResolvedModule<T>>(workspace, {
    prepare({ session }) {
      const { resolver } = resolving(workspace, session);
      return async (project) => {
        const graph = await resolver.graphOf(project);
        const warnings = warningsAbout?.(project) ?? [];
        return { value: digest(graph), missing: graph.missing, warnings };
      };
    },
    store: (module) => isPlainData && module.missing.length === 0 ? { data: module } : undefined,
    restore: ({ data }) => data as ResolvedModule<T>,
  });
  firstOfEachTopic(modules.flatMap(({ warnings }) => warnings)).forEach(workspace.session.warn);
  return {
    values: modules.map(({ value }) => value),
    missing: modules.flatMap(({ missing }) => missing),
  };
}
