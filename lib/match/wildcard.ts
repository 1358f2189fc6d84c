/** A whole text in which `*` stands for any text and `?` for one character. */
export function wildcard(pattern: string): RegExp {
  const pieces = pattern.split(/\*+/).map((piece) => piece.split("?").map(RegExp.escape).join("."));
  return new RegExp(`^${withGaps(pieces, ".")}$`);
}

/**
 * A regular expression for some pieces with any run of `gap` between them. Each piece but the last
 * is fixed where it first matches. That loses no match, and prevents exponential backtracking.
 *
 * @param prefix Keeps the group names unique when several results form one expression.
 */
export function withGaps(
  [first = "", ...rest]: readonly string[],
  gap: string,
  prefix = "g",
): string {
  return first +
    rest.map((piece, i) =>
      i === rest.length - 1
        ? `${gap}*${piece}`
        : `(?=(?<${prefix}${i}>${gap}*?${piece}))\\k<${prefix}${i}>`
    ).join("");
}
