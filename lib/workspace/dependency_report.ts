import { artifactJson, dependencyNodeOf } from "../report/dependency_node.ts";
import { dotLines, mermaidLines } from "../report/graph_diagram.ts";
import { listedIn, listLines, treeLines } from "../report/graph_text.ts";
import { viewOf } from "../report/graph_view.ts";
import { linesIn, type Printable } from "../report/printable.ts";
import { type Graph, rootIdOf } from "../resolve/graph/graph.ts";
import { onEveryJdk } from "./every_jdk.ts";
import { resolveGraphs } from "./graphs.ts";
import { type ResolveOptions, viewOptionsOf } from "./resolve_dependencies.ts";
import type { OpenWorkspace, Result } from "./workspace.ts";

export interface DependencyReportOptions extends ResolveOptions {
  /** The `g:a:v` to resolve, in place of the selected modules. */
  readonly artifact?: string;
  /** A flat list, as `dependency:list` prints. */
  readonly list?: boolean;
  readonly format: "text" | "json" | "dot" | "mermaid" | "html";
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
    const what = artifact === undefined ? { byDefault: "modules" as const } : { subject: artifact };
    const { values, missing } = await resolveGraphs(workspace, what, digest);
    return workspace.result(printable(values), missing);
  };
  if (list) {
    return report(
      (graph) => ({ module: rootIdOf(graph), nodes: listedIn(graph, view) }),
      (lists) => ({
        text: () =>
          lists.flatMap((
            { module, nodes },
          ) => [...lists.length > 1 ? [module] : [], ...listLines(nodes)]),
        json: () => ({
          modules: lists.map(({ module, nodes }) => ({
            module,
            artifacts: nodes.map(artifactJson),
          })),
          missing: [],
        }),
      }),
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
    json: () => ({ modules: views.map(dependencyNodeOf), missing: [] }),
    dot: () => dotLines(views),
    mermaid: () => mermaidLines(views),
    html: async (
      missing,
    ) => [(await import("../report/html/graph_page.ts")).graphPage(views, missing)],
  }));
}
