import { isString } from "./data.js";
import { oneOf } from "./field-checks.js";
import type { ValueType } from "./value-type.js";

export const stringType: ValueType = {
  read: (text) => text,
  write: (value) => (isString(value) ? value : undefined),
  isText: true,
  fields: { file: oneOf(true, false, "sink") },
  placeholder: "TEXT",
  describe: () => "any text",
};
