// Scans JSON with comments and trailing commas. `JSON.parse` builds the value, and this does what
// it cannot: it finds line numbers and duplicate keys, and limits the depth.

import { quoted } from "../../../diagnostics/text.js";
import { lineAt, lineCounter } from "../../files/decode.js";
import { FileError, type Limits, syntaxError, tooDeep } from "../../files/file-error.js";
import type { LocationNode } from "./locations.js";

const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in text
const PLAIN_TEXT = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

class Scan {
  at = 0;
  /** The parts of the text before the offset `kept` that are strict JSON. */
  readonly strict: string[] = [];
  kept = 0;
  topKey = "";
  readonly lineOf: (offset: number) => number;

  constructor(
    readonly text: string,
    readonly limits: Limits,
    /**
     * Duplicates are only checked under this top-level key, since package.json often repeats "//".
     */
    readonly section: string | undefined,
  ) {
    this.lineOf = lineCounter(text);
  }

  /** Messages never quote the source, which may contain a secret. */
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

  drop(start: number): void {
    this.strict.push(this.text.slice(this.kept, start));
    this.kept = this.at;
  }

  /** Skips whitespace and comments, and returns the next character. */
  peek(): string | undefined {
    const { text } = this;
    for (;;) {
      const start = this.at;
      const next = text[start];
      if (next === " " || next === "\n" || next === "\t") {
        this.at++;
        continue;
      }
      if (next === "\xa0") {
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
      this.drop(start);
    }
  }

  string(): void {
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
    this.at++;
  }

  key(seen: Map<string, number>, depth: number): string {
    if (this.peek() !== '"') this.expected("a key", "Put each key in double quotes.");
    const start = this.at;
    this.string();
    const raw = this.text.slice(start + 1, this.at - 1);
    const key: string = raw.includes("\\") ? JSON.parse(`"${raw}"`) : raw;
    const first = seen.get(key);
    if (depth === 1) this.topKey = key;
    if (first !== undefined && (this.section ?? this.topKey) === this.topKey) {
      const cause = `duplicate key ${quoted(key)} (first on line ${lineAt(this.text, first)})`;
      throw new FileError("repeated-key", cause, "Remove one of them.", lineAt(this.text, start));
    }
    seen.set(key, start);
    return key;
  }

  members(closer: "}" | "]", depth: number, node: LocationNode | undefined): void {
    if (depth > this.limits.nesting) throw tooDeep(lineAt(this.text, this.at));
    const seen = closer === "}" ? new Map<string, number>() : undefined;
    this.at++;
    for (let index = 0; this.peek() !== closer; index++) {
      const start = this.at;
      const key = seen ? this.key(seen, depth) : index;
      if (seen && this.peek() !== ":") this.expected('":"', "Put a colon after the key.");
      if (seen) this.at++;
      const inner = node?.inner.get(String(key));
      if (inner) inner.line = this.lineOf(start);
      this.value(depth, inner);
      if (this.peek() === closer) break;
      if (this.peek() !== ",")
        this.expected(`"," or "${closer}"`, "Put a comma after the previous value.");
      this.comma(closer);
    }
    this.at++;
  }

  comma(closer: string): void {
    const { kept } = this;
    const stretches = this.strict.length;
    const comma = this.at++;
    if (this.peek() !== closer) return;
    // Drop the trailing comma, with any comments after it.
    this.strict.length = stretches;
    this.kept = kept;
    this.drop(comma);
  }

  value(depth: number, node: LocationNode | undefined): void {
    const next = this.peek();
    const start = this.at;
    if (next === "{" || next === "[") this.members(next === "{" ? "}" : "]", depth + 1, node);
    else if (next === '"') this.string();
    else if (!this.takes(SCALAR)) this.expected("a value", "Put strings in double quotes.");
    else if (node) node.raw = this.text.slice(start, this.at);
  }
}

/** Returns strict JSON, or "" if there is no value. Also fills in the lines of `node`. */
export function scanJson(
  text: string,
  limits: Limits,
  section?: string,
  node?: LocationNode,
): string {
  const scan = new Scan(text, limits, section);
  if (scan.peek() === undefined) return "";
  scan.value(0, node);
  if (scan.peek() !== undefined)
    scan.fail("unexpected text after the end of the JSON", "The file must contain a single { … }.");
  return scan.strict.join("") + text.slice(scan.kept);
}
