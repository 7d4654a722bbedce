// `key=value` pairs. They are collected like a list, and then turned into an object.

import { quoted } from "../diagnostics/text.js";
import { isRecord, isString, tryParseJson } from "./data.js";
import { reject, type ValueType, warn } from "./value-type.js";

type Entry = [key: string, value: string];

const isEntry = (value: unknown): value is Entry =>
  Array.isArray(value) && value.length === 2 && value.every(isString);

/** An object or an array, also if a shell has removed its quotes or kept those around it. */
const JSON_START = String.raw`\s*['"]?(?:\{[^=}]*:|\[\s*["{])`;

function onlyPair(json: string): string | undefined {
  const value = tryParseJson(json);
  const [entry, other] = isRecord(value) ? Object.entries(value) : [];
  return isEntry(entry) && !other ? entry.join("=") : undefined;
}

export const mapType: ValueType = {
  read(text, _spec, problems) {
    if (new RegExp(`^${JSON_START}`).test(text))
      return reject(
        problems,
        `${quoted(text)} is JSON, but this parameter takes key=value pairs`,
        onlyPair(text),
      );
    const equals = text.indexOf("=");
    if (equals > 0 && /^[\w.-]+: /.test(text))
      warn(
        problems,
        "value-form",
        `the key is ${quoted(text.slice(0, equals))}, because only "=" ends a key`,
        text.replace(/: +/, "="),
      );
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
  schema: ({ separator }) => ({
    pattern: separator ? undefined : `(?!${JSON_START})[^=]+=[\\s\\S]*`,
  }),
  describe: () => "key=value",
  example: () => "key=value",
};
