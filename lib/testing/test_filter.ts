import { type TestPattern, testPatterns } from "../match/test_pattern.ts";
import type { ModelNode } from "../model/node.ts";
import { isSet, located } from "../model/parameter_readers.ts";
import type { Parameters } from "../model/plugin_parameters.ts";
import type { Project } from "../resolve/project_builder.ts";
import type { Runner } from "../resolve/classpath.ts";
import type { Files } from "../source/files.ts";
import { InputError } from "../source/input_error.ts";
import { follow } from "../source/paths.ts";
import { Source } from "../source/source.ts";

/** From `getDefaultIncludes` of `SurefireMojo` and of `IntegrationTestMojo`. */
const DEFAULT_INCLUDES = {
  surefire: "**/Test*.java, **/*Test.java, **/*Tests.java, **/*TestCase.java",
  failsafe: "**/IT*.java, **/*IT.java, **/*ITCase.java",
};
/** The default exclude of `AbstractSurefireMojo`. */
export const NESTED_CLASSES = "**/*$*";

/** A pattern with the name of the parameter that it comes from. */
export interface SelectionPattern extends TestPattern {
  readonly from: string;
}

/**
 * The patterns of one execution of Surefire or Failsafe.
 *
 * @param hasListProperties Whether the release knows `-Dsurefire.includes` and `-Dsurefire.excludes`.
 */
export function patternsOf(
  project: Project,
  runner: Runner,
  parameter: Parameters,
  files: Files,
  hasListProperties: boolean,
): SelectionPattern[] {
  const patterns = (list: string, from: string, excludes = false, at?: SelectionPattern["at"]) =>
    testPatterns(list, excludes, at).map((pattern) => ({ ...pattern, from }));

  const property = runner === "surefire" ? "test" : "it.test";
  const given = located(parameter("test", property));
  if (given) {
    return patterns(
      given.value,
      given.location ? "<test>" : `-D${property}`,
      false,
      given.location,
    );
  }

  const listed = (name: "includes" | "excludes", fallback: string) => {
    const excludes = name === "excludes";
    const list = parameter(name, hasListProperties ? `${runner}.${name}` : undefined);
    const file = located(parameter(`${name}File`, `${runner}.${name}File`));
    const source = file && sourceOf(file, project, files);
    const all = [
      ...source?.contentLines().flatMap(({ text, offset }) =>
        patterns(text, `${name}File`, excludes, source.locate(offset))
      ) ?? [],
      ...(list?.children.length ? list.children : [list]).filter(isSet).flatMap((
        { value, location },
      ) => patterns(value, name, excludes, location)),
    ];
    // Even an empty item replaces the default (`AbstractSurefireMojo#getExcludeList`).
    return all.length > 0 || list?.children.length ? all : patterns(fallback, "default", excludes);
  };
  return [...listed("includes", DEFAULT_INCLUDES[runner]), ...listed("excludes", NESTED_CLASSES)];
}

function sourceOf(file: ModelNode & { value: string }, project: Project, files: Files): Source {
  const path = follow(project.file.folder!, file.value);
  const bytes = files.read(path);
  if (bytes) return new Source(path, bytes);
  throw new InputError(`there is no ${file.name} ${path}`, {
    at: file.location,
    hint: "Check the path.",
  });
}

/**
 * The pattern that decides on a class or one of its methods. If no include matches, the class is
 * selected only if there are no includes at all (`TestListResolver#shouldRun`).
 */
export function decide(
  patterns: readonly SelectionPattern[],
  path: string,
  method?: string,
): { selected: boolean; pattern?: SelectionPattern } {
  const fitting = patterns.filter(({ fitsClass, fitsMethod, excludes }) =>
    fitsClass(path) && (!fitsMethod || (method === undefined ? !excludes : fitsMethod(method)))
  );
  const include = fitting.find(({ excludes }) => !excludes);
  if (!include && patterns.some(({ excludes }) => !excludes)) return { selected: false };
  const exclude = fitting.find(({ excludes }) => excludes);
  return { selected: !exclude, pattern: exclude ?? include };
}
