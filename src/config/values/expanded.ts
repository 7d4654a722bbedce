// A variable is always text. Inside an object or a list, this reads it as JSON where the
// parameter's schema or validator wants something else, as in `port: ${PORT}`.

import type { Problem } from "../diagnostics/problem.js";
import { isString, setField, tryParseJson } from "./data.js";
import { inexactError } from "./precision.js";
import type { ConfigNode } from "./tree.js";

/** An expanded string that is also valid JSON. */
interface Candidate {
  path: string[];
  container: object;
  text: string;
  json: unknown;
}

/** Expansion copies the containers of what it changes, so these can be changed in place. */
function candidatesIn(
  { value: container, children, isExpanded }: ConfigNode,
  above: readonly string[],
): Candidate[] {
  return [...((isExpanded && children) || [])].flatMap(([key, child]) => {
    const { value } = child;
    const path = [...above, key];
    if (!isString(value)) return candidatesIn(child, path);
    const json = child.isExpanded ? tryParseJson(value) : undefined;
    const isUsable = json !== undefined && !isString(json) && !inexactError(json, value);
    return isUsable ? { path, container: container as object, text: value, json } : [];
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

/** Changes the value of `node`. */
export function convertExpanded(node: ConfigNode, validate: (value: unknown) => Problem[]): void {
  const all = candidatesIn(node, []);
  if (all.length === 0) return;
  const problemsWith = (chosen: readonly Candidate[]): Map<string, Problem> => {
    useJson(all, chosen);
    return new Map(validate(node.value).map((each) => [JSON.stringify(each.path), each]));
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
