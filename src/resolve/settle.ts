// From the settings of all sources to a result: values, required rows, then the table's rules.

import {
  type Diagnostic,
  error,
  isError,
  NOTHING,
  type Origin,
} from "../diagnostics/diagnostic.js";
import { causeOf } from "../diagnostics/text.js";
import type { Topic } from "../generate/help.js";
import type { Reading } from "../sources/argv/reading.js";
import type { RuleContext } from "../table/table.js";
import { chooseValues, type Values } from "./precedence.js";
import { topicOf } from "./requests.js";
import type { Result } from "./result.js";
import { reportAt, requiredError } from "./value.js";

type AnyConfig = Record<string, unknown>;
export type Settled = Exclude<Result<AnyConfig>, { status: "help" }>;

/** A result whose help is not yet laid out. */
export type Outcome = Settled | { status: "help"; topic: Topic };

const SOURCES = ["argv", "env", "env-file", "config-file"];

/** Errors first, then as the user wrote them. */
export function inReadingOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  if (diagnostics.length < 2) return diagnostics;
  const rank = ({ origin }: Diagnostic): number => SOURCES.indexOf(origin?.source ?? "") >>> 0;
  const position = ({ origin }: Diagnostic): number => origin?.index ?? origin?.line ?? 0;
  return diagnostics.sort(
    (a, b) => +isError(b) - +isError(a) || rank(a) - rank(b) || position(a) - position(b),
  );
}

function failure(diagnostics: Diagnostic[]): Settled {
  return { status: "error", diagnostics: inReadingOrder(diagnostics) };
}

function checkRequired(reading: Reading, { origins }: Values): void {
  const { table, diagnostics } = reading;
  let mentioned: Set<string | undefined> | undefined;
  for (const row of table.unsetWork) {
    if (!row.spec.required || origins[row.name]!.source !== "default") continue;
    // A misspelled flag or an unreadable file is one mistake, and has its message already.
    if (!mentioned) {
      const errors = diagnostics.filter(isError);
      if (errors.some(({ origin }) => origin?.file && !origin.key && !origin.variable)) return;
      const lists = new Set(errors.map((each) => each.candidates ?? [each.parameter]));
      mentioned = new Set([...lists].flat());
    }
    if (!mentioned.has(row.name)) diagnostics.push(requiredError(reading, row));
  }
}

function derivedOrigin(earlier: Origin, from: Origin, via: string): Origin {
  if (earlier.source === "default") {
    return from.source === "default" ? earlier : { ...from, via, overrode: NOTHING };
  }
  return { ...from, via, overrode: [{ ...earlier, overrode: NOTHING }, ...earlier.overrode] };
}

function applyRules(reading: Reading, { config, origins }: Values): void {
  const { source, byName } = reading.table;
  const reporter =
    (severity: Diagnostic["severity"]) =>
    (name: string, cause: string, advice?: string): void =>
      reportAt(reading, byName.get(name)!, origins[name]!, {
        severity,
        code: "rule",
        cause,
        advice,
      });
  const context: RuleContext<AnyConfig> = {
    origins,
    set(name, value, via) {
      config[name] = value;
      if (via !== name) origins[name] = derivedOrigin(origins[name]!, origins[via]!, via);
    },
    warn: reporter("warning"),
    fail: reporter("error"),
  };
  try {
    source.rules?.(config as never, context as never);
  } catch (thrown) {
    reading.diagnostics.push(error("rule", `${source.name}: ${causeOf(thrown)}`));
  }
}

export function settle(reading: Reading, program: string): Settled {
  const { diagnostics, rest, table } = reading;
  const values = chooseValues(reading, program);
  checkRequired(reading, values);
  if (table.source.rules && !diagnostics.some(isError)) applyRules(reading, values);
  if (diagnostics.some(isError)) return failure(diagnostics);
  const { config, origins } = values;
  return { status: "ok", config, rest, origins, warnings: inReadingOrder(diagnostics) };
}

/** Help, if it is asked for. It waits for no file, but a wrong argument comes first. */
export function answerRequests(reading: Reading, program: string): Outcome | undefined {
  if (reading.requests.length === 0) return undefined;
  const topic = topicOf(reading);
  if (!topic) return undefined;
  chooseValues(reading, program);
  // Boost.Test reads its variables before it helps, and its filters and loggers after.
  const { syntax, byName } = reading.table;
  const isLate = ({ code, parameter = "" }: Diagnostic): boolean =>
    code === "invalid-value" && byName.get(parameter)?.type.many === true;
  const blocks = (each: Diagnostic): boolean =>
    isError(each) && (syntax === "boost" ? !isLate(each) : each.origin?.source === "argv");
  return reading.diagnostics.some(blocks)
    ? failure(reading.diagnostics)
    : { status: "help", topic };
}
