import { executionNodesOf, isOn } from "../model/plugin_parameters.ts";
import type { ModuleContext } from "./module_context.ts";

/** A goal that can fail a build: its plugin's artifactId, its name and its default phase. */
type Goal = `${string}:${string}@${string}`;

/** The well-known checks that pomtools does not run. Forks keep the artifactId, so no groupId. */
const OTHER_CHECKS: Readonly<Record<string, readonly Goal[]>> = {
  "bnd baseline": [
    "bnd-baseline-maven-plugin:baseline@verify",
    "maven-bundle-plugin:baseline@verify",
  ],
  "Checkstyle": ["maven-checkstyle-plugin:check@verify"],
  "Clirr": ["clirr-maven-plugin:check@verify"],
  "dependency:analyze": [
    "maven-dependency-plugin:analyze@verify",
    "maven-dependency-plugin:analyze-only@verify",
  ],
  "dependency:analyze-duplicate": ["maven-dependency-plugin:analyze-duplicate@verify"],
  "dependency:analyze-exclusions": ["maven-dependency-plugin:analyze-exclusions@verify"],
  "dependency-management": ["dependency-management-maven-plugin:analyze@validate"],
  "dependency-scope": ["dependency-scope-maven-plugin:check@validate"],
  "dependency-versions-check": [
    "dependency-versions-check-maven-plugin:check@verify",
    "maven-dependency-versions-check-plugin:check@verify",
  ],
  "detekt": ["detekt-maven-plugin:check@verify"],
  "EditorConfig": ["editorconfig-maven-plugin:check@verify"],
  "FindBugs": ["findbugs-maven-plugin:check@verify"],
  "fmt": ["fmt-maven-plugin:check@verify"],
  "formatter": ["formatter-maven-plugin:validate@validate"],
  "ImpSort": ["impsort-maven-plugin:check@process-sources"],
  "JaCoCo": ["jacoco-maven-plugin:check@verify"],
  "japicmp": ["japicmp-maven-plugin:cmp@verify"],
  "jdeps": ["maven-jdeps-plugin:jdkinternals@process-classes"],
  "ktlint": ["ktlint-maven-plugin:check@verify"],
  "license headers": [
    "license-maven-plugin:check@verify",
    "license-maven-plugin:check-file-header@verify",
    "maven-license-plugin:check@verify",
  ],
  "Modernizer": ["modernizer-maven-plugin:modernizer@process-test-classes"],
  "OSS Index": [
    "ossindex-maven-plugin:audit@verify",
    "ossindex-maven-plugin:audit-aggregate@verify",
  ],
  "OWASP Dependency-Check": [
    "dependency-check-maven:check@verify",
    "dependency-check-maven:aggregate@verify",
  ],
  "PMD": ["maven-pmd-plugin:check@verify", "maven-pmd-plugin:cpd-check@verify"],
  "Prettier": ["prettier-maven-plugin:check@validate"],
  "RAT": ["apache-rat-plugin:check@validate"],
  "Revapi": ["revapi-maven-plugin:check@verify"],
  "Scalastyle": ["scalastyle-maven-plugin:check@verify"],
  "SortPom": ["sortpom-maven-plugin:verify@validate"],
  "SpotBugs": ["spotbugs-maven-plugin:check@verify", "spotbugs-maven-plugin:verify@verify"],
  "Spotless": ["spotless-maven-plugin:check@verify"],
  "Spring Java Format": ["spring-javaformat-maven-plugin:validate@validate"],
  "Tidy": ["tidy-maven-plugin:check@verify"],
};

const GOALS_BY_PLUGIN = Map.groupBy(
  Object.entries(OTHER_CHECKS).flatMap(([name, goals]) =>
    goals.map((written) => {
      const [artifactId, goal, defaultPhase] = written.split(/[:@]/);
      return { name, artifactId, goal: goal!, defaultPhase };
    })
  ),
  ({ artifactId }) => artifactId,
);

/** The names of the well-known checks that a module's build runs and pomtools does not. */
export function checksLeftToMaven(module: ModuleContext): string[] {
  return module.model.list("build", "plugins").flatMap((plugin) =>
    (GOALS_BY_PLUGIN.get(plugin.text("artifactId")) ?? []).filter(({ goal, defaultPhase }) =>
      executionNodesOf(plugin, goal).some((execution) =>
        module.reaches(execution.text("phase") ?? defaultPhase) &&
        !isOn(module.uncheckedParameters(execution.get("configuration"))("skip"))
      )
    ).map(({ name }) => name)
  );
}

/** Each of these names once, in the order of the table. */
export function inUsualOrder(names: readonly string[]): string[] {
  return Object.keys(OTHER_CHECKS).filter((name) => names.includes(name));
}
