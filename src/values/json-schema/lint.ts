import { nearest } from "../../diagnostics/suggest.js";
import { clip, listOf, quoted } from "../../diagnostics/text.js";
import { load } from "../../system/load.js";
import type { Problem } from "../value-type.js";
import {
  dialectOf,
  newerKeywords,
  type Schema,
  SINCE_2019,
  SINCE_2020,
  subschemasOf,
} from "./walk.js";

const KEYWORDS = [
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
  if (KEYWORDS.includes(word) || /^(x-|\$(id|defs)$)/.test(word)) return [];
  const near = nearest(word, KEYWORDS, 2);
  return near.length > 0 || !/^(min|max)$/.test(word) ? near : [`${word}imum`];
}

export function lintSchema(root: object): Problem[] {
  const dialect = dialectOf(root as Schema);
  const problems: Problem[] = [];
  for (const { schema, path, isInUnknownKeyword } of subschemasOf(root as Schema)) {
    if (isInUnknownKeyword) continue;
    const add = (word: string, why: string, hint: string): void => {
      const where = path.length > 0 ? ` at ${clip(path.join("."))}` : "";
      const cause = `${word}${where} in the table's schema has no effect, because ${why}`;
      problems.push({ severity: "warning", code: "schema-keyword", cause, hint });
    };
    for (const word of Object.keys(schema)) {
      const near = suggestKeywords(word);
      if (near.length > 0)
        add(quoted(word), "it is not a JSON Schema keyword", `In the table, use ${listOf(near)}`);
      if (newerKeywords(dialect).includes(word))
        add(quoted(word), `${dialect} has no such keyword`, 'In the table, remove "$schema".');
    }
    const { format } = schema;
    if (typeof format !== "string") continue;
    const { formatNames } = load("ajv-formats/dist/formats.js");
    if (!formatNames.some((name) => name === format)) {
      const near = nearest(format, formatNames.map(String));
      add(
        `the format ${quoted(format)}`,
        "there is no such format",
        `In the table, use ${near[0] ? listOf(near) : "a pattern"}`,
      );
    }
  }
  return problems;
}
