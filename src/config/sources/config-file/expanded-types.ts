// A variable is always text. Inside an object or a list, this reads it as JSON where the
// parameter's schema or validator wants something else, as in `port: ${PORT}`.

import type { Problem } from "../../diagnostics/problem.js";
import type { Param } from "../../table/param.js";
import { isString, setField, tryParseJson } from "../../values/data.js";
import { findRounded, precisionError } from "../../values/precision.js";
import { isContainer } from "../../values/tree.js";

/** An expanded string that is also valid JSON. */
interface Candidate {
  path: string[];
  container: object;
  text: string;
  json: unknown;
}

/** Expansion copies the containers of what it changes, so these can be changed in place. */
function candidatesIn(container: object, written: unknown, above: readonly string[]): Candidate[] {
  return Object.entries(Object.getOwnPropertyDescriptors(container)).flatMap(([key, { value }]) => {
    const before: unknown = Object.getOwnPropertyDescriptor(Object(written), key)?.value;
    const path = [...above, key];
    if (Object.is(value, before)) return [];
    if (!isString(value)) return isContainer(value) ? candidatesIn(value, before, path) : [];
    const json = tryParseJson(value);
    const isUsable =
      json !== undefined && !isString(json) && !precisionError(json, findRounded(value));
    return isUsable ? { path, container, text: value, json } : [];
  });
}

function useJson(all: readonly Candidate[], chosen: readonly Candidate[]): void {
  for (const { container, path, text } of all) setField(container, path.at(-1)!, text);
  for (const { container, path, json } of chosen) setField(container, path.at(-1)!, json);
}

/** Every combination of this many candidates can be tried in a few milliseconds. */
const MAX_COMBINED = 8;

/** The subsets of `items`, smallest first. */
function subsetsOf<Item>(items: readonly Item[]): Item[][] {
  const all = items.reduce<Item[][]>(
    (sets, item) => sets.flatMap((set) => [set, [...set, item]]),
    [[]],
  );
  return all.sort((a, b) => a.length - b.length);
}

/** Changes `value`, which is `written` with its variables expanded. */
export function convertExpanded({ type, spec }: Param, value: unknown, written: unknown): void {
  const { validate } = type;
  const all =
    validate && isContainer(value) && value !== written ? candidatesIn(value, written, []) : [];
  if (!validate || all.length === 0) return;
  const problemsWith = (chosen: readonly Candidate[]): Map<string, Problem> => {
    useJson(all, chosen);
    return new Map(validate(value, spec).map((each) => [JSON.stringify(each.path), each]));
  };
  const asText = problemsWith([]);
  const wrong = all.filter(({ path }) => asText.has(JSON.stringify(path)));
  const asJson = problemsWith(wrong);
  if (asJson.size === 0) return;
  // In a union, the errors need not name the keys that do not fit.
  if (all.length <= MAX_COMBINED && subsetsOf(all).some((set) => problemsWith(set).size === 0))
    return;
  // Of two invalid forms, the one that has the right type gets the better message.
  const isBetterAsJson = ({ path }: Candidate): boolean | undefined =>
    !asJson.has(JSON.stringify(path)) || asText.get(JSON.stringify(path))?.isWrongType;
  useJson(all, wrong.filter(isBetterAsJson));
}
