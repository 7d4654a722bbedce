// The types `string` and `path`.

import { fileURLToPath } from "../../system/builtins.js";
import { errorProblem, type Problem } from "../diagnostics/problem.js";
import { isString } from "./data.js";
import { oneOf } from "./field-checks.js";
import type { TypeDefinition, ValueType } from "./value-type.js";

/** What a shell would have expanded. A name such as `$id.tsx` or `$lib/a` is a real one. */
const UNEXPANDED =
  /^!*(?:(?:\$[A-Z_][A-Z\d_]*|\$\{\w+\}|%\w+%)(?:[/\\]|$)|~\w+\/)|\$\{[A-Z_][A-Z\d_]*\}/;

/** Returns undefined unless it is the URL of a local file. */
export function pathOfUrl(text: string): string | undefined {
  try {
    return /^file:\/\//i.test(text) ? fileURLToPath(text) : undefined;
  } catch {
    return undefined;
  }
}

function pathError(text: string): Problem | undefined {
  // An empty path would silently resolve to the directory that it is relative to.
  if (text === "") return errorProblem("invalid-value", "the path is empty");
  if (UNEXPANDED.test(text))
    return errorProblem(
      "value-form",
      "the variable or user name in this path is not expanded",
      'Write the full path, or use "~/" for your home directory.',
    );
  return /^!*[a-z][a-z\d+.-]+:\/\//i.test(text) && !pathOfUrl(text.replace(/^!+/, ""))
    ? errorProblem("value-form", "this URL is not a local file", "Use the path of a file.")
    : undefined;
}

const write = (value: unknown): string | undefined => (isString(value) ? value : undefined);

export const TEXT: ValueType = {
  kind: "string",
  read: (text) => text,
  write,
  placeholder: "TEXT",
  describe: () => "any text",
};

const PATH: ValueType = {
  kind: "path",
  read(text, problems) {
    const problem = pathError(text);
    if (problem) problems.push(problem);
    return problem ? undefined : text;
  },
  write,
  placeholder: "PATH",
  describe: () => "the path of a file or directory",
};

export const stringType: TypeDefinition = {
  fields: { file: oneOf(true, false, "sink") },
  create: () => TEXT,
};

export const pathType: TypeDefinition = { create: () => PATH };
