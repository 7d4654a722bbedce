import type { ValueType } from "./value-type.js";

export const stringType: ValueType = {
  read: (text) => text,
  write: (value) => (typeof value === "string" ? value : undefined),
  describe: () => "any text",
  example: () => "text",
};
