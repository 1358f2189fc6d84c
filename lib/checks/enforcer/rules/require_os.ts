import { systemProperty } from "../../../model/environment.ts";
import { branch } from "../../../model/node.ts";
import { choiceOf } from "../../../model/plugin_parameters.ts";
import { osMatches } from "../../../model/profiles/os_condition.ts";
import { InputError } from "../../../source/input_error.ts";
import { flag, located } from "../../../model/parameter_readers.ts";
import { rule } from "../rule.ts";

const FAMILIES = [
  "dos",
  "mac",
  "netware",
  "openvms",
  "os/2",
  "os/400",
  "tandem",
  "unix",
  "win9x",
  "windows",
  "z/os",
];

export default rule({
  help: {
    what: "The operating system must fit, as it would to activate a profile.",
    why: "A build that makes native code or runs scripts works only on some systems.",
    configuration: `<requireOS>
  <arch>aarch64</arch>
</requireOS>`,
    finding: "Linux 6.1 amd64 does not have arch aarch64",
  },
  parameters: {
    family: located,
    name: located,
    version: located,
    arch: located,
    display: flag(false),
  },
  isGlobal: true,
  check({ family, name, version, arch }, { environment }, { at }) {
    const condition = branch("os", [family, name, version, arch]);
    if (condition.children.length === 0) {
      throw new InputError("<requireOS> needs <family>, <name>, <version> or <arch>", { at });
    }
    choiceOf(family?.withValue(family.value.replace(/^!/, "")), FAMILIES);
    const actual = ["name", "version", "arch"].map((part) =>
      systemProperty(environment, `os.${part}`)
    );
    const wanted = condition.children.map((part) => `${part.name} ${part.value}`);
    return osMatches(condition, environment) ? [] : [{
      subject: "os",
      message: `${actual.join(" ")} does not have ${wanted.join(", ")}`,
      at,
      advice: "Build on another machine.",
    }];
  },
});
