// Reads the JUnit file that the process of a shard wrote. It lists the cases of other shards as skipped.

import { className, junitName } from "../../run/reporters/junit.js";
import { escapeXml, xmlCharacters } from "../../run/reporters/xml.js";
import type { Failure } from "../../run/results.js";
import { groupedNumber } from "../../select/grouped-digits.js";
import type { Node, Tree } from "../../select/tree.js";
import { groupBy } from "../../system/collections.js";
import { failureOf, locationIn } from "../output/failures.js";
import { unescapeXml } from "../output/units.js";

export interface JunitEntry {
  isSkipped: boolean;
  failures: Failure[];
  messages: string;
  ms: number;
  assertions: number;
}

const ATTRIBUTES = String.raw`((?: \w+="[^"<]*")*)`;
const TESTCASE = new RegExp(`<testcase${ATTRIBUTES}>(.*?)</testcase>`, "gs");
const CHILD = new RegExp(String.raw`\s*<([a-z-]+)${ATTRIBUTES}(?:/>|>([^<]*)</\1>)\s*`, "gy");
const PROPERTY = new RegExp(`<property${ATTRIBUTES} ?/>`, "g");
/** Most of the file says why each case of the other shards did not run. */
const LEFT_OUT =
  /(time="0">\r?\n<skipped\/>)\r?\n<system-out><!\[CDATA\[[^<]*'disabled'\]\]><\/system-out>/g;

function parseAttributes(text: string): Record<string, string> {
  return Object.fromEntries(
    Array.from(text.matchAll(/(\w+)="([^"]*)"/g), ([, name, value]) => [
      name,
      unescapeXml(value ?? ""),
    ]),
  );
}

function failureIn(kind: Failure["kind"], attributes: string, text: string): Failure {
  const { type = kind, message = kind } = parseAttributes(attributes);
  const detail = /^(?:- message: (?!")|EXCEPTION STACK TRACE: -+\n)(.*)/ms.exec(text)?.[1];
  const [, file, line] = /^- file *: (.*)\n- line *: (.*)/m.exec(text) ?? [];
  return {
    ...failureOf("Error", detail ?? message, text),
    kind,
    type,
    location: locationIn(file, line),
  };
}

/** Returns undefined if the content is not well-formed. */
function entryOf(
  { time, assertions }: Record<string, string>,
  content: string,
): JunitEntry | undefined {
  const entry: JunitEntry = {
    isSkipped: false,
    failures: [],
    messages: "",
    ms: 1000 * (Number(time?.replace(",", ".")) || 0),
    assertions: groupedNumber(assertions) || 0,
  };
  let length = 0;
  for (const [whole, tag, attributes = "", text = ""] of content.matchAll(CHILD)) {
    if (tag === "skipped") entry.isSkipped = true;
    else if (tag === "failure" || tag === "error")
      entry.failures.push(failureIn(tag, attributes, unescapeXml(text)));
    else entry.messages += unescapeXml(text);
    length += whole.length;
  }
  return content.slice(length).trim() === "" ? entry : undefined;
}

export function readJunitLog(
  text: string,
  tree: Tree,
  wanted: ReadonlySet<Node>,
): { entries: Map<Node, JunitEntry>; properties: Map<string, string> } {
  const xml = repairJunit(text.replace(LEFT_OUT, "$1"));
  const cases = xml === "" ? [] : tree.filter(({ children }) => !children);
  // Two cases can have the same name in JUnit. They come in the order of the tree.
  const casesByName = groupBy(cases, (node) =>
    xmlCharacters(`${className(node)} ${junitName(node)}`),
  );
  const entries = new Map<Node, JunitEntry>();
  for (const [, attributeText = "", content = ""] of xml.matchAll(TESTCASE)) {
    const attributes = parseAttributes(attributeText);
    const node = casesByName.get(`${attributes.classname ?? ""} ${attributes.name}`)?.shift();
    const entry = node && wanted.has(node) && entryOf(attributes, content);
    if (entry) entries.set(node, entry);
  }
  const properties = Array.from(xml.matchAll(PROPERTY), ([, each = ""]) => parseAttributes(each));
  return {
    entries,
    properties: new Map(properties.map(({ name = "", value = "" }) => [name, value])),
  };
}

/** A message may contain "]]>" itself, so a section ends only where what Boost.Test writes next follows. */
const SECTION =
  /(<(failure|error|system-out|system-err)\b[^<>]*>)<!\[CDATA\[(.*?)\]\]><\/\2>(?=\n?(?:<(?:failure|error) message="|<system-(?:out|err)><!\[CDATA\[|<\/testcase>\n(?:<testcase assertions="|<system-|<\/testsuite>$)|<\/testsuite>$))/gs;

/**
 * Boost.Test copies messages into CDATA sections as they are, so a control character or a "]]>" in
 * one breaks the file. In the result, every "<" starts a tag.
 */
function repairJunit(text: string): string {
  const whole = xmlCharacters(text).replaceAll("\r\n", "\n").trimEnd();
  return whole.replace(SECTION, (_, opening: string, tag: string, content: string) => {
    // In a failure, Boost.Test does split the first "]]>" over two sections.
    const message = tag.startsWith("system") ? content : content.replace("]]]]><![CDATA[>", "]]>");
    return `${opening}${escapeXml(message)}</${tag}>`;
  });
}
