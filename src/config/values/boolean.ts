import { message, quotedValue } from "../diagnostics/message.js";
import { type Problem, reject } from "../diagnostics/problem.js";
import { nearest } from "../diagnostics/suggest.js";
import { BOOLEAN } from "./field-checks.js";
import type { TypeDefinition } from "./value-type.js";

const YES = ["yes", "y", "true", "1"];
const NO = ["no", "n", "false", "0"];
const NEARLY_YES = ["yes", "true", "on", "enable", "enabled", "always"];
const NEARLY_NO = ["no", "false", "off", "disable", "disabled", "never", "none"];

export function parseBoolean(word: string): boolean | undefined {
  if (YES.includes(word)) return true;
  return NO.includes(word) ? false : undefined;
}

function readBoolean(text: string, problems: Problem[]): boolean | undefined {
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

export const booleanType: TypeDefinition = {
  fields: { negatable: BOOLEAN },
  excludedFields: ["negated", "variadic"],
  create: (_spec, { isLenient }) => ({
    kind: "boolean",
    // Boost.Test reads an empty value as the flag alone.
    read: isLenient
      ? (text, problems) => text.trim() === "" || readBoolean(text, problems)
      : readBoolean,
    readNode: ({ value }) =>
      value === 0 || value === 1 || typeof value === "boolean" ? Boolean(value) : undefined,
    write: (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : undefined),
    bareValue: true,
    placeholder: "BOOLEAN",
    describe: () => "yes or no (also y, n, true, false, 1, 0, in any case)",
    example: "yes",
    choices: ["yes", "no"],
    schema: () => [
      { type: "boolean" },
      { enum: [0, 1, ...spellingsOf(true), ...spellingsOf(false)] },
    ],
  }),
};
