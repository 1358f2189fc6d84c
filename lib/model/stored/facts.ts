import { digestOf } from "../../source/cache.ts";
import type { Files } from "../../source/files.ts";
import type { Environment } from "../environment.ts";
import { observed } from "../property_view.ts";
import { isSecretName } from "../secrets.ts";

/** What a build has asked besides POMs, such as `system os.name` or `file /opt/sdk`. */
export type Question = `${"system" | "user" | "rare" | "file"} ${string}` | typeof UNREPEATABLE;

/** A question with its answer, or alone if the property or file was absent. */
export type Fact = Question | readonly [Question, string];

/** Stands for a question that a later run cannot answer alike, such as the time. */
const UNREPEATABLE = "unrepeatable";
/** The answers that are stored as they are. Any other may be private, and is stored as a digest. */
const PUBLIC =
  /^file |^system (java\.(home|version|vendor|specification\.version)|os\.(name|arch|version)|maven\.version|sun\.arch\.data\.model)$/;

/** Hears what the builds of published POMs ask of the machine, and tells if the answers still hold. */
export class Facts {
  /** The environment and the files for those builds. */
  readonly environment: Environment;
  readonly files: Files;
  /** What was asked outside `during`. Every model is taken to depend on it. */
  readonly common = new Set<Question>();
  #asked = this.common;
  /** What each POM's profiles have asked, by its path. Their results are shared by its children. */
  readonly #ofProfiles = new Map<string, Set<Question>>();
  readonly #facts = new Map<Question, Fact | undefined>();
  readonly #environment: Environment;
  readonly #files: Files;

  constructor(environment: Environment, files: Files) {
    this.#environment = environment;
    this.#files = files;
    const hear = (kind: "system" | "user" | "rare" | "file", name?: string) => {
      this.#asked.add(name === undefined ? UNREPEATABLE : `${kind} ${name}`);
    };
    const { systemProperties, userProperties, rareProperty } = environment;
    this.environment = {
      ...environment,
      systemProperties: observed(systemProperties, (name) => hear("system", name)),
      // Entries are kept apart by whether there is any `-D`.
      userProperties: userProperties.size === 0
        ? userProperties
        : observed(userProperties, (name) => hear("user", name)),
      rareProperty(name) {
        hear("rare", name);
        return rareProperty?.(name);
      },
      onTimeRead: () => hear("system"),
    };
    const unrepeatable = <T>(ask: (path: string) => T) => (path: string) => {
      hear("file");
      return ask(path);
    };
    this.files = {
      kind(path) {
        hear("file", path);
        return files.kind(path);
      },
      read: unrepeatable((path) => files.read(path)),
      names: unrepeatable((path) => files.names(path)),
      identity: unrepeatable((path) => files.identity(path)),
    };
  }

  get hasUserProperties(): boolean {
    return this.#environment.userProperties.size > 0;
  }

  /** Adds to `asked` what a synchronous action asks. */
  during<T>(asked: Set<Question>, action: () => T): T {
    const outer = this.#asked;
    this.#asked = asked;
    try {
      return action();
    } finally {
      this.#asked = outer;
    }
  }

  askedByProfilesOf(path: string): Set<Question> {
    return this.#ofProfiles.getOrInsertComputed(path, () => new Set());
  }

  /** Undefined if some answer must not be stored. */
  async answers(questions: Iterable<Question>): Promise<Fact[] | undefined> {
    const facts: Fact[] = [];
    for (const question of questions) {
      const fact = this.#facts.get(question) ?? await this.#factOf(question);
      if (!fact) return undefined;
      facts.push(fact);
    }
    return facts;
  }

  /** Whether this run gives the same answers. */
  async hold(facts: readonly Fact[]): Promise<boolean> {
    for (const then of facts) {
      const question = typeof then === "string" ? then : then[0];
      const now = this.#facts.get(question) ?? await this.#factOf(question);
      const isSame = typeof then === "string"
        ? now === then
        : Array.isArray(now) && now[1] === then[1];
      if (!isSame) return false;
    }
    return true;
  }

  /**
   * There is no fact about a secret. A POM that reads a secret is thus built in every run, and
   * `Secrets` sees where the secret goes.
   */
  async #factOf(question: Question): Promise<Fact | undefined> {
    if (question === UNREPEATABLE) return undefined;
    const name = question.slice(question.indexOf(" ") + 1);
    const answer = this.#answer(question, name);
    if (answer === undefined) return this.#facts.getOrInsert(question, question);
    if (PUBLIC.test(question)) return this.#facts.getOrInsert(question, [question, answer]);
    if (isSecretName(name) || this.#environment.secrets?.areIn(answer)) return undefined;
    return this.#facts.getOrInsert(question, [question, await digestOf(answer)]);
  }

  #answer(question: Question, name: string): string | undefined {
    const { systemProperties, userProperties, rareProperty } = this.#environment;
    if (question.startsWith("system")) return systemProperties.get(name);
    if (question.startsWith("user")) return userProperties.get(name)?.value;
    return question.startsWith("rare") ? rareProperty?.(name) : this.#files.kind(name);
  }
}
