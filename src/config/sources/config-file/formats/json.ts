// Parses JSON with comments and trailing commas. `JSON.parse` accepts neither, gives no lines, and
// keeps quiet about duplicate keys.

import type { JSONVisitor } from "jsonc-parser";
import { load } from "../../../../system/load.js";
import { type ConfigNode, ContainerBuilder } from "../../../values/tree.js";
import { lineAt } from "../../files/decode.js";
import {
  type Limits,
  repeatedKey,
  SETTINGS_LIMITS,
  syntaxError,
  tooDeep,
  tooMany,
} from "../../files/file-error.js";

const QUOTES = "Put each key and each string in straight double quotes.";
const ESCAPES = "Double each backslash, or use /";

/** By jsonc-parser's `ParseErrorCode`. */
const ERRORS: Record<number, [cause: string, hint: string]> = {
  3: ["expected a key", QUOTES],
  5: ['expected ":"', "Put a colon after the key."],
  6: ['expected ","', "Put a comma after the previous value."],
  7: ['expected "}"', "Close each { and [."],
  8: ['expected "]"', "Close each { and [."],
  9: ["unexpected text after the end", "The file must contain a single { … }."],
  10: ["unclosed comment", "Close it with */"],
  11: ["unclosed comment", "Close it with */"],
  12: ["unclosed string", 'End the string with "'],
  14: ["invalid escape sequence", ESCAPES],
  15: ["invalid escape sequence", ESCAPES],
  16: ["a string cannot contain a tab or a control character", "Use an escape, such as \\t"],
};

/** Captures a comment that starts with "#", or a no-break space, outside strings and comments. */
const OTHER_BLANK = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|(#.*|\xa0)/g;

interface OpenContainer {
  builder: ContainerBuilder;
  line: number | undefined;
  /** The key whose value comes next, with its line. */
  key?: string;
  keyLine?: number;
}

function parseTree(
  text: string,
  limits: Limits,
  section: string | undefined,
  keepsChildren: boolean,
): ConfigNode {
  const open: OpenContainer[] = [];
  let root: ConfigNode = { value: undefined };
  let count = 0;
  const lineOf = (index: number): number | undefined =>
    open.at(-1) && (open.at(-1)!.keyLine ?? index + 1);
  const add = (node: ConfigNode): void => {
    if (count++ > limits.values) throw tooMany(limits);
    const parent = open.at(-1);
    if (parent) parent.builder.add(node, parent.key);
    else root = node;
  };
  const begin = (offset: number, _length: number, line: number): void => {
    if (open.length >= limits.nesting) throw tooDeep(line + 1);
    open.push({ builder: new ContainerBuilder(text[offset] === "["), line: lineOf(line) });
  };
  const end = (): void => {
    const {
      builder: { value, children },
      line,
    } = open.pop()!;
    add(keepsChildren ? { value, line, children } : { value, line });
  };
  const visitor: JSONVisitor = {
    onObjectBegin: begin,
    onArrayBegin: begin,
    onObjectEnd: end,
    onArrayEnd: end,
    onObjectProperty(key, _offset, _length, line) {
      const parent = Object.assign(open.at(-1)!, { key, keyLine: line + 1 });
      const first = parent.builder.children.get(key);
      // Outside our section, a package.json often repeats "//".
      if (first && (section ?? open[0]!.key) === open[0]!.key)
        throw repeatedKey(key, first, line + 1);
    },
    onLiteralValue(value: unknown, offset, length, line) {
      const written = typeof value === "string" ? undefined : text.slice(offset, offset + length);
      add({ value, line: lineOf(line), text: written });
    },
    onError(code, offset) {
      const [cause, hint] = ERRORS[code] ?? ["expected a key or a value", QUOTES];
      throw syntaxError(
        `invalid JSON: ${cause}`,
        hint,
        lineAt(text, Math.min(offset, text.length - 1)),
      );
    },
  };
  load("jsonc-parser/lib/umd/impl/parser.js").visit(text, visitor, {
    allowTrailingComma: true,
    allowEmptyContent: true,
  });
  return root;
}

/** The value is undefined if the text is empty or has only comments. */
export function parseJson(written: string, limits: Limits, section?: string): ConfigNode {
  const text = /[#\xa0]/.test(written)
    ? written.replace(OTHER_BLANK, (all, blank) => (blank ? " " : all))
    : written;
  if (text.length <= SETTINGS_LIMITS.mebibytes * 2 ** 20)
    return parseTree(text, limits, section, true);
  // Only a test tree is this large. Its nodes would more than double the memory that it takes, and
  // are only needed to report a mistake.
  let whole: ConfigNode | undefined;
  return {
    value: parseTree(text, limits, section, false).value,
    get children() {
      whole ??= parseTree(text, limits, section, true);
      return whole.children;
    },
  };
}
