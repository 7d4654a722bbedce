import { fileKey, isDevice } from "../../system/platform.js";
import { message, quotedValue } from "../diagnostics/message.js";
import { errorProblem, type Problem, reject, warningProblem } from "../diagnostics/problem.js";
import { listOf } from "../diagnostics/text.js";
import { isRecord, isString, splitNonEmpty } from "./data.js";
import { checkSynonyms, findChoice, suggestChoice, withSynonyms } from "./enum.js";
import {
  ANY_STRING,
  BOOLEAN,
  check,
  closedObject,
  isNonEmptyRecord,
  STRING,
  STRINGS,
  SYNONYMS,
} from "./field-checks.js";
import type { TypeDefinition, ValueSpec, ValueType } from "./value-type.js";

/** A log output: its format, its level, and `stdout`, `stderr` or a file. */
export interface Logger {
  format: string;
  level: string;
  sink: string;
}

// Until `completeLoggers` has run, an omitted level or sink is "".

export function isStream(sink: string): boolean {
  return sink === "stdout" || sink === "stderr";
}

function splitLoggers(text: string): string[] {
  const texts: string[] = [];
  for (const piece of splitNonEmpty(text, ":")) {
    const continuesSink = texts.length > 0 && (piece[0] === "/" || piece[0] === "\\");
    if (continuesSink) texts[texts.length - 1] += `:${piece}`;
    else texts.push(piece);
  }
  return texts;
}

function splitFields(text: string): [string, string, string, string] {
  const fields: [string, string, string, string] = ["", "", "", ""];
  let start = 0;
  let field = 0;
  for (let end = text.indexOf(","); end >= 0 && field < 3; end = text.indexOf(",", start)) {
    fields[field++] = text.slice(start, end);
    start = end + 1;
  }
  fields[field] = text.slice(start);
  return fields;
}

export function formatLogger({ format, level = "", sink }: PartialLogger): string {
  if (sink) return `${format},${level},${sink}`;
  return level ? `${format},${level}` : format;
}

function formatsOf(spec: ValueSpec): string[] {
  return Object.keys(spec.formats!);
}

function suggestLogger(text: string, spec: ValueSpec): string | undefined {
  const [typedFormat, typedLevel, sink] = splitFields(text);
  const format = suggestChoice(typedFormat, formatsOf(spec), spec);
  if (format === undefined) return undefined;
  const levelOf = (word: string): string | undefined =>
    word && suggestChoice(word, spec.levels!, spec);
  const level = /[./\\]/.test(typedLevel) ? undefined : levelOf(typedLevel);
  if (level !== undefined) return formatLogger({ format, level, sink });
  if (findChoice(typedLevel, formatsOf(spec), spec)) {
    const second = suggestLogger(text.slice(typedFormat.length + 1, 1000), spec);
    return second && `${format}:${second}`;
  }
  const swapped = /[./\\]/.test(typedLevel) || isStream(typedLevel) ? levelOf(sink) : undefined;
  return swapped === undefined
    ? undefined
    : formatLogger({ format, level: swapped, sink: typedLevel });
}

function suggestLoggers(texts: readonly string[], spec: ValueSpec): string | undefined {
  if (texts.length > 20) return undefined;
  const fixed = texts.map((text) => suggestLogger(text, spec));
  return fixed.includes(undefined) ? undefined : fixed.join(":");
}

type PartialLogger = Pick<Logger, "format"> & Partial<Logger>;

function isLogger(value: unknown): value is PartialLogger {
  if (!isRecord(value)) return false;
  const { format, level = "", sink = "", ...others } = value;
  const isField = (field: unknown): boolean =>
    typeof field === "string" && !/,|:(?![/\\])/.test(field);
  return Object.keys(others).length === 0 && format !== "" && [format, level, sink].every(isField);
}

const FORMATS = check("a non-empty object of formats", isNonEmptyRecord, {
  type: "object",
  minProperties: 1,
  additionalProperties: closedObject(
    { level: STRING.schema, sink: STRING.schema, keepsLevel: BOOLEAN.schema },
    ["level", "sink"],
  ),
});

