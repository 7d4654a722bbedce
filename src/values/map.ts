// `key=value` pairs. They are collected like a list, and then turned into an object.

import { quoted } from "../diagnostics/text.js";
import { isString } from "./data.js";
import { reject, type ValueType } from "./value-type.js";

type Entry = [key: string, value: string];

const isEntry = (value: unknown): value is Entry =>
  Array.isArray(value) && value.length === 2 && value.every(isString);

export const mapType: ValueType = {
  read(text, _spec, problems) {
    const equals = text.indexOf("=");
    if (equals > 0) return [text.slice(0, equals), text.slice(equals + 1)];
    if (equals === 0) return reject(problems, `${quoted(text)} has no key before "="`);
    const fix = /^[\w.-]+:/.test(text) ? text.replace(/: */, "=") : undefined;
    return reject(problems, `${quoted(text)} has no "=" between a key and a value`, fix);
  },

  write: (value) => (isEntry(value) ? value.join("=") : undefined),
  fromConfig: (value) => (isString(value) ? value : undefined),
  complete: (entries) => Object.fromEntries(entries as Entry[]),
  isMap: true,
  keepsQuotes: true,
  placeholder: "KEY=VALUE",
  schema: ({ separator }) => ({ pattern: separator ? undefined : "[^=]+=[\\s\\S]*" }),
  describe: () => "key=value",
  example: () => "key=value",
};
