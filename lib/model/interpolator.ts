import { InputError } from "../source/input_error.ts";
import type { UserProperty } from "./environment.ts";
import { InvalidPomError } from "./invalid_pom.ts";
import type { ModelNode } from "./node.ts";

/** What a placeholder stands for, before the placeholders in that are expanded. */
export interface Definition {
  readonly text: string;
  /** The element or `-D` property that has the text; absent for a built-in value. */
  readonly slot?: ModelNode | UserProperty;
}

/** One place to look for a name. */
export type Lookup = (name: string) => Definition | undefined;

/** Stops a few lines of properties that double each other from filling the memory. */
const MAX_LENGTH = 1 << 20;
const MAX_TOTAL = 1 << 26;
const MAX_DEPTH = 500;

/** Text and placeholder names in turn: the names are at the odd positions. */
export function splitPlaceholders(text: string): string[] {
  return text.split(/\$\{([^}]*)\}/);
}

/** The names of the placeholders in a text. */
export function placeholderNames(text = ""): string[] {
  return text.includes("${") ? splitPlaceholders(text).filter((_, i) => i % 2 === 1) : [];
}

export function withoutProjectPrefix(name: string): string {
  if (name.startsWith("project.")) return name.slice("project.".length);
  return name.startsWith("pom.") ? name.slice("pom.".length) : name;
}

/** Expands `${…}` as Maven does. An unknown name stays as written. */
export class Interpolator {
  readonly #lookups: readonly Lookup[];
  readonly #finish?: (name: string, value: string) => string;
  readonly #answers = new Map<string, string | undefined>();
  readonly #open: string[] = [];
  #total = 0;

  /**
   * @param lookups The first lookup that knows a name wins.
   * @param finish Adjusts a name's expanded value, for instance to make a path absolute.
   */
  constructor(lookups: readonly Lookup[], finish?: (name: string, value: string) => string) {
    this.#lookups = lookups;
    this.#finish = finish;
  }

  /**
   * The first definition of a name. A definition that refers to itself yields to a later lookup's.
   */
  define(name: string): Definition | undefined {
    const bare = name.startsWith(".") ? name.slice(1) : name;
    let circular: Definition | undefined;
    for (let i = 0; i < this.#lookups.length; i++) {
      const definition = this.#lookups[i]!(bare);
      if (definition?.text.includes("${") && definition.text.includes(`\${${name}}`)) {
        circular ??= definition;
      } else if (definition) return definition;
    }
    return circular;
  }

  /** @param user The node that holds the text, for errors. */
  expand(text: string, user?: ModelNode): string {
    if (!text.includes("${")) return text;
    const result = this.#expanded(text, user);
    if ((this.#total += result.length) <= MAX_TOTAL) return result;
    throw new InputError(`properties expand to more than ${MAX_TOTAL} characters in all`, {
      at: user?.location,
    });
  }

  #expanded(text: string, user?: ModelNode): string {
    // The usual text is one placeholder.
    if (text.lastIndexOf("${") === 0 && text.indexOf("}") === text.length - 1) {
      return this.valueOf(text.slice(2, -1), user) ?? text;
    }
    let result = "";
    splitPlaceholders(text).forEach((part, i) => {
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
    if (this.#answers.has(name)) return this.#answers.get(name);
    const definition = this.define(name);
    const value = definition && this.#expandDefinition(name, definition, user);
    this.#answers.set(name, value);
    return value;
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
      const value = this.expand(text, slot && "origin" in slot && slot.origin ? slot : user);
      return this.#finish?.(name, value) ?? value;
    } finally {
      this.#open.pop();
    }
  }
}
