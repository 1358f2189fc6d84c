import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Always fails.",
    why: "It proves that a set-up really runs its rules.",
    configuration: "<alwaysFail/>",
    finding: "this rule always fails",
  },
  parameters: {},
  check: (_, module, { at }) => [{ subject: module.id, message: "this rule always fails", at }],
});
