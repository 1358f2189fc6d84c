import type { ClassFile } from "../class_file/class_file.ts";
import { ClassPath } from "../class_path.ts";
import { valueOfAll } from "../memo.ts";
import type { Fault } from "./faults.ts";
import { Linker } from "./linker.ts";
import { type Break, brokenLinks } from "./walk.ts";

interface KeptBreak {
  readonly fault: Fault;
  readonly className: string;
  /** An index of the class's methods. */
  readonly method?: number;
  readonly position?: number;
}

/**
 * As `brokenLinks`, but kept until a jar, a folder of classes or the JDK changes. After an edit,
 * only the modules that have the edited class on their classpath are walked again.
 */
export function keptBrokenLinks(starts: readonly ClassFile[], linker: Linker): Break[] {
  const { classPath, newest } = linker;
  const { roots, release, jdk } = classPath;
  const memos = [...jdk?.memos ?? [], ...roots.map((root) => root.memoOfAll())];
  const inputs = [release, newest, jdk?.memos.length, starts.map(({ name }) => name)];
  const kept = valueOfAll(memos, `links ${JSON.stringify(inputs)}`, () =>
    // With a linker of its own, the walk leaves the caller's as a kept result would.
    brokenLinks(starts, new Linker(new ClassPath(roots, release, jdk), newest))
      .map(({ fault, site: { file, method, position } }): KeptBreak => ({
        fault,
        className: file.name,
        method: method && file.methods.indexOf(method),
        position,
      })));
  return kept.map(({ fault, className, method, position }) => {
    const { file } = classPath.find(className)!;
    return {
      fault,
      site: { file, method: method === undefined ? undefined : file.methods[method], position },
    };
  });
}
