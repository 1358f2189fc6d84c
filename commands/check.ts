import type { CheckName } from "../lib/checks/checks.ts";
import { refuseOverwriting } from "../lib/host/derived_files.ts";
import { absolute } from "../lib/host/disk.ts";
import { pathInRepository } from "../lib/host/repository_paths.ts";
import { painted, showProgress } from "../lib/host/terminal.ts";
import { printableReport } from "../lib/report/findings/formats.ts";
import { endingLines, summaryLines } from "../lib/report/findings/summary.ts";
import { counted } from "../lib/report/text.ts";
import { InputError } from "../lib/source/input_error.ts";
import { checkOutcome, CHECKS, DEFAULT_BASELINE, KEPT_CHECKS } from "../lib/workspace/check.ts";
import type { CheckOptions } from "../lib/workspace/checking/options.ts";
import type { CheckOutcome } from "../lib/workspace/checking/outcome.ts";
import { CHECK_FLAGS, checkOptions, FLAGS_BY_CHECK } from "./shell/check_flags.ts";
import { command, type Flags, type Status, type Values } from "./shell/command.ts";
import { EDIT_FLAGS, OUTPUT_FLAG, printOrWrite, writeOrDiff } from "./shell/editing.ts";
import { note, printError, shown } from "./shell/output.ts";
import { printResult } from "./shell/printer.ts";
import { BUILD_FLAGS } from "./shell/tree_flags.ts";
import { workspaceFor } from "./shell/workspace.ts";

const FLAGS = {
  "format": {
    choices: ["text", "json", "sarif", "github", "junit"],
    help: "How to print the findings (default: text)",
  },
  ...OUTPUT_FLAG,
  "phase": { value: "PHASE", help: "Count only the executions that mvn PHASE would run" },
  "strict": { help: "Fail also if a rule could not be run, or there is none" },
  "warn-only": { help: "Report errors as warnings" },
  "baseline": { value: "FILE", help: "Suppress the findings in this file" },
  "write-baseline": {
    optional: "FILE",
    help: `Put the findings in that file (default: ${DEFAULT_BASELINE})`,
  },
  "explain": { value: "RULE", help: "Tell what a rule checks and why, or list a check's rules" },
  "fix": { help: "Pin diverging dependencies, and drop exact duplicates" },
  "dry-run": EDIT_FLAGS["dry-run"],
  ...CHECK_FLAGS,
  ...BUILD_FLAGS,
} as const satisfies Flags;

