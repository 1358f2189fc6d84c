import type { Coordinates } from "../../model/coordinates.ts";
import { InputError } from "../../source/input_error.ts";
import { isSnapshot } from "../../version/bump.ts";
import { isRange, type VersionOrder } from "../../version/range.ts";
import { rangeOf, within } from "./ranges.ts";

/**
 * The versions of a range that `maven.session.versionFilter` leaves (DefaultVersionFilterBuilder).
 * It is a list such as `nosnapshot;h(2)@org.acme`.
 *
 * @param versions Newest first.
 */
export function filterVersions(
  versions: readonly string[],
  { groupId, artifactId }: Coordinates,
  filters: string,
  compare: VersionOrder,
): readonly string[] {
  for (const item of filters.split(";").filter((one) => one.trim())) {
    const [filter = "", only = groupId] = item.split("@");
    if (only === groupId || only === `${groupId}:${artifactId}`) {
      versions = apply(filter, versions, compare);
    }
  }
  return versions;
}

function apply(
  filter: string,
  versions: readonly string[],
  compare: VersionOrder,
): readonly string[] {
  if (filter === "nosnapshot") return versions.filter((version) => !isSnapshot(version));
  if (filter === "norelease") return versions.filter((version) => isSnapshot(version));
  const [, end, count = "1"] = /^([hl])(?:\(([1-9]\d*)\))?$/.exec(filter) ?? [];
  if (end) return end === "h" ? versions.slice(0, Number(count)) : versions.slice(-Number(count));
  const [, mode, named] = /^([ei])\((.+)\)$/.exec(filter) ?? [];
  if (named) {
    const isNamed = (version: string) =>
      isRange(named)
        ? within(rangeOf({ version: named }), version, compare)
        : compare(named, version) === 0;
    return versions.filter((version) => isNamed(version) === (mode === "i"));
  }
  throw new InputError(`pomtools cannot follow "${filter}" of maven.session.versionFilter`, {
    hint: "It follows h, l, h(N), l(N), e(VERSION), i(VERSION), nosnapshot and norelease.",
  });
}
