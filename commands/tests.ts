import { counted } from "../lib/report/text.ts";
import { InputError } from "../lib/source/input_error.ts";
import type { TestClass } from "../lib/testing/test_classes.ts";
import { isShard, selectTests, type Shard } from "../lib/workspace/select_tests.ts";
import { command } from "./shell/command.ts";
import { FORMAT_FLAG, shown, warn } from "./shell/output.ts";
import { printResult } from "./shell/printer.ts";
import { BUILD_FLAGS } from "./shell/tree_flags.ts";
import { workspaceFor } from "./shell/workspace.ts";

export default command({
  operands: "",
  arity: [0, 0],
  about: "Lists the test classes that Surefire or Failsafe would run, without running them.",
  examples: ["--explain -Dtest='Cart*,!*Slow*'", "--shard 2/4 --excludes --output /tmp/shard.txt"],
  flags: {
    failsafe: { help: "List the tests of Failsafe instead" },
    explain: { help: "List every class, with the pattern that decides on it" },
    shard: { value: "K/N", help: "Print the K-th of N shards, as a value for -Dtest or -Dit.test" },
    excludes: {
      help: "Print the shard as a file for -Dsurefire.excludesFile, which loses no test",
    },
    reports: {
      value: "FOLDER",
      repeats: true,
      help: "Balance the shards by these XML reports",
    },
    output: { value: "FILE", help: "Write to this file instead of stdout" },
    ...FORMAT_FLAG,
    ...BUILD_FLAGS,
  },
  async run(flags) {
    const options = {
      runner: flags.failsafe ? "failsafe" as const : "surefire" as const,
      shard: flags.shard === undefined ? undefined : shardOf(flags.shard),
      excludes: flags.excludes,
      reports: flags.reports,
    };
    const result = await selectTests(workspaceFor(flags), options);
    const { classes, shard } = result.value;
    const selected = classes.filter(({ selected }) => selected);
    if ((shard?.total ?? selected.length) === 0) {
      const advice = flags.explain ? "" : ". --explain tells why";
      const reason = classes.length === 0 ? ", as there is none" : advice;
      warn([{ message: `no test class is selected at all${reason}` }]);
    }
    if (shard && flags.reports && shard.total > 0 && shard.timed === 0) {
      warn([{ message: "--reports has the time of none of the classes" }]);
    }
    return printResult(result, {
      text() {
        if (flags.explain) return classes.map(explanationOf);
        if (shard?.excludes) return shard.excludes.trimEnd().split("\n");
        return shard ? [shard.option] : [...new Set(selected.map(nameOf))];
      },
      json: () => ({
        tests: (flags.explain ? classes : selected).map(jsonOf),
        option: shard?.option || undefined,
        excludes: shard?.excludes,
      }),
      remarks: shard ? [summaryOf(shard)] : [],
    }, flags);
  },
});

function shardOf(text: string): { number: number; count: number } {
  const [number = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split("/").map(Number) : [];
  if (isShard({ number, count })) return { number, count };
  throw new InputError(`--shard cannot be "${text}"`, {
    hint: "Write K/N, with K from 1 to N, such as 1/4.",
  });
}

function summaryOf({ size, total, timed, excludes }: Shard): string {
  const untimed = excludes ? "split by their names" : "balanced by their number";
  const measure = timed > 0 ? `balanced by the reported times of ${timed}` : untimed;
  return `${size} of ${counted(total, "class", "classes")}, ${measure}.`;
}

function nameOf({ name, methods }: TestClass): string {
  return methods ? `${name}#${methods.join("+")}` : name;
}

function explanationOf(test: TestClass): string {
  return `${test.selected ? "+" : "-"} ${nameOf(test)}: ${reasonFor(test)}`;
}

function reasonFor({ pattern, selected, remark }: TestClass): string {
  let decision = selected || remark ? "no exclude fits" : "no include fits";
  if (pattern) {
    const { text, excludes, at, from } = pattern;
    const origin = at ? `${shown(at.file)}:${at.line}` : from;
    decision = `${excludes ? "excluded" : "included"} by ${text} (${origin})`;
  }
  return remark ? `${decision}, but ${remark}` : decision;
}

function jsonOf(test: TestClass) {
  const { module, name, selected, methods, pattern } = test;
  return { module, name, selected, methods, pattern: pattern?.text, reason: reasonFor(test) };
}
