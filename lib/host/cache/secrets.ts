import type { ModelNode } from "../../model/node.ts";
import { isSecretName } from "../../model/secrets.ts";
import { escapeAttribute, escapeText } from "../../xml/escape.ts";
import type { Invocation } from "../invocation.ts";
import type { Readings } from "./readings.ts";

/** A shorter value tells little, and would be found in any entry. */
const LEAST_LENGTH = 4;
const LEAST_UNNAMED_LENGTH = 8;
const PATH = /^([a-z]:)?[\\/]/i;
const SWITCH = /^(true|false)$/i;
const LOGIN_IN_URL = /:\/\/[^\s"/@:]*:[^\s"/@]+@/;

/**
 * Gives a test of whether some JSON holds a secret of the user: a variable or property that is
 * named like one, a password or header of settings.xml, or a repository's address that may hold a
 * token. Any other long variable that a POM has read counts too, and so does the build's time, which
 * would go stale.
 *
 * @param addresses Those of `--repository`.
 */
export function secretFinder(
  { environment, settings }: Invocation,
  addresses: readonly string[],
  readings: Readings,
): (json: string) => boolean {
  const named = [
    ...environment.systemProperties,
    ...[...environment.userProperties].map(([name, { value }]) => [name, value] as const),
  ].filter(([name]) => isSecretName(name)).map(([, value]) => value);
  const own = spellingsOf([
    ...named,
    ...secretsIn(settings.only("servers", "proxies", "profiles")),
    ...settings.list("profiles").flatMap(addressesIn),
    ...addressesIn(settings),
    ...addresses,
  ]);
  const readSoFar = () =>
    [...readings.variables].map((name) => environment.systemProperties.get(name) ?? "")
      .filter((value) => value.length >= LEAST_UNNAMED_LENGTH && !PATH.test(value));
  const inAddresses = environment.secrets?.inAddresses ?? new Set();
  // These sets only grow, so their sizes tell when to spell them again.
  const bySize = new Map<number, string[]>();
  const all = () =>
    bySize.getOrInsertComputed(
      inAddresses.size + readings.variables.size + readings.timestamps.size,
      () => [
        ...own,
        ...spellingsOf([...inAddresses, ...readSoFar()]),
        ...spellingsOf(readings.timestamps, 0),
      ],
    );
  return (json) =>
    all().some((secret) => json.includes(secret)) ||
    (json.includes("@") && LOGIN_IN_URL.test(json));
}

function secretsIn({ name, value, children }: ModelNode): string[] {
  if (value !== undefined) return isSecretName(name) ? [value] : [];
  if (name !== "httpHeaders" && name !== "headers") return children.flatMap(secretsIn);
  return children.flatMap((header) => header.text("value") ?? []);
}

/** `central` is left out: its built-in address is public, and costly to look up. */
function addressesIn(holder: ModelNode): string[] {
  return [...holder.list("repositories"), ...holder.list("pluginRepositories")]
    .flatMap((repository) => repository.origin && repository.text("url") || []);
}

/** Each secret as JSON would have it: as it is, in XML, or in a URL. */
function spellingsOf(secrets: Iterable<string>, least = LEAST_LENGTH): Set<string> {
  return new Set(
    // A result may hold a secret without the white space around it, or line by line.
    [...secrets].flatMap((secret) => [secret, ...linesOf(secret)])
      .filter((secret) => secret.length >= least && !SWITCH.test(secret))
      .map((secret) => secret.toWellFormed())
      .flatMap((one) => [one, escapeText(one), escapeAttribute(one), encodeURIComponent(one)])
      .map((spelling) => JSON.stringify(spelling).slice(1, -1)),
  );
}

function linesOf(text: string): string[] {
  return text.split(/[\r\n]/).map((line) => line.trim());
}
