const AT_ONCE = 4;

/**
 * Maps a few items at a time. With all at once, each would wait for POMs that another is reading,
 * and hold on to its half-made results meanwhile.
 */
export async function mapInTurns<T, U>(
  items: readonly T[],
  work: (item: T) => Promise<U>,
): Promise<U[]> {
  const results: U[] = [];
  for (let i = 0; i < items.length; i += AT_ONCE) {
    results.push(...await allInOrder(items.slice(i, i + AT_ONCE).map(work)));
  }
  return results;
}

/** As `Promise.all`, but it fails with the first error in order, whichever came first in time. */
export async function allInOrder<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  return (await Promise.allSettled(promises)).map((result) => {
    if (result.status === "rejected") throw result.reason;
    return result.value;
  });
}
