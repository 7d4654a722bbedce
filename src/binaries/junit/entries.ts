// Takes the entries of single cases from the JUnit file of one process. That lists every case of the
// binary, with the cases of the other processes as skipped.

import type { Node, Tree } from "../../select/tree.js";
import { groupBy } from "../../system/collections.js";
import { attributeValue } from "../evidence/units.js";
import { repairJunit, xmlText } from "./repair.js";

/** An element inside an entry. Its attributes and its text are escaped. */
export interface Part {
  tag: string;
  attributes: string;
  text: string;
}

export interface Entry {
  attributes: string;
  parts: Part[];
}

const ATTRIBUTES = String.raw`((?: \w+="[^"<]*")*)`;
const TESTCASE = new RegExp(`<testcase${ATTRIBUTES}>(.*?)</testcase>`, "gs");
const NAMES = /(?: classname="([^"]*)")? name="([^"]*)"/;
const PART = new RegExp(String.raw`\s*<([a-z-]+)${ATTRIBUTES}(?:/>|>([^<]*)</\1>)\s*`, "gy");
/** Most of the file says why each case of the other processes did not run. */
const LEFT_OUT =
  /(time="0">\r?\n<skipped\/>)\r?\n<system-out><!\[CDATA\[[^<]*'disabled'\]\]><\/system-out>/g;
const PROPERTIES = /<properties>(?:\s*<property(?: \w+="[^"<]*")* ?\/>)*\s*<\/properties>/;

/** A name as Boost.Test writes it in JUnit. */
export function junitName({ unit }: Node): string {
  return unit.name.replaceAll("/", ".").replaceAll(" ", "_");
}

export function className({ parent }: Node): string {
  if (!parent?.parent) return "";
  return [className(parent), junitName(parent)].filter(Boolean).join(".");
}

const casesByName = new WeakMap<Tree, Map<string, Node[]>>();

function casesNamed(tree: Tree, key: string): Node[] | undefined {
  if (!casesByName.has(tree)) {
    const cases = tree.filter(({ children }) => !children);
    casesByName.set(
      tree,
      groupBy(cases, (node) => xmlText(`${className(node)} ${junitName(node)}`)),
    );
  }
  return casesByName.get(tree)?.get(key);
}

/** Nothing if the content is not well-formed. The case then gets an entry from its verdict. */
function partsOf(content: string): Part[] | undefined {
  const found = [...content.matchAll(PART)];
  const length = found.reduce((sum, [whole]) => sum + whole.length, 0);
  if (content.slice(length).trim() !== "") return undefined;
  return found.map(([, tag = "", attributes = "", text = ""]) => ({ tag, attributes, text }));
}

export function readEntries(
  text: string,
  tree: Tree,
  wanted: ReadonlySet<Node>,
): { entries: Map<Node, Entry>; properties: string | undefined } {
  const xml = repairJunit(text.replace(LEFT_OUT, "$1"));
  const entries = new Map<Node, Entry>();
  // Two cases may have one name in JUnit. They come in the order of the tree.
  const turns = new Map<string, number>();
  for (const [, attributes = "", content = ""] of xml.matchAll(TESTCASE)) {
    const [, classname = "", name = ""] = NAMES.exec(attributes) ?? [];
    const key = attributeValue(`${classname} ${name}`);
    const turn = turns.get(key) ?? 0;
    turns.set(key, turn + 1);
    const node = casesNamed(tree, key)?.[turn];
    const parts = node && wanted.has(node) && partsOf(content);
    if (parts) entries.set(node, { attributes, parts });
  }
  return { entries, properties: PROPERTIES.exec(xml)?.[0] };
}

export function isFailure({ tag }: Part): boolean {
  return tag === "failure" || tag === "error";
}
