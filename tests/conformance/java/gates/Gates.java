import com.google.gson.Gson;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.inject.Named;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutionException;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionRunner;
import org.apache.maven.plugin.MojosExecutionStrategy;
import org.apache.maven.project.MavenProject;
import org.eclipse.sisu.Priority;

/**
 * Makes a build run only the goals that pomtools replaces, and the plugins that make what those
 * goals read. A check that fails does not stop the build, so that every check has an outcome.
 * A project that needs more goals names them, as `-Dgates.also=ARTIFACT:GOAL,ARTIFACT:GOAL@ID`.
 */
@Named
@Priority(10)
public class Gates implements MojosExecutionStrategy {
  private static final Map<String, String> CHECKS = Map.of(
      "maven-enforcer-plugin:enforce", "enforcer",
      "maven-dependency-plugin:analyze-dep-mgt", "dep-mgt",
      "duplicate-finder-maven-plugin:check", "duplicates",
      "maven-duplicate-finder-plugin:check", "duplicates",
      "missinglink-maven-plugin:check", "links",
      "forbiddenapis:check", "forbidden",
      "forbiddenapis:testCheck", "forbidden",
      "animal-sniffer-maven-plugin:check", "api");

  private static final Set<String> BUILDERS = Set.of(
      "animal-sniffer-maven-plugin", "bnd-maven-plugin", "build-helper-maven-plugin",
      "maven-bundle-plugin", "maven-compiler-plugin", "maven-install-plugin", "maven-jar-plugin",
      "maven-plugin-plugin", "maven-resources-plugin", "maven-shade-plugin", "maven-war-plugin",
      "modello-maven-plugin", "moditect-maven-plugin", "properties-maven-plugin", "replacer",
      "templating-maven-plugin");

  @Override
  public void execute(List<MojoExecution> executions, MavenSession session, MojoExecutionRunner runner)
      throws LifecycleExecutionException {
    List<String> also = List.of(session.getUserProperties().getProperty("gates.also", "").split(","));
    for (MojoExecution execution : executions) {
      String goal = execution.getArtifactId() + ":" + execution.getGoal();
      String check = CHECKS.get(goal);
      boolean isAskedFor = also.contains(goal) || also.contains(goal + "@" + execution.getExecutionId());
      if (check != null) runCheck(check, execution, session.getCurrentProject(), runner);
      else if (BUILDERS.contains(execution.getArtifactId()) || isAskedFor) runner.run(execution);
      else System.out.println("[LEFT OUT] " + goal);
    }
  }

  /** Prints the check's log between two marks, the second with its outcome as JSON. */
  private void runCheck(String check, MojoExecution execution, MavenProject project, MojoExecutionRunner runner) {
    var failFast = execution.getConfiguration().getChild("failFast");
    if (failFast != null) failFast.setValue("false");
    System.out.println("[CHECK BEGINS]");
    String failure = "";
    try {
      runner.run(execution);
    } catch (LifecycleExecutionException failed) {
      failure = failed.getMessage();
    }
    System.out.println("[CHECK ENDS] " + new Gson().toJson(Map.of(
        "check", check,
        "module", project.getGroupId() + ":" + project.getArtifactId(),
        "failure", failure)));
  }
}
