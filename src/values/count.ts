// How often a flag was given. As text it is a whole number.

import { integerType } from "./number.js";
import type { ValueType } from "./value-type.js";

const RANGE = { type: "unsigned" };

export const countType: ValueType = {
  read: (text, _spec, problems) => integerType.read(text, RANGE, problems),
  write: integerType.write,
  describe: () => "a whole number; each bare use of the flag adds one",
  example: () => "2",
};
