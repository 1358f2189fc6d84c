import type { Finding } from "../../mod.ts";
import { refusalOf } from "./check_comparison.ts";
import { forbiddenIn } from "./check_logs.ts";
import { fetched, pomtools, run } from "./maven.ts";

export const FORBIDDEN_APIS = "de.thetaphi:forbiddenapis:3.11";
export const SNIFFER_VERSION = "1.29.1";
export const SNIFFER = `org.codehaus.mojo:animal-sniffer:${SNIFFER_VERSION}`;

/** Throws unless every rule has run: no findings must not be mistaken for a pass. */
export function findingsOf(folder: string, ...args: string[]): Finding[] {
  const outcome = pomtools(folder, "check", "--format=json", ...args);
  const refusal = refusalOf(outcome);
  if (refusal) throw new Error(refusal);
  return JSON.parse(outcome.out).findings;
}

/** What forbidden-apis' command line finds, each as class, line if it has one, and signature. */
export function forbiddenByTool(...args: string[]): string[] {
  const { out, err } = run("java", [
    "-jar",
    fetched(FORBIDDEN_APIS),
    "--allowmissingclasses",
    ...args,
  ]);
  if (!/Scanned \d+ class/.test(out + err)) throw new Error(out + err);
  return forbiddenIn(err);
}
