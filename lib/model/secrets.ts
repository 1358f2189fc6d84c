import type { Source } from "../source/source.ts";
import { DeferredElement } from "../xml/deferred.ts";
import { textOf } from "../xml/nodes.ts";
import type { Definition } from "./interpolator.ts";
import type { ModelNode } from "./node.ts";

const SECRET_NAME =
  /pass|pwd$|token|secret|credential|(api|access|private|gpg)[._-]?key|[._-](key|pat|auth)$/i;
/** `jsonwebtoken.version` and the shell's `PWD` only sound secret. */
const PUBLIC_NAME = /version$|^(env\.)?(OLD)?PWD$/i;
/** A shorter part of a secret tells little, and would be found in any address. */
const LEAST_PART = 4;
const MODEL_PATH = /^(project|pom|session)\./;
/** The elements that a file's path in a repository is made of. */
const COORDINATES = ["groupId", "artifactId", "version", "classifier", "type", "extension"];
/** In other elements, such as a plugin's parameters, an address is a URL or `g:a:v`. */
const ADDRESS = /^\W*https?:.*|https?:\S*|(?<![\w.-])[\w.-]+( *: *[^ :/]+){2,}/gis;

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name) && !PUBLIC_NAME.test(name);
}

/**
 * Follows the user's secrets through placeholders. A secret is the value of a variable, a `-D` or a
 * property of settings.xml that is named like one. A POM that puts it into coordinates or a URL
 * could send it to any server, whereas the same word written out in a POM gives nothing away.
 */
export class Secrets {
  /** The secrets that have gone into an address. It grows as models are built. */
  readonly inAddresses = new Set<string>();
  readonly #read = new Set<string>();
  /** The names of the properties and elements that a secret has been filled into. */
  readonly #filled = new Set<string>();
  readonly #settings = new Set<Source>();

  /** Tells a settings file from the POMs, whose own properties are no secrets. */
  addSettings(source: Source): void {
    this.#settings.add(source);
  }

  /** The secrets in the text that a name stands for, not counting the placeholders in that text. */
  inDefinition(name: string, { text, slot }: Definition): string[] | undefined {
    const element = slot && "origin" in slot ? slot.origin : undefined;
    // Asking a published POM's element for its source would read the file again.
    const isInPom = element instanceof DeferredElement ||
      (element !== undefined && !this.#settings.has(element.source));
    if (!isInPom && text !== "" && isSecretName(name)) {
      // Inside another placeholder, Maven 4 would cut the secret at these marks.
      const parts = text.split(/:[-+]|\}/).filter((part) => part.length >= LEAST_PART);
      const secrets = [...new Set([text, ...parts])];
      for (const secret of secrets) this.#read.add(secret);
      return secrets;
    }
    if (this.#read.size === 0) return undefined;
    // An earlier stage may have filled a secret into settings.xml, a `-D` value or the model.
    if (!this.#filled.has(name) && !MODEL_PATH.test(name)) return undefined;
    return [...this.#read].filter((secret) =>
      text.includes(secret) && !(element && textOf(element).includes(secret))
    );
  }

  /** Whether a text holds a secret that has been read, as a `-D` value may. */
  areIn(text: string): boolean {
    return this.#read.values().some((secret) => text.includes(secret));
  }

  /** Notes that secrets went into a text, which is the value of `holder`. */
  noteUse(secrets: readonly string[], text: string, holder?: ModelNode): void {
    if (holder) this.#filled.add(holder.name);
    const addresses = COORDINATES.includes(holder?.name ?? "")
      ? [asInUrl(text)]
      : asInUrl(text).match(ADDRESS) ?? [];
    for (const secret of secrets) {
      // A secret with a space or a slash in it goes on past the end of the match.
      const [start = ""] = asInUrl(secret).match(/[^ :/]+/) ?? [];
      if (addresses.some((address) => address.includes(start))) this.inAddresses.add(secret);
    }
  }
}

export const MASK = "***";

/** A text with each secret masked, also where it is escaped as in a URL. */
export function withoutSecrets(text: string, secrets: Iterable<string>): string {
  return [...secrets].flatMap((secret) => [secret, encodeURI(secret), encodeURIComponent(secret)])
    .filter(Boolean).sort((a, b) => b.length - a.length)
    .reduce((rest, secret) => rest.replaceAll(secret, MASK), text);
}

/** A URL's parser drops tabs and line ends, wherever they stand. */
function asInUrl(text: string): string {
  return text.replace(/[\t\r\n]/g, "");
}
