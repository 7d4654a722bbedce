import { message, quotedValue } from "../diagnostics/message.js";
import { reject } from "../diagnostics/problem.js";
import { suggest } from "../diagnostics/suggest.js";
import { listOf, quoted } from "../diagnostics/text.js";
import { parseBoolean, spellingsOf } from "./boolean.js";
import { isString } from "./data.js";
import { arrayOf, BOOLEAN, either, STRING, SYNONYMS } from "./field-checks.js";
import type { TypeDefinition, ValueSpec, ValueType } from "./value-type.js";

export function findChoice(
  word: string,
  choices: readonly unknown[],
  { synonyms }: ValueSpec,
): string | undefined {
  const index = choices.indexOf(word);
  if (index >= 0) return choices[index] as string;
  const main = synonyms && Object.hasOwn(synonyms, word) ? synonyms[word] : undefined;
  return choices.includes(main) ? main : undefined;
}

export function withSynonyms(choices: readonly string[], spec: ValueSpec): string[] {
  const synonyms = Object.keys(spec.synonyms ?? {});
  return [...choices, ...synonyms.filter((word) => findChoice(word, choices, spec) !== undefined)];
}

export function suggestChoice(
  word: string,
  choices: readonly string[],
  spec: ValueSpec,
): string | undefined {
  const guesses = suggest(word.trim(), withSynonyms(choices, spec));
  const mains = new Set(guesses.map((guess) => findChoice(guess, choices, spec)));
  return mains.size === 1 ? [...mains][0] : undefined;
}

export function checkSynonyms(
  { synonyms = {} }: ValueSpec,
  choices: readonly string[],
  fail: (path: string[], message: string) => never,
): void {
  for (const [synonym, main] of Object.entries(synonyms))
    if (!choices.includes(main))
      fail(["synonyms", synonym], `maps to ${quoted(String(main))}, which is not an allowed value`);
}

const stringsOf = ({ values }: ValueSpec): string[] => values!.filter(isString);

function createEnum(spec: ValueSpec): ValueType {
  const values = spec.values!;
  const names = values.map(String);
  const booleans = values.filter((value) => typeof value === "boolean");
  const find = (text: string): string | boolean | undefined =>
    findChoice(text, values, spec) ??
    booleans.find((each) => each === parseBoolean(text.toLowerCase()));
  return {
    kind: "enum",
    read(text, problems) {
      const value = find(text);
      if (value !== undefined) return value;
      const fix = suggestChoice(text, names, spec);
      const isWrongCase = fix?.toLowerCase() === text.toLowerCase();
      const cause = isWrongCase ? "has the wrong letter case" : `is not one of ${listOf(names)}`;
      return reject(problems, message`${quotedValue(text)} ${cause}`, fix);
    },
    readNode: ({ value }) => booleans.find((each) => each === value),
    write(value) {
      const isValid = isString(value)
        ? typeof find(value) !== "boolean"
        : booleans.some((each) => each === value);
      return isValid ? String(value) : undefined;
    },
    placeholder: "VALUE",
    describe: () => `one of ${listOf(names)}`,
    example: names[0],
    choices: names,
    schema: () => [
      { enum: [...booleans, ...withSynonyms(stringsOf(spec), spec)] },
      ...(booleans.length > 0 ? [{ enum: booleans.flatMap(spellingsOf) }] : []),
    ],
  };
}

export const enumType: TypeDefinition = {
  create: createEnum,
  fields: {
    values: arrayOf("a non-empty array of strings and booleans", either("", STRING, BOOLEAN), 1),
    synonyms: SYNONYMS,
  },
  requiredFields: ["values"],
  check(spec, fail) {
    const names = [...stringsOf(spec), ...Object.keys(spec.synonyms ?? {})];
    const both = spec.values!.find((value) => !isString(value) && names.includes(String(value)));
    if (both !== undefined)
      fail(["values"], `has ${both} as both a boolean and a string; remove one`);
    checkSynonyms(spec, stringsOf(spec), fail);
  },
};
