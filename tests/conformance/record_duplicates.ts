import { conflictsInResult } from "../support/bytecode.ts";
import {
  CLASS_RULES,
  DUPLICATE_CASES,
  duplicateFinderWith,
  modulesWith,
} from "../support/duplicate_cases.ts";
import { enforcerWith } from "../support/enforcer_cases.ts";
import { Folder } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { LOCAL_REPOSITORY, mvn } from "./maven.ts";

/** The modules that fail. */
export function failingIn(project: Folder): string[] {
  const isolated = [
    `-Dmaven.repo.local=${project.path("local")}`,
    `-Dmaven.repo.local.tail=${LOCAL_REPOSITORY}`,
  ];
  const { out } = mvn(project.root, ...isolated, "--fail-never", "validate");
  return [...out.matchAll(/^\[ERROR\] Failed to execute goal \S+ \(\S+\) on project (\w+)/gm)].map((
    [, name],
  ) => name!);
}

export function recordDuplicates(): Record<string, unknown> {
  using finder = new Folder(modulesWith(DUPLICATE_CASES.map(duplicateFinderWith)));
  const extra = x.dependencies("org.codehaus.mojo:extra-enforcer-rules:1.12.1");
  // The rule would otherwise pass over a jar that another module has judged.
  const plugins = CLASS_RULES.map((rule) =>
    rule.replace("</enforceB", "<processOncePerSession>false</processOncePerSession>$&")
  )
    .map((rule) =>
      enforcerWith(x.nest("rules", rule)).replace(
        "<executions>",
        `${rule.startsWith("<ban") ? extra : ""}$&`,
      )
    );
  using enforcer = new Folder(modulesWith(plugins));
  return {
    failing: failingIn(finder),
    conflicts: DUPLICATE_CASES.map((_, i) =>
      conflictsInResult(finder.read(`m${i}/target/duplicate-finder-result.xml`))
    ),
    failingRules: failingIn(enforcer),
  };
}
