import type { Finding } from "../../source/finding.ts";
import { detailsOf, oneLine, ruleIdOf, sharedFindings } from "./report.ts";

const MAX_EXCERPT = 160;

/** Gives a piece of text in a colour, or as it is. */
export type Paint = (text: string, colour: "red" | "yellow" | "bold" | "dim") => string;

export function textLines(findings: readonly Finding[], paint: Paint = (text) => text): string[] {
  return sharedFindings(findings).flatMap((finding, i) => {
    const { file, line, severity, message, excerpt = "" } = finding;
    const shown = excerpt.length > MAX_EXCERPT ? `${excerpt.slice(0, MAX_EXCERPT)}…` : excerpt;
    return [
      ...i > 0 ? [""] : [],
      [
        paint(oneLine(`${file}:${line}:`), "bold"),
        paint(`${severity}:`, severity === "error" ? "red" : "yellow"),
        oneLine(message).trim(),
        paint(oneLine(`[${ruleIdOf(finding)}]`), "dim"),
      ].join(" "),
      ...shown ? [`  ${paint(`${line} |`, "dim")} ${oneLine(shown)}`] : [],
      ...detailsOf(finding).map((detail) => `  ${detail}`),
    ];
  });
}
