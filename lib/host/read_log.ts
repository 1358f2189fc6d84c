import type { FileFacts } from "./cache/file_facts.ts";

/**
 * The files that this process has read, so that no derived file replaces one of them, and all else
 * that it has seen of the disk, so that the cache knows what a module's result depends on.
 *
 * This is the one state that a module of lib holds. A log that was passed around would miss each
 * read that was not given the log, and such a miss costs the user a file or a right answer. Only
 * the command line starts the log.
 */
let log: Set<string> | undefined;
let facts: FileFacts | undefined;

export function startReadLog(): void {
  log = new Set();
  facts = undefined;
}

export function noteRead(path: string): void {
  log?.add(path);
  facts?.noteLook(path, "content");
}

export function filesRead(): string[] {
  return [...log ?? []];
}

/** From now on, these facts hear of every look at the disk. Few commands need that. */
export function keepFacts(kept: FileFacts): void {
  facts = kept;
}

export function factsKept(): FileFacts | undefined {
  return facts;
}

/** Says that the run has used something that may differ the next time, though no file does. */
export function noteUnrepeatable(): void {
  if (facts) facts.isRepeatable = false;
}
