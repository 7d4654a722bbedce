// A validator of the Standard Schema family (https://standardschema.dev), such as Zod's.

import { errorMessage, quoted } from "../diagnostics/text.js";
import { tryParseJson } from "./data.js";
import { containsRounded, findRounded } from "./precision.js";
import { errorProblem, type Problem, type StandardSchema, type ValueSpec } from "./value-type.js";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
  /** Zod and ArkType name the check that failed in `code`, and Valibot in `kind`. */
  readonly code?: unknown;
  readonly kind?: unknown;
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
    return { issues: [{ message: errorMessage(thrown) }] };
  }
}

/** The input as a whole is of another type, as the text "0" is to a schema of numbers. */
function isWrongType({ path, code, kind }: Issue): boolean {
  return (
    !path?.length &&
    (code === "invalid_type" || code === "domain" || code === "proto" || kind === "schema")
  );
}

function issueText({ message, path = [] }: Issue): string {
  const keys = Array.from(path, (step) => String(typeof step === "object" ? step.key : step));
  return keys.length > 0 ? `${keys.join(".")}: ${message}` : message;
}

function rejectIssues(problems: Problem[], subject: string, issues: readonly Issue[]): undefined {
  const reason = errorMessage([...new Set(issues.map(issueText))].join("; "));
  problems.push({ ...errorProblem("invalid-value", `${subject} is invalid: ${reason}`), reason });
}

export function readStandard(text: string, spec: ValueSpec, problems: Problem[]): unknown {
  const asText = validate(spec, text);
  if (!asText.issues) return asText.value;
  const json = tryParseJson(text);
  const isExact = json !== undefined && !containsRounded(json, findRounded(text));
  const asJson = isExact ? validate(spec, json) : undefined;
  if (asJson && !asJson.issues) return asJson.value;
  // Of the two readings, the one that got past the check of its type has the useful complaint.
  const relevant = [...asText.issues, ...(asJson?.issues ?? [])].filter(
    (issue) => !isWrongType(issue),
  );
  return rejectIssues(problems, quoted(text), relevant.length > 0 ? relevant : [...asText.issues]);
}

export function readStandardNative(value: unknown, spec: ValueSpec, problems: Problem[]): unknown {
  const result = validate(spec, value);
  return result.issues ? rejectIssues(problems, "the value", [...result.issues]) : result.value;
}
