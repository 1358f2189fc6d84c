import { InputError } from "../source/input_error.ts";
import { throwAll } from "../source/input_errors.ts";

const AT_ONCE = 4;

/**
 * Maps one item at a time, or a few once there are downloads to wait for. Items that run together
 * hold on to their half-made results, which the garbage collector then has to copy, so that is
 * slower when nothing waits.
 */
export async function mapWithConcurrency<T, U>(
  items: readonly T[],
  downloads: { readonly fetched: number },
  work: (item: T) => Promise<U>,
): Promise<U[]> {
  const results: U[] = [];
  while (results.length < items.length) {
    const end = results.length + (downloads.fetched > 0 ? AT_ONCE : 1);
    results.push(...await allInOrder(items.slice(results.length, end).map(work)));
  }
  return results;
}

/**
 * As `Promise.all`, but it waits for all, and fails with every `InputError` in order. Any other
 * kind of error fails it only if that error is the first.
 */
export async function allInOrder<T>(promises: readonly (T | Promise<T>)[]): Promise<T[]> {
  const values: T[] = [];
  const errors = new Set<unknown>();
  for (const result of await Promise.allSettled(promises)) {
    if (result.status === "fulfilled") values.push(result.value);
    else errors.add(result.reason);
  }
  if (errors.size === 0) return values;
  const [first] = errors;
  if (errors.size > 1 && first instanceof InputError) {
    throwAll([...errors].filter((error) => error instanceof InputError));
  }
  throw first;
}