export default command({
  operands: "[CHECK]...",
  arity: [0, Infinity],
  words: [...CHECKS.keys()],
  about:
    "Runs the checks that the POMs configure, or the checks that you name, and reports every\n" +
    "violation in every module. Exits with 1 if a check finds an error.",
  examples: [
    "--format sarif --output check.sarif",
    "enforcer --rules rules.xml",
    "--strict --phase verify",
    "--explain dependencyConvergence",
    "--fix --dry-run",
    "links --classes build/classes --classpath 'lib/*'",
  ],
  flags: FLAGS,
  flagGroups: [
    ...[...CHECKS].map(([name, { about }]) => ({
      heading: `${name}: ${about}`,
      flags: FLAGS_BY_CHECK[name],
    })),
    {
      heading: "custom: runs rules of your own, written in TypeScript",
      flags: FLAGS_BY_CHECK.custom,
    },
    {
      heading: "Flags for duplicates, links, forbidden and api, which read compiled classes:",
      flags: ["classes", "classpath", "jdk"],
    },
  ],
  editsInPlace: (flags) => flags.fix,
  async run(flags, operands) {
    if (flags.explain !== undefined) return await explain(flags.explain, flags);
    const options = await optionsOf(flags, operands);
    const isDryRun = flags["dry-run"] === true;
    // A fix needs the models, and the cache cannot know what a custom rule reads.
    const isKept = !flags.fix && !flags.rule &&
      (options.checks ?? []).every((name) => KEPT_CHECKS.includes(name));
    const workspace = workspaceFor(flags, {
      withoutProject: Boolean(options.classes ?? options.classpath),
      commandLine: isKept && ["check", flags, operands],
    });
    const fixed = flags.fix
      ? await (await import("../lib/workspace/fix_findings.ts"))
        .fixOutcome(workspace, options, isDryRun)
      : undefined;
    const result = fixed ?? await checkOutcome(workspace, options);

    // Before a fix or a baseline has changed anything.
    if (flags.output) refuseOverwriting([flags.output]);
    const printsDiff = flags.format !== "json" && !flags.output;
    const edit = fixed && await writeOrDiff(fixed.value.changes, flags, !printsDiff);
    if (fixed?.value.declined) note(fixed.value.declined);
    if (!isDryRun) await writeFiles(result.value, options);

    const { report } = result.value;
    const formats = printableReport(report, {
      shown,
      inRepository: pathInRepository,
      paint: flags.output ? undefined : (text, colour) => painted(text, colour, "stdout"),
    });
    // Whoever reads the file does not see stderr.
    const ending = flags.output ? endingLines(report, result.missing) : [];
    const printable = {
      ...formats,
      text: async () => [...await formats.text(), ...ending],
      json: () => ({ ...formats.json(), ...edit }),
    };
    let status: Status = report.fails ? 1 : 0;
    try {
      // A dry run's stdout is its diff.
      if (isDryRun && printsDiff) await printResult(result, { text: () => [] }, {});
      else await printResult(result, printable, flags);
    } catch (error) {
      // The rules that needed nothing of what is missing have run, so the totals still follow.
      if (!(error instanceof InputError) || result.missing.length === 0) throw error;
      printError(error);
      status = 2;
    }
    summaryLines(report, { verbose: flags.verbose, shown }).forEach(note);
    return status;
  },
});

async function explain(name: string, flags: Values<typeof FLAGS>): Promise<Status> {
  if (flags.format && flags.format !== "text" && flags.format !== "json") {
    throw new InputError("--explain prints text or json");
  }
  const { explainRule } = await import("../lib/workspace/explain_rule.ts");
  const { explainLines } = await import("../lib/report/findings/explanation.ts");
  const rules = await explainRule(name);
  return await printResult({ missing: [] }, {
    text: () => explainLines(rules),
    json: () => ({ rules }),
  }, flags);
}

async function optionsOf(flags: Values<typeof FLAGS>, operands: string[]): Promise<CheckOptions> {
  const writes = flags["write-baseline"];
  if (flags["dry-run"] && !flags.fix) throw new InputError("--dry-run goes with --fix");
  if (flags["dry-run"] && writes) throw new InputError("--dry-run cannot write a baseline");
  // `--write-baseline FILE` is what people type, and no check has such a name.
  const file = writes === true && !flags.baseline
    ? operands.find((operand) => /[./\\]/.test(operand))
    : undefined;
  return {
    ...await checkOptions(flags),
    // The job refuses a name that is no check.
    checks: operands.filter((operand) => operand !== file) as CheckName[],
    baseline: typeof writes === "string" ? writes : flags.baseline ?? file,
    updateBaseline: Boolean(writes),
    phase: flags.phase,
    strict: flags.strict,
    warnOnly: flags["warn-only"],
    resultFiles: !flags["dry-run"],
    onProgress: (module, total) => showProgress(`Checking module ${module} of ${total}`),
  };
}

async function writeFiles({ resultFiles, newBaseline }: CheckOutcome, options: CheckOptions) {
  // A new report holds the ignored issues too, so it may replace the report that names them.
  const reports = options.ignoreReports?.map(absolute);
  for (const { path, lines } of resultFiles) await printOrWrite(lines, path, reports);
  if (!newBaseline) return;
  const { path, lines, size } = newBaseline;
  await printOrWrite(lines, path, [path]);
  note(`Wrote ${counted(size, "finding")} to ${path}.`);
}
