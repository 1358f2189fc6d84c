import { isAbsolute } from "node:path";
import { printableReport, type ReportFormat } from "../report/findings/formats.ts";
import type { CheckReport } from "../report/findings/report.ts";
import { endingLines } from "../report/findings/summary.ts";
import { linesIn } from "../report/printable.ts";
import { isWithin, portablePath } from "../source/paths.ts";
import type { Result } from "../workspace/workspace.ts";
import { workingFolder } from "./disk.ts";
import { pathInRepository } from "./repository_paths.ts";

/**
 * The result of `check` as `pomtools check --format` prints it. It takes
 * the whole result, so that every format tells what is missing.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { check, formatReport, openWorkspace } from "@pomtools/cli/mod";
 *
 * const workspace = await openWorkspace("testdata/shop", { offline: true });
 * const result = await check(workspace);
 * assert.equal(JSON.parse(await formatReport(result, "sarif")).version, "2.1.0");
 * ```
 */
export async function formatReport(
  result: Pick<Result<CheckReport>, "value" | "missing">,
  format: ReportFormat = "text",
): Promise<string> {
  const folder = workingFolder();
  const shown = (path: string) =>
    isAbsolute(path) && isWithin(folder, path) ? portablePath(folder, path) : path;
  const missing = [...new Set(result.missing.map(({ problem }) => problem))];
  const lines = await linesIn(
    format,
    printableReport(result.value, { shown, inRepository: pathInRepository }),
    missing,
  );
  const ending = format === "text" ? endingLines(result.value, result.missing) : [];
  return [...lines, ...ending].map((line) => `${line}\n`).join("");
}
