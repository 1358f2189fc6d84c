import type { ModelNode } from "../../model/node.ts";
import { isSecretName } from "../../model/secrets.ts";
import { escapeAttribute, escapeText } from "../../xml/escape.ts";
import type { Invocation } from "../invocation.ts";
import type { Readings } from "./readings.ts";

/** A shorter value tells little, and would be found in any entry. */
const LEAST_LENGTH = 4;
const LEAST_UNNAMED_LENGTH = 8;
/** A key in Base64 can start with a slash too. */
const PATH = /^([a-z]:)?[\\/][^+=]*$/i;
const SWITCH = /^(true|false)$/i;
const LOGIN_IN_URL = /:\/\/[^\s"/@:]*:[^\s"/@]+@/;
const PASSWORD_IN_URL = /[?&;](password|pwd|token|secret)=[^&;"\s$<]/i;

/**
 * Gives a test of whether some JSON holds a secret of the user: a variable or property that is
 * named like one, a password or header of settings.xml, or a repository's address that may hold a
 * token. Any other long variable that a POM or the settings have read counts too, and so does the
 * build's time, which would go stale.
 *
 * @param addresses Those of `--repository`.
 */
export function secretFinder(
  { environment, settings }: Invocation,
  addresses: readonly string[],
  readings: Readings,
): (json: string) => boolean {
  const { variables = [], others = [] } = Object.groupBy(
    environment.systemProperties,
    ([name]) => name.startsWith("env.") ? "variables" : "others",
  );
  const properties = [
    ...others,
    ...[...environment.userProperties].map(([name, { value }]) => [name, value] as const),
  ];
  const inProfiles = valuesIn(settings.only("profiles")).join("\n");
  const inProperties = properties.map(([, value]) => value).join("\n");
  // A variable gets into an entry only if a POM reads it, or by way of the settings or a `-D`.
  const isHandedOn = (name: string, value: string) =>
    inProfiles.includes(value.trim()) ||
    (isSecretName(name) && inProperties.includes(value.trim()));
  const own = spellingsOf([
    ...properties.filter(([name]) => isSecretName(name)).map(([, value]) => value),
    ...secretsIn(settings.only("servers", "proxies", "profiles")),
    ...settings.list("profiles").flatMap(addressesIn),
    ...addressesIn(settings),
    ...addresses,
  ]);
  const variablesSoFar = () =>
    variables.filter(([name, value]) =>
      (isSecretName(name) || (value.length >= LEAST_UNNAMED_LENGTH && !PATH.test(value))) &&
      (readings.variables.has(name) || isHandedOn(name, value))
    ).map(([, value]) => value);
  const inAddresses = environment.secrets?.inAddresses ?? new Set();
  // These sets only grow, so their sizes tell when to spell them again.
  const bySize = new Map<number, string[]>();
  const all = () =>
    bySize.getOrInsertComputed(
      inAddresses.size + readings.variables.size + readings.timestamps.size,
      () => [
        ...own,
        ...spellingsOf([...inAddresses, ...variablesSoFar()]),
        ...spellingsOf(readings.timestamps, 0),
      ],
    );
  return (json) =>
    all().some((secret) => json.includes(secret)) ||
    (json.includes("@") && LOGIN_IN_URL.test(json)) || PASSWORD_IN_URL.test(json);
}

function valuesIn({ value, children }: ModelNode): string[] {
  return value === undefined ? children.flatMap(valuesIn) : [value];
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
    // A result may hold a secret without the white space around it, line by line, or with its
    // placeholders filled.
    [...secrets].flatMap((secret) => [secret, ...piecesOf(secret)])
      .filter((secret) => secret.length >= least && !SWITCH.test(secret))
      .map((secret) => secret.toWellFormed())
      .flatMap((one) => [one, escapeText(one), escapeAttribute(one), encodeURIComponent(one)])
      .map((spelling) => JSON.stringify(spelling).slice(1, -1)),
  );
}

function piecesOf(text: string): string[] {
  return text.split(/[\r\n]|\$\{[^}]*\}/).map((piece) => piece.trim());
}
