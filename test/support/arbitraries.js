// Random trees and filters, from few enough names that they meet.

import fc from "fast-check";

const NAMES = ["add", "addr", "io", "net", "read", "reader", "_0", "_1", "_10"];
const LABELS = ["slow", "db", "smoke"];

const fields = {
  name: fc.constantFrom(...NAMES),
  enabled: fc.constantFrom(undefined, undefined, undefined, undefined, undefined, true, false),
  labels: fc.oneof(fc.constant([]), fc.subarray(LABELS)),
};

function siblings(depth) {
  const unit =
    depth === 0
      ? fc.record(fields)
      : fc.oneof(fc.record(fields), fc.record({ ...fields, children: siblings(depth - 1) }));
  return fc.uniqueArray(unit, { minLength: 1, maxLength: 5, selector: ({ name }) => name });
}

export function unitsOf(suite, prefix = "") {
  return (suite.children ?? []).flatMap((unit) => [
    { unit, path: prefix + unit.name },
    ...unitsOf(unit, `${prefix}${unit.name}/`),
  ]);
}

export const trees = fc
  .tuple(siblings(2), fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(9)), { maxLength: 5 }))
  .map(([children, links]) => {
    const root = JSON.parse(JSON.stringify({ name: "probe", children }));
    const units = unitsOf(root);
    for (const [a, b, turn] of links) {
      // Most links point backwards, or most trees would have a cycle.
      const pair = [a % units.length, b % units.length].sort((x, y) => (turn ? y - x : x - y));
      const [from, to] = pair.map((index) => units[index]);
      if (`${from.path}/`.startsWith(`${to.path}/`) || to.path.startsWith(`${from.path}/`))
        continue;
      from.unit.dependsOn = [...(from.unit.dependsOn ?? []), to.path];
    }
    return root;
  });

const pattern = fc.constantFrom(...NAMES, "*", "*", "*", "add*", "*r", "*ea*", "_*", "**", "*e*");
const level = fc
  .array(pattern, { minLength: 1, maxLength: 3 })
  .map((patterns) => patterns.join(","));
const path = fc.array(level, { minLength: 1, maxLength: 3 }).map((levels) => levels.join("/"));
const filter = fc
  .tuple(
    fc.constantFrom("", "", "+", "!"),
    fc.oneof(path, path, fc.constantFrom(...LABELS.map((label) => `@${label}`))),
  )
  .map((parts) => parts.join(""));

/** Arguments that select and order. */
export const selections = fc
  .tuple(
    fc.array(filter, { maxLength: 4 }),
    fc.oneof(fc.constant(0), fc.integer({ min: 2, max: 2 ** 32 - 1 })),
  )
  .map(([filters, seed]) => [
    ...(filters[0] ? [`--run_test=${filters.join(":")}`] : []),
    `--random=${seed}`,
  ]);

/** Text with all that a shell, a .env file or a terminal could take amiss. */
export const awkwardText = fc.oneof(
  fc.string({ unit: "binary", minLength: 1 }).map((text) => text.replaceAll("\0", "0")),
  fc.string({
    unit: fc.constantFrom(..."'\"`\\#$()= \n\r\t-:,/nr!*;{}~é", "$(id)", "\\u0041", "\x1b"),
    minLength: 1,
  }),
);
