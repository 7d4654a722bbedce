// Parses JSON with comments and trailing commas. `JSON.parse` accepts neither, gives no lines, and
// keeps quiet about duplicate keys.

import { quoted } from "../../../diagnostics/text.js";
import { setField } from "../../../values/data.js";
import type { ConfigNode } from "../../../values/tree.js";
import { lineAt, lineFinder } from "../../files/decode.js";
import {
  FileError,
  type Limits,
  SETTINGS_LIMITS,
  syntaxError,
  tooDeep,
  tooMany,
} from "../../files/file-error.js";

const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in text
const PLAIN_TEXT = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

class JsonParser {
  at = 0;
  count = 0;
  topKey = "";
  readonly lineOf: (offset: number) => number;

  constructor(
    readonly text: string,
    readonly limits: Limits,
    /**
     * Duplicates are only checked under this top-level key, since package.json often repeats "//".
     */
    readonly section: string | undefined,
    readonly keepsChildren: boolean,
  ) {
    this.lineOf = lineFinder(text);
  }

  fail(cause: string, hint: string, at: number = this.at): never {
    throw syntaxError(cause, hint, lineAt(this.text, Math.min(at, this.text.length - 1)));
  }

  expected(what: string, hint: string): never {
    const found = this.text[this.at];
    if (found === undefined)
      this.fail(`unexpected end of JSON: expected ${what}`, "Close each { and [.");
    if ("'“”‘’".includes(found))
      this.fail(`${found} is not a valid quote in JSON`, 'Use straight double quotes: "');
    this.fail(`invalid JSON: expected ${what}`, hint);
  }

  takes(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const matches = pattern.test(this.text);
    if (matches) this.at = pattern.lastIndex;
    return matches;
  }

  /** Skips whitespace and comments, and returns the next character. */
  peek(): string | undefined {
    const { text } = this;
    for (;;) {
      const start = this.at;
      const next = text[start];
      if (next === " " || next === "\n" || next === "\t" || next === "\xa0") {
        this.at++;
      } else if (next === "#" || (next === "/" && text[start + 1] === "/")) {
        this.at = text.indexOf("\n", start) + 1 || text.length;
      } else if (next === "/" && text[start + 1] === "*") {
        const end = text.indexOf("*/", start + 2);
        if (end < 0) this.fail("unclosed comment", "Close it with */");
        this.at = end + 2;
      } else {
        return next;
      }
    }
  }

  string(): string {
    const start = this.at;
    for (this.at++; this.takes(PLAIN_TEXT) && this.text[this.at] !== '"'; ) {
      const next = this.text[this.at];
      if (next === undefined || next === "\n")
        this.fail("unclosed string", 'End the string with "');
      if (next !== "\\")
        this.fail(
          "a JSON string cannot contain a tab or a control character",
          "Use an escape sequence, such as \\t",
        );
      if (!this.takes(ESCAPE))
        this.fail("invalid escape sequence", "Double each backslash, or use /");
    }
    const literal = this.text.slice(start, ++this.at);
    return literal.includes("\\") ? JSON.parse(literal) : literal.slice(1, -1);
  }

  key(siblings: ReadonlyMap<string, ConfigNode>, depth: number, line: number): string {
    if (this.peek() !== '"') this.expected("a key", "Put each key in double quotes.");
    const key = this.string();
    const first = siblings.get(key);
    if (depth === 1) this.topKey = key;
    if (first && (this.section ?? this.topKey) === this.topKey) {
      const cause = `duplicate key ${quoted(key)} (first on line ${first.line})`;
      throw new FileError("repeated-key", cause, "Remove one of them.", line);
    }
    if (this.peek() !== ":") this.expected('":"', "Put a colon after the key.");
    this.at++;
    return key;
  }

  container(closer: "}" | "]", depth: number, line: number | undefined): ConfigNode {
    if (depth > this.limits.nesting) throw tooDeep(this.lineOf(this.at));
    const [items, fields]: [unknown[], Record<string, unknown>] = [[], {}];
    const children = new Map<string, ConfigNode>();
    this.at++;
    while (this.peek() !== closer) {
      const childLine = this.lineOf(this.at);
      const key = closer === "}" ? this.key(children, depth, childLine) : undefined;
      const child = this.node(depth, childLine);
      children.set(key ?? String(items.length), child);
      if (key === undefined) items.push(child.value);
      else setField(fields, key, child.value);
      if (this.peek() === closer) break;
      if (this.peek() !== ",")
        this.expected(`"," or "${closer}"`, "Put a comma after the previous value.");
      this.at++;
    }
    this.at++;
    const value = closer === "}" ? fields : items;
    return this.keepsChildren ? { value, line, children } : { value, line };
  }

  node(depth: number, line?: number): ConfigNode {
    if (this.count++ > this.limits.values) throw tooMany(this.limits);
    const next = this.peek();
    if (next === '"') return { value: this.string(), line };
    if (next === "{" || next === "[")
      return this.container(next === "{" ? "}" : "]", depth + 1, line);
    const start = this.at;
    if (!this.takes(SCALAR)) this.expected("a value", "Put strings in double quotes.");
    const text = this.text.slice(start, this.at);
    return { value: JSON.parse(text), line, text };
  }

  root(): ConfigNode {
    if (this.peek() === undefined) return { value: undefined };
    const root = this.node(0);
    if (this.peek() !== undefined)
      this.fail(
        "unexpected text after the end of the JSON",
        "The file must contain a single { … }.",
      );
    return root;
  }
}

/** The value is undefined if the text is empty or has only comments. */
export function parseJson(text: string, limits: Limits, section?: string): ConfigNode {
  const parse = (keepsChildren: boolean): ConfigNode =>
    new JsonParser(text, limits, section, keepsChildren).root();
  if (text.length <= SETTINGS_LIMITS.mebibytes * 2 ** 20) return parse(true);
  // Only a test tree is this large. Its nodes would more than double the memory that it takes, and
  // are only needed to report a mistake.
  let whole: ConfigNode | undefined;
  return {
    value: parse(false).value,
    get children() {
      whole ??= parse(true);
      return whole.children;
    },
  };
}
