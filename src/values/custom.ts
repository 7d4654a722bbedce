// A table's own parse function.

import { causeOf, quoted } from "../diagnostics/text.js";
import { reject, type ValueType } from "./value-type.js";

export const customType: ValueType = {
  read(text, spec, problems) {
    try {
      return (spec.type as { parse(text: string): unknown }).parse(text);
    } catch (thrown) {
      return reject(problems, `${quoted(text)} is refused: ${causeOf(thrown)}`);
    }
  },
  write: (value) => (/^(string|number|boolean)$/.test(typeof value) ? String(value) : undefined),
  describe: () => "a value of its own kind",
  example: () => "VALUE",
};
