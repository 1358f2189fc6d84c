import { InputError } from "../source/input_error.ts";
import type { UserProperty } from "./environment.ts";
import { InvalidPomError } from "./invalid_pom.ts";
import {
  choose,
  expandNested,
  hasNestedSyntax,
  operationsIn,
  splitNested,
  unescaped,
} from "./nested_placeholders.ts";
import type { ModelNode } from "./node.ts";
import type { Secrets } from "./secrets.ts";

/** What a placeholder stands for, before the placeholders in that are expanded. */
export interface Definition {
  readonly text: string;
  /** The element or `-D` property that has the text; absent for a built-in value. */
  readonly slot?: ModelNode | UserProperty;
}

/** One place to look for a name. */
export type Lookup = (name: string) => Definition | undefined;

export function lookupIn(valueOf: (name: string) => string | undefined): Lookup {
  return (name) => {
    const text = valueOf(name);
    return text === undefined ? undefined : { text };
  };
}

/** Stops a few lines of properties that double each other from filling the memory. */
const MAX_LENGTH = 1 << 20;
const MAX_TOTAL = 1 << 26;
const MAX_DEPTH = 500;

/** Text and placeholder names in turn: the names are at the odd positions. */
function splitPlain(text: string): string[] {
  return text.split(/\$\{([^}]*)\}/);
}

/**
 * Text and placeholder names in turn: the names are at the odd positions. Of `${a:-${b}}`, the name
 * is all of `a:-${b}`, which an `Interpolator` knows or not, as its syntax has it.
 */
export function splitPlaceholders(text: string): string[] {
  const parts = splitPlain(text);
  return parts.some((part, i) => i % 2 === 1 && part.includes("${")) ? splitNested(text) : parts;
}

/** The names of the placeholders in a text. */
export function placeholderNames(text = ""): string[] {
  return text.includes("${") ? splitPlaceholders(text).filter((_, i) => i % 2 === 1) : [];
}

/** Stands for any name: that of `${version.${module}}` is not known before it is expanded. */
export const ANY_NAME = "*";