function createLoggers(spec: ValueSpec, isLenient: boolean): ValueType {
  const formats = formatsOf(spec);
  const levels = spec.levels!;
  const mistake = isLenient ? warningProblem : errorProblem;
  function read(text: string, problems: Problem[]): Logger[] | undefined {
    const loggers: Logger[] = [];
    const texts = splitLoggers(text);
    let extraField = "";
    for (const each of texts) {
      const [typedFormat, typedLevel, sink, extra] = splitFields(each);
      const format = findChoice(typedFormat, formats, spec);
      const level = typedLevel && findChoice(typedLevel, levels, spec);
      if (format === undefined || level === undefined) {
        const cause =
          format === undefined
            ? message`${quotedValue(typedFormat)} is not a log format (${listOf(formats)})`
            : message`${quotedValue(typedLevel)} is not a log level (${listOf(levels)})`;
        return reject(
          problems,
          [cause, "; a logger is format,level,sink"],
          suggestLoggers(texts, spec),
        );
      }
      loggers.push({ format, level, sink });
      extraField ||= extra;
    }
    if (extraField) {
      const cause = message`${quotedValue(extraField)} is ignored: a logger has three fields, and loggers are separated by ":"`;
      const kept = loggers.map(formatLogger);
      const fix = suggestLoggers([...kept, extraField], spec) ?? kept.join(":");
      problems.push({ ...mistake("logger-field", cause), fix });
    }
    return loggers;
  }
  return {
    kind: "loggers",
    read,
    readNode: ({ value }, problems) =>
      isLogger(value) ? read(formatLogger(value), problems) : undefined,
    write: (value) => (isLogger(value) ? formatLogger(value) : undefined),
    complete: (typed, program, problems) =>
      completeLoggers(typed as Logger[], spec, program, isLenient, problems),
    placeholder: "LOGGERS",
    describe: () =>
      `loggers separated by ":", each format[,level[,sink]], where the format is ${listOf(formats)}`,
    example: `${formats.at(-1)},,report.log`,
    choices: formats,
    schema() {
      const [format, level] = [withSynonyms(formats, spec), [...withSynonyms(levels, spec), ""]];
      return [
        closedObject({ format: { enum: format }, level: { enum: level }, sink: ANY_STRING }, [
          "format",
        ]),
        ANY_STRING,
      ];
    },
  };
}

export const loggersType: TypeDefinition = {
  create: (spec, { isLenient }) => createLoggers(spec, isLenient),
  fields: { formats: FORMATS, levels: STRINGS, synonyms: SYNONYMS },
  requiredFields: ["formats", "levels"],
  check(spec, fail) {
    const { formats = {}, levels = [] } = spec;
    for (const format in formats) {
      const { level = "", sink } = formats[format] ?? {};
      if (!levels.includes(level) || !sink || !isString(sink))
        fail(["formats", format], "must have a sink, and a level from levels");
    }
    checkSynonyms(spec, [...levels, ...formatsOf(spec)], fail);
  },
};

/** Fills in omitted fields, and keeps only the last logger of each format. */
function completeLoggers(
  typed: readonly Logger[],
  spec: ValueSpec,
  program: string,
  isLenient: boolean,
  problems: Problem[],
): Logger[] {
  const loggers: Logger[] = [];
  for (const { format, level, sink } of typed) {
    const defaults = spec.formats![format]!;
    const index = loggers.findIndex((logger) => logger.format === format);
    const earlier = loggers[index];
    const logger = {
      format,
      level: level || (earlier && defaults.keepsLevel ? earlier.level : defaults.level),
      sink: sink || defaultSink(defaults.sink, program),
    };
    if (!earlier) {
      loggers.push(logger);
    } else {
      loggers[index] = logger;
      // In another syntax, this is how a higher source replaces a logger.
      if (!isLenient) continue;
      const cause = message`${format} is given twice, so ${quotedValue(formatLogger(logger))} replaces ${quotedValue(formatLogger(earlier))}`;
      problems.push(warningProblem("logger-repeated", cause, "Use each format only once."));
    }
  }
  for (const logger of loggers) {
    const first = loggers.find((other) => fileKey(other.sink) === fileKey(logger.sink))!;
    if (first === logger || isStream(logger.sink) || isDevice(logger.sink)) continue;
    const cause = message`${first.format} and ${logger.format} both write to ${quotedValue(logger.sink)} and would overwrite each other`;
    const mistake = isLenient ? warningProblem : errorProblem;
    problems.push(mistake("logger-same-sink", cause, "Give each logger its own file."));
  }
  return loggers;
}

function defaultSink(template: string, program: string): string {
  if (!template.includes("{")) return template;
  return template.replaceAll("{program}", () => program.replace(/[ "/\\:]/g, "_"));
}
