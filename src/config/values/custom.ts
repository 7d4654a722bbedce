// The types whose values only the table's author understands: a parse function, and `any`.

import { message, quotedValue, reportOf } from "../diagnostics/message.js";
import { reject } from "../diagnostics/problem.js";
import { messageOf } from "../diagnostics/text.js";
import { ANY_STRING } from "./field-checks.js";
import { readJson, readKey, writeJson } from "./json.js";
import { mergeParts } from "./merge.js";
import { literalErrorIn } from "./precision.js";
import { scalarText } from "./tree.js";
import type { TypeDefinition, ValueType } from "./value-type.js";

const write = (value: unknown): string | undefined => scalarText({ value });

export const parseType: TypeDefinition = {
  create({ type }) {
    const read: ValueType["read"] = (text, problems) => {
      try {
        return (type as { parse(text: string): unknown }).parse(text);
      } catch (thrown) {
        return reject(
          problems,
          message`${quotedValue(text)} is invalid${reportOf(messageOf(thrown))}`,
        );
      }
    };
    return {
      kind: "parse",
      read,
      write,
      placeholder: "VALUE",
      describe: () => "a value in this parameter's format",
      schema: () => [ANY_STRING, { type: "number" }, { type: "boolean" }],
    };
  },
};

const ANY: ValueType = {
  kind: "any",
  read: (text) => text,
  readNode(node, problems) {
    const problem = literalErrorIn(node);
    if (problem) problems.push(problem);
    return node.value;
  },
  write,
  placeholder: "VALUE",
  describe: () => "any text, or any value in a config file",
  schema: () => [{}],
};

const mergingAny = (fallback: unknown): ValueType => ({
  ...ANY,
  // Text would replace the objects of the other sources, so JSON is read as such.
  read: (text, problems) => (/^\s*[{[]/.test(text) ? readJson(text, problems) : text),
  readKey,
  write: (value) => (typeof value === "object" ? writeJson(value) : write(value)),
  combine: (parts, problems) => mergeParts(parts, problems, fallback),
  describe: () => "a JSON object or any text, or any value in a config file",
});

export const anyType: TypeDefinition = {
  create: (spec, { merges }) => (merges ? mergingAny(spec.default) : ANY),
};
