// Expands ${NAME}, ${NAME:-fallback}, ${NAME:+other} and ${NAME:?message} in one text. It never runs
// commands.

import { message, plainValue, reportOf } from "../../diagnostics/message.js";
import { MAX_DEPTH } from "../../values/data.js";
import { matchAt } from "../files/decode.js";
import { FileError, syntaxError } from "../files/file-error.js";

const MAX_LENGTH = 2 ** 20;
const REFERENCE = /([A-Za-z_]\w*)(\}|:?[-+?])/y;

/** Where a text is written, which decides how a dollar is escaped in it. */
export interface Dialect {
  /** Finds "}", "${", "$NAME", "$(" if that is refused, and the escape, which it captures. */
  tokens: RegExp;
  /** Completes the sentence "For a literal dollar, …". */
  escape: string;
}

export const ENV_VALUE: Dialect = {
  tokens: /(\\\$)|\$[{(]|\$[A-Za-z_]\w*|\}/g,
  escape: "write \\$ or put the value in single quotes",
};
export const ENV_PATH: Dialect = {
  tokens: /\$[{(]|\$[A-Za-z_]\w*|\}/g,
  escape: "put the value in single quotes",
};
export const CONFIG_STRING: Dialect = {
  tokens: /(\$\$(?=\{))|\$\{|(?<!\$)\$[A-Za-z_]\w*|\}/g,
  escape: "write $${",
};

export interface Scope {
  /** `isRequired` says that the reference has no fallback. `depth` counts the references so far. */
  lookUp(name: string, isRequired: boolean, depth: number): string | undefined;
  isSet(name: string): boolean;
}

export function expandReferences(
  text: string,
  dialect: Dialect,
  scope: Scope,
  startDepth: number,
): string {
  const literalHint = `For a literal dollar, ${dialect.escape}.`;
  let at = 0;

  /** Reads the whole text, or an operand up to its "}". An operand that is not needed is skipped. */
  function read(depth: number, part: "whole" | "operand" | "skipped"): string {
    if (depth > MAX_DEPTH)
      throw new FileError(
        "limit",
        `variable references are nested more than ${MAX_DEPTH} levels deep`,
        "Replace some of the references with their values.",
      );
    for (let value = ""; value.length <= MAX_LENGTH; ) {
      const token = matchAt(dialect.tokens, text, at);
      if (!token && part !== "whole")
        throw syntaxError("unclosed ${", `Close it with }. ${literalHint}`);
      value += text.slice(at, token?.index);
      if (!token) return value;
      at = token.index + token[0].length;
      if (token[0] === "}" && part !== "whole") return value;
      if (token[1]) value += "$";
      else if (token[0] === "${") value += reference(depth, part !== "skipped");
      else value += part === "skipped" ? "" : plainText(token[0]);
    }
    throw new FileError(
      "limit",
      "the expanded value exceeds the limit of 1 MiB",
      "Make it smaller.",
    );
  }

  function plainText(token: string): string {
    if (token === "$(")
      throw new FileError(
        "env-dialect",
        "a command in $(…) is never run",
        `Set the variable in the environment. ${literalHint}`,
      );
    if (token === "}" || !scope.isSet(token.slice(1))) return token;
    throw new FileError(
      "env-dialect",
      message`${plainValue(token)} names a variable, but only a name in braces is expanded`,
      `Write \${NAME} to expand it. ${literalHint}`,
    );
  }

  function reference(depth: number, isNeeded: boolean): string {
    const [head, name = "", end = ""] = matchAt(REFERENCE, text, at) ?? [];
    if (head === undefined) {
      const cause = `invalid reference: expected \${NAME} or \${NAME:-fallback}`;
      throw syntaxError(cause, `Fix the reference. ${literalHint}`);
    }
    at += head.length;
    const isRequired = end === "}" || end.endsWith("?");
    const value = isNeeded ? scope.lookUp(name, isRequired, depth + 1) : "";
    // With a colon, an empty variable counts as unset.
    const isSet = end.startsWith(":") ? Boolean(value) : value !== undefined;
    // "+" applies when it is set, and "-" and "?" when it is not.
    const usesOperand = isSet === end.endsWith("+");
    const operand =
      end === "}" ? "" : read(depth + 1, isNeeded && usesOperand ? "operand" : "skipped");
    if (!isRequired) return usesOperand ? operand : (value ?? "");
    if (isSet || !isNeeded) return value!;
    const state = value === undefined ? "is not set" : "is empty";
    const hint = `Set it, or add a fallback, as in \${NAME:-value}. ${literalHint}`;
    // In a password, what looks like a name may be a part of it.
    const subject = { ...plainValue(`\${${name}}`), hidden: "a referenced variable" };
    const cause = message`${subject} ${state}${operand && reportOf(operand)}`;
    throw new FileError("unset-variable", cause, hint);
  }

  return read(startDepth, "whole");
}
