import type { Break } from "../../jvm/linking/walk.ts";
import { packageOf } from "../../jvm/names.ts";
import type { Root } from "../../jvm/roots.ts";
import { type Dependency, dependencyOf, isTransitive } from "../../resolve/graph/dependency.ts";
import { GraphNode, winnersIn } from "../../resolve/graph/graph.ts";
import type { ClasspathElement, Compiled } from "../bytecode/compiled.ts";

/** slf4j-api before 2.0 calls these classes of a binding, which is the application's to choose. */
const SLF4J_BINDER = /slf4j\/impl\/Static\w+Binder$/;
/** Gradle writes this into a POM, from which it leaves out all that is `compileOnly`. */
const GRADLE_MARKER = "published-with-gradle-metadata";

/** What a library's POM says of its dependencies. */
interface Declarations {
  readonly required: readonly Dependency[];
  /** Those that are optional or provided, and so are left to the library's user. */
  readonly optional: readonly Dependency[];
  /** Whether the POM may be silent about optional dependencies. */
  readonly omitsOptional: boolean;
}

/** Tells a library's optional integrations from classes that should be on the classpath. */
export class OptionalUses {
  readonly #declarations = new Map<GraphNode, Promise<Declarations | undefined>>();
  readonly #present: ReadonlySet<string | undefined>;

  constructor(readonly compiled: Compiled, readonly elements: readonly ClasspathElement[]) {
    this.#present = new Set(elements.map(({ node }) => node?.dependency.key));
  }

  /** Whether a library misses a class only because it leaves that dependency to its user. */
  async includes({ fault }: Break, { node, root }: ClasspathElement): Promise<boolean> {
    const { kind, target } = fault;
    if (!node || (kind !== "missing-class" && kind !== "missing-supertype")) return false;
    // Whatever provides a library at run time provides that library's dependencies too.
    if (node.scope === "provided" || SLF4J_BINDER.test(target)) return true;
    const declared = await this.#declarations.getOrInsertComputed(
      node,
      () => this.#read(node, root),
    );
    if (!declared) return false;
    const isAbsent = ({ key, artifactType }: Dependency) =>
      artifactType.onClasspath && !this.#present.has(key);
    const hasAbsentOptional = declared.optional.some(isAbsent);

    // A jar with the package but without the class is that dependency in another version.
    const neighbours = this.elements.filter((one) =>
      one.root !== root && one.root.packages().has(packageOf(target))
    );
    const ids = [...declared.required, ...declared.optional].map(({ id }) => id);
    if (
      neighbours.some((one) => !hasAbsentOptional || ids.includes(one.node?.dependency.id ?? ""))
    ) {
      return false;
    }
    // A dependency that the library requires has been excluded, or given the scope test.
    for (const lost of declared.required.filter(isAbsent)) {
      const jar = await this.#jarOf(lost, node);
      if (jar ? jar.root.archive.has(`${target}.class`) : mayHold(lost, target)) return false;
    }
    return hasAbsentOptional || declared.omitsOptional;
  }

  async #read(
    { descriptor, dependency }: GraphNode,
    root: Root,
  ): Promise<Declarations | undefined> {
    const result = await descriptor?.rebuild?.();
    if (!result) return undefined;
    const { release } = this.compiled.module.environment;
    const all = result.model.list("dependencies").map((node) => dependencyOf(node, release));
    return {
      required: all.filter(({ scope, optional }) => isTransitive(scope, optional)),
      optional: all.filter(({ scope, optional }) =>
        scope !== "test" && !isTransitive(scope, optional)
      ),
      omitsOptional: result.lineage[0]!.file.document.source.text.includes(GRADLE_MARKER) ||
        isReleaseOfOtherTool(root, dependency),
    };
  }

  async #jarOf(dependency: Dependency, parent: GraphNode): Promise<ClasspathElement | undefined> {
    const demoted = winnersIn(await this.compiled.module.graph())
      .find((one) => one.dependency.key === dependency.key);
    return await this.compiled.ifAvailable(
      demoted ?? new GraphNode(dependency, { dependency, managed: {} }, parent),
    );
  }
}

/** Without the jar, the sign is a word that the class's package shares with the coordinates. */
function mayHold({ id }: Dependency, className: string): boolean {
  const words = id.split(/[.:-]/);
  return packageOf(className).split("/").some((word) =>
    !["com", "org", "net", "io"].includes(word) && words.includes(word)
  );
}

/** A library that Ant or an older Gradle released has a POM that the compiler never read. */
function isReleaseOfOtherTool(
  { archive, memo }: Root,
  { groupId, artifactId }: Dependency,
): boolean {
  const isNamed = memo.value("named in the manifest", () => {
    const manifest = new TextDecoder().decode(archive.read("META-INF/MANIFEST.MF"));
    return /^(Bundle-SymbolicName|Implementation-Title|Automatic-Module-Name):/m.test(manifest);
  });
  return isNamed && !archive.has(`META-INF/maven/${groupId}/${artifactId}/pom.xml`);
}
