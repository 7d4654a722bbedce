import { message, quotedValue } from "../diagnostics/message.js";
import { reject } from "../diagnostics/problem.js";
import { suggest } from "../diagnostics/suggest.js";
import { listOf, quoted } from "../diagnostics/text.js";
import { parseBoolean, spellingsOf } from "./boolean.js";
import { isString } from "./data.js";
import { arrayOf, BOOLEAN, either, STRING, SYNONYMS } from "./field-checks.js";
import { stringType } from "./string.js";
import type { ValueSpec, ValueType } from "./value-type.js";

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
const namesOf = ({ values }: ValueSpec): string[] => values!.map(String);

/** The variant for an enum that has `true` or `false` among its values. */
function withBooleans(spec: ValueSpec): ValueType | undefined {
  const booleans = (spec.values ?? []).filter((value) => typeof value === "boolean");
  if (booleans.length === 0) return undefined;
  const toBoolean = (text: string): boolean | undefined => {
    if (findChoice(text, stringsOf(spec), spec) !== undefined) return undefined;
    const value = parseBoolean(text.toLowerCase());
    return booleans.find((each) => each === value);
  };
  return {
    ...enumType,
    read: (text, _spec, problems) => toBoolean(text) ?? enumType.read(text, spec, problems),
    write(value) {
      const isValid =
        typeof value === "boolean" || (isString(value) && toBoolean(value) === undefined);
      return isValid ? String(value) : undefined;
    },
    schema: () => [
      { enum: [...booleans, ...withSynonyms(stringsOf(spec), spec)] },
      { enum: booleans.flatMap(spellingsOf) },
    ],
  };
}

export const enumType: ValueType = {
  read(text, spec, problems) {
    const value = findChoice(text, spec.values!, spec);
    if (value !== undefined) return value;
    const fix = suggestChoice(text, namesOf(spec), spec);
    const isWrongCase = fix?.toLowerCase() === text.toLowerCase();
    const cause = isWrongCase
      ? "has the wrong letter case"
      : `is not one of ${listOf(namesOf(spec))}`;
    return reject(problems, message`${quotedValue(text)} ${cause}`, fix);
  },

  write: stringType.write,
  variantFor: withBooleans,
  fields: {
    values: arrayOf("a non-empty array of strings and booleans", either("", STRING, BOOLEAN), 1),
    synonyms: SYNONYMS,
  },
  requiredFields: ["values"],
  checkSpec(spec, fail) {
    const names = [...stringsOf(spec), ...Object.keys(spec.synonyms ?? {})];
    const both = spec.values!.find((value) => !isString(value) && names.includes(String(value)));
    if (both !== undefined)
      fail(["values"], `has ${both} as both a boolean and a string; remove one`);
    checkSynonyms(spec, stringsOf(spec), fail);
  },
  placeholder: "VALUE",
  choices: namesOf,
  schema: (spec) => [{ enum: withSynonyms(stringsOf(spec), spec) }],
  describe: (spec) => `one of ${listOf(namesOf(spec))}`,
  example: (spec) => namesOf(spec)[0]!,
};
