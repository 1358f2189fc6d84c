import { allInOrder } from "../source/input_errors.ts";

export { allInOrder };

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
