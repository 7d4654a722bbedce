import fc from "fast-check";
import { expect, test } from "vitest";
import { PatternSet } from "../../../src/config/values/patterns.ts";

test("a set of patterns matches as each pattern would alone", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 4 });
  const pattern = fc.tuple(fc.boolean(), word, fc.boolean());
  const matches = ([opens, text, closes], name) =>
    opens && closes
      ? text !== "" && name.includes(text)
      : opens
        ? name.endsWith(text)
        : closes
          ? name.startsWith(text)
          : name === text;
  fc.assert(
    fc.property(fc.array(pattern), fc.array(word), (patterns, names) => {
      const set = new PatternSet(
        patterns.map(([opens, text, closes]) => `${opens ? "*" : ""}${text}${closes ? "*" : ""}`),
      );
      for (const name of names) {
        const wanted = [...patterns.keys()].filter((index) => matches(patterns[index], name));
        expect(set.matching(name).toSorted((a, b) => a - b)).toEqual(wanted);
      }
    }),
  );
});
