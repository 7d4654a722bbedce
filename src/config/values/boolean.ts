import { message, quotedValue } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { reject } from "../diagnostics/problem.js";
import { nearest } from "../diagnostics/suggest.js";
import { isString } from "./data.js";
import { BOOLEAN } from "./field-checks.js";
import type { ValueSpec, ValueType } from "./value-type.js";

const YES = ["yes", "y", "true", "1"];
const NO = ["no", "n", "false", "0"];
const NEARLY_YES = ["yes", "true", "on", "enable", "enabled", "always"];
const NEARLY_NO = ["no", "false", "off", "disable", "disabled", "never", "none"];

export function parseBoolean(word: string): boolean | undefined {
  if (YES.includes(word)) return true;
  return NO.includes(word) ? false : undefined;
}

function readBoolean(text: string, _spec: ValueSpec, problems: Problem[]): boolean | undefined {
  if (text.trim() === "") return reject(problems, "the value is empty, but must be yes or no");
  const value = parseBoolean(text) ?? parseBoolean(text.trim().toLowerCase());
  if (value !== undefined) return value;
  const [near] = nearest(text, [...NEARLY_YES, ...NEARLY_NO], 1);
  const fix = near && (NEARLY_YES.includes(near) ? "yes" : "no");
  return reject(problems, message`${quotedValue(text)} is not yes or no`, fix);
}

/** The usual spellings of a boolean, for a schema. */
export function spellingsOf(value: boolean): string[] {
  const cases = (word: string): string[] => [
    word,
    word.toUpperCase(),
    word[0]!.toUpperCase() + word.slice(1),
  ];
  return [...new Set((value ? YES : NO).flatMap(cases))];
}

const write = (value: unknown): string | undefined =>
  typeof value === "boolean" ? (value ? "yes" : "no") : undefined;

const strict: ValueType = {
  read: readBoolean,
  write,
  fromConfig: (value) =>
    isString(value) || value === 0 || value === 1 ? String(value) : write(value),
  bareValue: () => true,
  isBoolean: true,
  fields: { negatable: BOOLEAN },
  excludedFields: ["negated", "variadic"],
  placeholder: "BOOLEAN",
  describe: () => "yes or no (also y, n, true, false, 1, 0, in any case)",
  example: () => "yes",
  choices: () => ["yes", "no"],
  schema: () => [
    { type: "boolean" },
    { enum: [0, 1, ...spellingsOf(true), ...spellingsOf(false)] },
  ],
};

export const booleanType: ValueType = {
  ...strict,
  lenient: {
    ...strict,
    read: (text, spec, problems) => text.trim() === "" || readBoolean(text, spec, problems),
  },
};
