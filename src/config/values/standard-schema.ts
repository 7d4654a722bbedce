// A validator of the Standard Schema family (https://standardschema.dev), such as Zod's.

import { isDeepStrictEqual } from "../../system/builtins.js";
import { groupBy } from "../../system/collections.js";
import { type Message, message, quotedValue, reportOf } from "../diagnostics/message.js";
import { errorProblem, type Problem } from "../diagnostics/problem.js";
import { messageOf } from "../diagnostics/text.js";
import { tryParseJson } from "./data.js";
import { convertExpanded } from "./expanded.js";
import { readJson } from "./json.js";
import { inexactError, literalErrorIn } from "./precision.js";
import { scalarText } from "./tree.js";
import type { StandardSchema, TypeDefinition, ValueSpec } from "./value-type.js";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
  /** Zod and ArkType name the check that failed in `code`, and Valibot in `kind`. */
  readonly code?: unknown;
  readonly kind?: unknown;
  /** Zod reports the unknown keys of an object in one issue about the object. */
  readonly keys?: unknown;
}

interface Validation {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
}

function validate({ type }: ValueSpec, input: unknown): Validation {
  try {
    const result = (type as StandardSchema)["~standard"].validate(input) as
      | Validation
      | Promise<Validation>;
    if (!("then" in result)) return result;
    // Nobody waits for it, so its failure must not end the process.
    result.then(undefined, () => {});
    const message =
      "the parameter's validator is asynchronous, which runparams does not support; the program must use a synchronous one";
    return { issues: [{ message }] };
  } catch (thrown) {
    return { issues: [{ message: messageOf(thrown) }] };
  }
}

function isWrongType({ code, kind }: Issue): boolean {
  return code === "invalid_type" || code === "domain" || code === "proto" || kind === "schema";
}

/** One problem for each part of the value that has issues. `subject` names the whole value. */
function toProblems(issues: readonly Issue[], subject: Message): Problem[] {
  const pathOf = ({ path = [], code, keys }: Issue): string[] => [
    ...Array.from(path, (step) => String(typeof step === "object" ? step.key : step)),
    ...(code === "unrecognized_keys" && Array.isArray(keys) ? [String(keys[0])] : []),
  ];
  return Array.from(
    groupBy(issues, (issue) => JSON.stringify(pathOf(issue))).values(),
    (inPart) => {
      const path = pathOf(inPart[0]!);
      const reason = reportOf([...new Set(inPart.map((issue) => issue.message))].join("; "));
      const cause = message`${path.length > 0 ? "the value" : subject} is invalid${reason}`;
      return {
        ...errorProblem("invalid-value", cause),
        path,
        isWrongType: inPart.some(isWrongType),
      };
    },
  );
}

function rejectIssues(problems: Problem[], subject: Message, issues: readonly Issue[]): undefined {
  const found = toProblems(issues.length > 0 ? issues : [{ message: "no reason given" }], subject);
  for (const problem of found) problems.push(problem);
}

/** `z.number().catch(3)` accepts any text, but only by giving what it gives for a meaningless input. */
function isFallback(spec: ValueSpec, text: string, { value }: Validation): boolean {
  if (value === text) return false;
  const other = validate(spec, Symbol("no value"));
  return !other.issues && isDeepStrictEqual(other.value, value);
}

function read(text: string, spec: ValueSpec, problems: Problem[]): unknown {
  const asText = validate(spec, text);
  const json = tryParseJson(text);
  const isExact = json !== undefined && !inexactError(json, text);
  if (!asText.issues) {
    const asJson = isExact && isFallback(spec, text, asText) ? validate(spec, json) : asText;
    return (asJson.issues ? asText : asJson).value;
  }
  if (json === undefined && /^\s*[{[]/.test(text) && asText.issues.some(isWrongType)) {
    readJson(text, problems);
    return undefined;
  }
  const asJson = isExact ? validate(spec, json) : undefined;
  if (asJson && !asJson.issues) return asJson.value;
  // Of the two readings, the one that got past the check of its type has the useful complaint.
  const relevant = [...asText.issues, ...(asJson?.issues ?? [])].filter(
    (issue) => issue.path?.length || !isWrongType(issue),
  );
  return rejectIssues(
    problems,
    quotedValue(text),
    relevant.length > 0 ? relevant : [...asText.issues],
  );
}

export const validatorType: TypeDefinition = {
  create: (spec) => ({
    kind: "validator",
    read: (text, problems) => read(text, spec, problems),
    readNode(node, problems) {
      const problem = literalErrorIn(node);
      if (problem) return void problems.push(problem);
      convertExpanded(node, (value) =>
        toProblems([...(validate(spec, value).issues ?? [])], "the value"),
      );
      const result = validate(spec, node.value);
      return result.issues ? rejectIssues(problems, "the value", [...result.issues]) : result.value;
    },
    write: (value) => scalarText({ value }),
    placeholder: "VALUE",
    describe: () => "a value that passes this parameter's validation",
    schema: () => [{}],
  }),
};
