import { annotationsOn } from "../jvm/class_file/annotations.ts";
import { memberClassesOf } from "../jvm/class_file/attributes.ts";
import { Access, type ClassFile, type Holder } from "../jvm/class_file/class_file.ts";
import type { ClassPath } from "../jvm/class_path.ts";
import type { Framework } from "./providers.ts";

const TESTNG = "org/testng/annotations/Test";
const JUPITER = "org/junit/jupiter/api";
const TESTABLE = "org/junit/platform/commons/annotation/Testable";
type Annotations = ReadonlyMap<string, Framework>;
const ON_MEMBERS: Annotations = new Map<string, Framework>([
  ["org/junit/Test", "junit4"],
  [TESTNG, "testng"],
  ["org/testng/annotations/Factory", "testng"],
  ["com/tngtech/archunit/junit/ArchTest", "engine"],
  [TESTABLE, "engine"],
  [`${JUPITER}/Test`, "jupiter"],
  [`${JUPITER}/TestFactory`, "jupiter"],
  [`${JUPITER}/TestTemplate`, "jupiter"],
]);
/** Class annotations that leave it to a runner or an engine to say what the tests are. */
const ON_CLASSES: Annotations = new Map<string, Framework>([
  ["org/junit/runner/RunWith", "junit4"],
  [TESTABLE, "engine"],
  ["org/junit/platform/suite/api/Suite", "engine"],
]);
const SUITES: Annotations = new Map<string, Framework>([
  ["org/junit/runners/Suite$SuiteClasses", "junit4"],
  ["org/junit/platform/suite/api/Suite", "engine"],
]);
const SUITE_METHOD = "suite()Ljunit/framework/Test;";
const NESTED: Annotations = new Map([[`${JUPITER}/Nested`, "jupiter"]]);

/** Stands for tests whose names only a JVM could tell. */
export const UNKNOWN = "*";

/** Tells the tests of JUnit 3 to 6, TestNG and the JUnit Platform's engines from class files. */
export class TestMethods {
  /** @param frameworks The kinds of tests that the providers and engines run. */
  constructor(readonly classPath: ClassPath, readonly frameworks: ReadonlySet<Framework>) {}

  /** The names of a class's tests, inherited and nested ones too; none if it is no test class. */
  of(file: ClassFile, enclosing: ReadonlySet<string> = new Set()): string[] {
    if (file.access & Access.abstract) return [];
    const { ancestors, missing } = this.#ancestorsOf(file);
    const runsJUnit4 = this.frameworks.has("junit4");
    const isPojo = this.frameworks.has("pojo") &&
      Boolean((file.member("<init>()V")?.access ?? 0) & Access.public);
    const isJUnit3 = runsJUnit4 && (missing.has("junit/framework/TestCase") ||
      ancestors.some(({ name }) => name === "junit/framework/TestCase"));
    const names = ancestors.flatMap((one) => {
      const isAllTests = this.frameworks.has("testng") && annotationsOn(one, one).includes(TESTNG);
      const tests = [...one.methods, ...one.fields].filter((member) => {
        const { access, name, descriptor } = member;
        const isPlain = (access & (Access.public | Access.static)) === Access.public &&
          name[0] !== "<" && descriptor[0] === "(";
        return this.#has(one, member, ON_MEMBERS) ||
          (isPlain &&
            (isAllTests ||
              ((isJUnit3 || isPojo) && name.startsWith("test") && descriptor === "()V")));
      }).map(({ name }) => name);
      const nested = this.#nestedIn(one).filter(({ name }) => !enclosing.has(name))
        .flatMap((inner) => this.of(inner, new Set([...enclosing, inner.name])));
      const hasOwnRunner = this.#has(one, one, ON_CLASSES) ||
        (runsJUnit4 && one.member(SUITE_METHOD));
      return [...tests, ...nested, ...hasOwnRunner ? [UNKNOWN] : []];
    });
    // A superclass that is not on the classpath may have tests.
    const mayInherit = [...missing].some((name) => !/^(javax?|junit)\//.test(name));
    return [...new Set(mayInherit ? [...names, UNKNOWN] : names)];
  }

  /** Whether some of a class's tests belong to other classes: nested ones, or a suite's members. */
  runsOtherClasses(file: ClassFile): boolean {
    return this.#ancestorsOf(file).ancestors.some((one) =>
      this.#has(one, one, SUITES) || one.member(SUITE_METHOD) || this.#nestedIn(one).length > 0
    );
  }

  #nestedIn(file: ClassFile): ClassFile[] {
    return memberClassesOf(file).flatMap((name) => this.classPath.find(name)?.file ?? [])
      .filter((inner) => this.isNested(inner));
  }

  isNested(file: ClassFile): boolean {
    return this.#has(file, file, NESTED);
  }

  #ancestorsOf(file: ClassFile): { ancestors: ClassFile[]; missing: Set<string> } {
    const ancestors = new Set([file]);
    const missing = new Set<string>();
    for (const { superName, interfaces } of ancestors) {
      for (const name of superName ? [superName, ...interfaces] : interfaces) {
        const found = this.classPath.find(name)?.file;
        if (found) ancestors.add(found);
        else if (name === superName) missing.add(name);
      }
    }
    return { ancestors: [...ancestors], missing };
  }

  /** Whether a declaration has an annotation of a framework that runs, directly or as a meta-annotation. */
  #has(file: ClassFile, holder: Holder, wanted: Annotations): boolean {
    const names = new Set(annotationsOn(file, holder));
    for (const name of names) {
      const framework = wanted.get(name);
      if (framework && this.frameworks.has(framework)) return true;
      // Jupiter's annotations are `@Testable`, which does not make them another engine's.
      if (framework) continue;
      const type = this.classPath.find(name)?.file;
      for (const meta of type ? annotationsOn(type, type) : []) names.add(meta);
    }
    return false;
  }
}
