// A table's own parse function, its validator, or neither.

import { errorMessage, quoted } from "../diagnostics/text.js";
import { readStandard, readStandardNative } from "./standard-schema.js";
import { reject, type ValueType } from "./value-type.js";

export const customType: ValueType = {
  read(text, spec, problems) {
    try {
      return (spec.type as { parse(text: string): unknown }).parse(text);
    } catch (thrown) {
      return reject(problems, `${quoted(text)} is refused: ${errorMessage(thrown)}`);
    }
  },
  write: (value) => (/^(string|number|boolean)$/.test(typeof value) ? String(value) : undefined),
  describe: () => "a value of its own kind",
  example: () => "VALUE",
};

export const validatedType: ValueType = {
  ...customType,
  read: readStandard,
  readNative: readStandardNative,
  describe: () => "a value that its validator accepts",
};

/** As a validator that accepts everything. */
export const anyType: ValueType = {
  ...customType,
  read: (text) => text,
  readNative: (value) => value,
  describe: () => "text, or any value in a config file",
};
