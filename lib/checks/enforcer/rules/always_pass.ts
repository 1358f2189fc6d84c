import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Always passes.",
    why: "An execution with no rules fails the build, and this rule fills the list.",
    configuration: "<alwaysPass/>",
  },
  parameters: {},
  check: () => [],
});
