// Counts how often a flag is given, as in -vvv. It can also be set to a number.

import { integerType } from "./number.js";
import type { ValueType } from "./value-type.js";

const RANGE = { type: "unsigned" };

export const countType: ValueType = {
  read: (text, _spec, problems) => integerType.read(text, RANGE, problems),
  write: integerType.write,
  bareValue: (spec) => Number(spec.default ?? 0) + 1,
  combine(parts) {
    const last = Math.max(
      0,
      parts.findLastIndex(({ isBare }) => !isBare),
    );
    return Number(parts[last]?.value) + parts.length - 1 - last;
  },
  initial: 0,
  isCounter: true,
  excludedFields: ["repeatable", "separator", "variadic", "merge", "implicit", "positional"],
  placeholder: "N",
  describe: () => "a whole number, or the flag repeated that many times",
  schema: () => integerType.schema!(RANGE),
};
