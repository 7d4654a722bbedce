import { load } from "../../../system/load.js";
import { nearest } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/text.js";
import {
  dialectOf,
  newerKeywords,
  type Schema,
  SINCE_2019,
  SINCE_2020,
  subschemasOf,
} from "./walk.js";

const KEYWORDS = [
  ..."title description default examples deprecated definitions readOnly writeOnly".split(" "),
  ..."type enum const format pattern required nullable multipleOf uniqueItems $ref".split(" "),
  ..."minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength".split(" "),
  ..."items additionalItems contains minItems maxItems minProperties maxProperties".split(" "),
  ..."properties patternProperties additionalProperties propertyNames dependencies".split(" "),
  ..."allOf anyOf oneOf not if then else".split(" "),
  ...SINCE_2019,
  ...SINCE_2020,
];

/** Tools add their own keywords, so only a near match of a standard keyword counts as a typo. */
function suggestKeywords(word: string): string[] {
  if (KEYWORDS.includes(word) || /^(x-|\$(id|defs)$|example$|note$)/.test(word)) return [];
  return /^(min|max)$/.test(word)
    ? [`${word}imum`]
    : nearest(word, KEYWORDS, word.length > 6 ? 2 : 1);
}

/** A validator ignores what it does not know, so a typo would silently allow invalid values. */
export function checkKeywords(
  root: object,
  fail: (path: string[], message: string) => never,
): void {
  const dialect = dialectOf(root as Schema);
  for (const { schema, path, isInUnknownKeyword } of subschemasOf(root as Schema)) {
    if (isInUnknownKeyword) continue;
    for (const word of Object.keys(schema)) {
      const near = suggestKeywords(word);
      if (near.length > 0)
        fail(["schema", ...path, word], `is not a JSON Schema keyword; use ${listOf(near)}`);
      if (newerKeywords(dialect).includes(word))
        fail(["schema", ...path, word], `is not a keyword of ${dialect}; remove "$schema"`);
    }
    const { format } = schema;
    if (typeof format !== "string") continue;
    const known = load("ajv-formats/dist/formats.js").formatNames.map(String);
    const near = known.includes(format) ? [] : nearest(format, known);
    if (near.length > 0)
      fail(["schema", ...path, "format"], `is not a format; use ${listOf(near)}`);
  }
}
