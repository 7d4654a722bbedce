// `key=value` pairs. They are collected like a list, and then turned into an object.

import { message, quotedValue } from "../diagnostics/message.js";
import { errorProblem, reject } from "../diagnostics/problem.js";
import { isString } from "./data.js";
import type { TypeDefinition, ValueType } from "./value-type.js";

type Entry = [key: string, value: string];

const isEntry = (value: unknown): value is Entry =>
  Array.isArray(value) && value.length === 2 && value.every(isString);

/** An object or an array, also if a shell has removed its quotes or kept those around it. */
const JSON_START = String.raw`\s*['"]?(?:\{[^=}]*:|\[\s*["{])`;

const MAP: ValueType = {
  kind: "map",
  read(text, problems) {
    if (new RegExp(`^${JSON_START}`).test(text))
      return reject(
        problems,
        message`${quotedValue(text)} is JSON, but this takes key=value pairs`,
      );
    const equals = text.indexOf("=");
    if (equals > 0 && /^[\w.-]+: /.test(text)) {
      const cause = message`${quotedValue(text.slice(0, equals))} would be the key, because only "=" ends a key`;
      problems.push({ ...errorProblem("value-form", cause), fix: text.replace(/: +/, "=") });
      return undefined;
    }
    if (equals > 0) return [text.slice(0, equals), text.slice(equals + 1)];
    if (equals === 0) return reject(problems, message`${quotedValue(text)} has no key before "="`);
    const fix = /^[\w.-]+:/.test(text) ? text.replace(/: */, "=") : undefined;
    return reject(
      problems,
      message`${quotedValue(text)} has no "=" between a key and a value`,
      fix,
    );
  },

  write: (value) => (isEntry(value) ? value.join("=") : undefined),
  complete: (entries) => Object.fromEntries(entries as Entry[]),
  placeholder: "KEY=VALUE",
  describe: () => "key=value",
  example: "key=value",
};

export const mapType: TypeDefinition = { create: () => MAP };