/** Every name that a text may draw on, in any release: `a` and `b` for `${a:-${b}}`. */
export function namesDrawnOn(text = ""): string[] {
  return placeholderNames(text).flatMap((content) => {
    if (!/:[-+]|\$\{/.test(content)) return [content];
    const { name } = operationsIn(content);
    const inner = [...content.matchAll(/\$\{((?:(?!\$\{|:[-+])[^}])*)(\$\{)?/g)];
    const isComputed = name.includes("${") || inner.some(([, , opening]) => opening);
    return isComputed ? [ANY_NAME] : [content, name, ...inner.map(([, one]) => one!)];
  });
}

export function withoutProjectPrefix(name: string): string {
  if (name.startsWith("project.")) return name.slice("project.".length);
  return name.startsWith("pom.") ? name.slice("pom.".length) : name;
}

function withoutLeadingDot(name: string): string {
  return name.startsWith(".") ? name.slice(1) : name;
}

export interface InterpolatorOptions {
  /** Adjusts a name's expanded value, for instance to make a path absolute. */
  readonly finish?: (name: string, value: string) => string;
  /** Is told where secrets go. Needed wherever the result may be asked of a repository. */
  readonly secrets?: Secrets;
  /** Maven 4's syntax, as `MavenRelease.nestsPlaceholders` says; see nested_placeholders.ts. */
  readonly nested?: boolean;
  /** With `nested`: an unknown name becomes empty, rather than staying as written. */
  readonly unknownIsEmpty?: boolean;
}

/** Expands `${…}` as Maven does. An unknown name stays as written. */
export class Interpolator {
  readonly #lookups: readonly Lookup[];
  readonly #options: InterpolatorOptions;
  readonly #answers = new Map<string, string | undefined>();
  readonly #open: string[] = [];
  /** The secrets in the answers that have any, by name. */
  #secretsOf?: Map<string, readonly string[]>;
  /** With the nested syntax, names are known only as they are read: those of the current text. */
  #namesRead: string[] = [];
  #total = 0;

  /** @param lookups The first lookup that knows a name wins. */
  constructor(lookups: readonly Lookup[], options: InterpolatorOptions = {}) {
    this.#lookups = lookups;
    this.#options = options;
  }

  get isNested(): boolean {
    return this.#options.nested ?? false;
  }

  /**
   * The first definition of a name. In the plain syntax, a definition that refers to itself yields
   * to a later lookup's. In the nested syntax, `a:-1` is defined by `a` or else by its default.
   */
  define(name: string): Definition | undefined {
    if (this.isNested) {
      const chosen = choose(name, (one) => this.#answer(this.expand(one)));
      return chosen.operand === undefined
        ? this.#lookUp(this.expand(chosen.name))
        : { text: chosen.operand };
    }
    const bare = withoutLeadingDot(name);
    let circular: Definition | undefined;
    for (const lookup of this.#lookups) {
      const definition = lookup(bare);
      if (definition?.text.includes("${") && definition.text.includes(`\${${name}}`)) {
        circular ??= definition;
      } else if (definition) return definition;
    }
    return circular;
  }

  #lookUp(name: string): Definition | undefined {
    for (const lookup of name === "" ? [] : this.#lookups) {
      const definition = lookup(name);
      if (definition) return definition;
    }
  }

  /** @param user The node that holds the text, for errors. */
  expand(text: string, user?: ModelNode): string {
    if (!this.isNested) return this.#expandKeepingEscapes(text, user);
    return hasNestedSyntax(text) ? unescaped(this.#expandKeepingEscapes(text, user)) : text;
  }

  #expandKeepingEscapes(text: string, user?: ModelNode): string {
    if (!text.includes("${")) return text;
    const result = this.isNested ? this.#expandedNested(text, user) : this.#expanded(text, user);
    if (this.#secretsOf) this.#reportSecrets(this.#namesIn(text), result, user);
    if ((this.#total += result.length) <= MAX_TOTAL) return result;
    throw new InputError(`properties expand to more than ${MAX_TOTAL} characters in all`, {
      at: user?.location,
    });
  }

  /** The names that the text just expanded has drawn on. */
  #namesIn(text: string): readonly string[] {
    return this.isNested && text.includes("${")
      ? this.#namesRead
      : splitPlain(text).filter((_, i) => i % 2 === 1);
  }

  #expandedNested(text: string, user?: ModelNode): string {
    const names: string[] = [];
    const valueOf = (name: string) => {
      names.push(name);
      return this.#answer(name, user) ?? (this.#options.unknownIsEmpty ? "" : undefined);
    };
    const result = expandNested(text, valueOf, MAX_LENGTH, () => user?.location);
    this.#namesRead = names;
    return result;
  }

  #expanded(text: string, user?: ModelNode): string {
    // The usual text is one placeholder.
    if (text.lastIndexOf("${") === 0 && text.indexOf("}") === text.length - 1) {
      return this.valueOf(text.slice(2, -1), user) ?? text;
    }
    let result = "";
    splitPlain(text).forEach((part, i) => {
      result += i % 2 === 0 ? part : this.valueOf(part, user) ?? `\${${part}}`;
      if (result.length > MAX_LENGTH) {
        throw new InputError(`properties expand to more than ${MAX_LENGTH} characters`, {
          at: user?.location,
        });
      }
    });
    return result;
  }

  /** The expanded value of a node, if there is one. */
  text(node: ModelNode | undefined): string | undefined {
    return node?.value === undefined ? undefined : this.expand(node.value, node);
  }

  /** The expanded value of a name, if it has one. */
  valueOf(name: string, user?: ModelNode): string | undefined {
    if (!this.isNested) return this.#answer(name, user);
    const value = this.#expandKeepingEscapes(`\${${name}}`, user);
    return this.define(name) && unescaped(value);
  }

  #answer(name: string, user?: ModelNode): string | undefined {
    if (this.#answers.has(name)) return this.#answers.get(name);
    const definition = this.isNested ? this.#lookUp(name) : this.define(name);
    const value = definition && this.#expandDefinition(name, definition, user);
    this.#answers.set(name, value);
    if (definition) this.#followSecrets(name, definition, value!);
    return value;
  }

  #followSecrets(name: string, definition: Definition, value: string): void {
    const own = this.#options.secrets?.inDefinition(withoutLeadingDot(name), definition);
    if (!own && !this.#secretsOf) return;
    const all = [...own ?? [], ...this.#secretsIn(this.#namesIn(definition.text))];
    if (all.length === 0) return;
    (this.#secretsOf ??= new Map()).set(name, [...new Set(all)]);
    this.#reportSecrets([name], value);
  }

  #secretsIn(names: readonly string[]): string[] {
    return names.flatMap((name) => this.#secretsOf?.get(name) ?? []);
  }

  #reportSecrets(names: readonly string[], text: string, user?: ModelNode): void {
    const secrets = this.#secretsIn(names);
    if (secrets.length > 0) this.#options.secrets?.noteUse(secrets, text, user);
  }

  #expandDefinition(name: string, { text, slot }: Definition, user?: ModelNode): string {
    const start = this.#open.indexOf(name);
    if (start >= 0 || this.#open.length > MAX_DEPTH) {
      const problem = start < 0
        ? `properties refer to each other more than ${MAX_DEPTH} deep`
        : `properties form a cycle: ${[...this.#open.slice(start), name].join(" -> ")}`;
      throw new (start < 0 ? InputError : InvalidPomError)(problem, {
        at: user?.location,
        hint: "Give one of them a value.",
      });
    }
    this.#open.push(name);
    try {
      const holder = slot && "origin" in slot && slot.origin ? slot : user;
      const value = this.#expandKeepingEscapes(text, holder);
      return this.#options.finish?.(name, value) ?? value;
    } finally {
      this.#open.pop();
    }
  }
}
