// The types whose values come from the table author's code: a parse function, a validator, and `any`.

import { message, quotedValue, reportOf } from "../diagnostics/message.js";
import { reject } from "../diagnostics/problem.js";
import { messageOf } from "../diagnostics/text.js";
import { ANY_STRING } from "./field-checks.js";
import { jsonType } from "./json.js";
import { mergeParts } from "./merge.js";
import { readStandard, readStandardNative, validateStandard } from "./standard-schema.js";
import type { ValueType } from "./value-type.js";

/** Formats a scalar from a config file. `raw` preserves what parsing loses, such as the 0 of 1.10. */
export function scalarText(value: unknown, raw: string | undefined): string | undefined {
  if (typeof value === "string") return value;
  if (value instanceof Date) return raw;
  return /^(number|boolean)$/.test(typeof value) ? (raw ?? String(value)) : undefined;
}

export const customType: ValueType = {
  read(text, spec, problems) {
    try {
      return (spec.type as { parse(text: string): unknown }).parse(text);
    } catch (thrown) {
      return reject(
        problems,
        message`${quotedValue(text)} is invalid${reportOf(messageOf(thrown))}`,
      );
    }
  },
  write: (value) => scalarText(value, undefined),
  fromConfig: scalarText,
  isOpaque: true,
  placeholder: "VALUE",
  describe: () => "a value in this parameter's format",
  schema: () => [ANY_STRING, { type: "number" }, { type: "boolean" }],
};

export const validatedType: ValueType = {
  ...customType,
  read: readStandard,
  readNative: readStandardNative,
  validate: validateStandard,
  acceptsAnyJson: true,
  describe: () => "a value that passes this parameter's validation",
  schema: () => [{}],
};

const plainAny: ValueType = {
  ...validatedType,
  read: (text) => text,
  readNative: (value) => value,
  validate: undefined,
  describe: () => "any text, or any value in a config file",
};

export const anyType: ValueType = {
  ...plainAny,
  merging: {
    ...plainAny,
    // Text would replace the objects of the other sources, so JSON is read as such.
    read: (text, _spec, problems) =>
      /^\s*[{[]/.test(text) ? jsonType.read(text, { type: "json" }, problems) : text,
    write: (value) => (typeof value === "object" ? jsonType.write(value) : plainAny.write(value)),
    combine: mergeParts,
    describe: () => "a JSON object or any text, or any value in a config file",
  },
};
