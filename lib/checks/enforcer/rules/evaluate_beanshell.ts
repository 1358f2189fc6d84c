import { text } from "../../../model/parameter_readers.ts";
import { NotRun } from "../../rule_result.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "A BeanShell `condition` must be true. That needs a JVM, so pomtools lists the rule " +
      "as not run.",
    why: "It expresses a condition that no other rule has.",
    configuration: `<evaluateBeanshell>
  <condition>"\${project.artifactId}".length() > 3</condition>
</evaluateBeanshell>`,
  },
  parameters: { condition: text },
  check() {
    // A POM must never be able to make pomtools run a script.
    throw new NotRun("BeanShell needs a JVM");
  },
});
