import { suggest } from "../diagnostics/suggest.js";
import { listOf, quoted } from "../diagnostics/text.js";
import { STRINGS, SYNONYMS } from "./field-checks.js";
import { anyLiteral } from "./schema-helpers.js";
import { stringType } from "./string.js";
import { reject, type ValueSpec, type ValueType } from "./value-type.js";

export function findChoice(
  word: string,
  choices: readonly string[],
  { synonyms }: ValueSpec,
): string | undefined {
  const index = choices.indexOf(word);
  if (index >= 0) return choices[index];
  const main = synonyms && Object.hasOwn(synonyms, word) ? synonyms[word] : undefined;
  return main !== undefined && choices.includes(main) ? main : undefined;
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

export const enumType: ValueType = {
  read(text, spec, problems) {
    const values = spec.values ?? [];
    const value = findChoice(text, values, spec);
    if (value !== undefined) return value;
    const fix = suggestChoice(text, values, spec);
    const cause =
      fix?.toLowerCase() === text.toLowerCase()
        ? "has the wrong letter case"
        : `is not one of ${listOf(values)}`;
    return reject(problems, `${quoted(text)} ${cause}`, fix);
  },
  write: stringType.write,
  fields: { values: STRINGS, synonyms: SYNONYMS },
  requiredFields: ["values"],
  checkSpec: (spec, fail) => checkSynonyms(spec, spec.values ?? [], fail),
  placeholder: "VALUE",
  choices: (spec) => spec.values ?? [],
  schema(spec) {
    const choices = withSynonyms(spec.values ?? [], spec);
    return { choices, pattern: anyLiteral(choices) };
  },
  describe: (spec) => `one of ${listOf(spec.values ?? [])}`,
  example: (spec) => spec.values?.[0] ?? "",
};
