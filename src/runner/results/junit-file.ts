// Reads the test cases of a JUnit file.

import { load } from "../../system/load.js";

export interface JunitCase {
  /** The name of its `testsuite`. */
  suite: string;
  attributes: Record<string, string | undefined>;
  /** The `message` of its `skipped` or `failure` element, or "" if that has none. */
  skipped: string | undefined;
  failure: string | undefined;
  output: string;
}

/** An element is `{ [tag]: children }`, with its attributes under ":@". */
type Element = { ":@"?: JunitCase["attributes"]; "#text"?: string } & Record<
  string,
  Element[] | undefined
>;

function* casesIn(elements: readonly Element[], suite: string): Iterable<JunitCase> {
  for (const element of elements) {
    const { ":@": attributes = {}, testcase } = element;
    const messageOf = (tag: string): string | undefined => {
      const child = testcase?.find((each) => tag in each);
      return child && (child[":@"]?.message ?? "");
    };
    if (testcase) {
      const output = testcase
        .flatMap((each) => each["system-out"] ?? [])
        .map((each) => each["#text"] ?? "")
        .join("");
      yield {
        suite,
        attributes,
        skipped: messageOf("skipped"),
        failure: messageOf("failure"),
        output,
      };
    }
    // Boost.Test does not escape a "]]>" in a message, after which the next cases seem to be nested.
    for (const children of Object.values(element))
      if (Array.isArray(children))
        yield* casesIn(children, element.testsuite ? (attributes.name ?? "") : suite);
  }
}

/** Throws if the text is not a whole JUnit file. */
export function readJunit(text: string): Iterable<JunitCase> {
  if (!/(<\/testsuites?\s*>|<testsuites?\b[^<>]*\/>)\s*(<!--.*-->\s*)?$/s.test(text.slice(-4096)))
    throw new Error("it is not a complete JUnit file");
  const parser = new (load("fast-xml-parser").XMLParser)({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    parseTagValue: false,
    trimValues: false,
    // This is what decodes `&#10;`.
    htmlEntities: true,
  });
  return casesIn(parser.parse(text), "");
}
