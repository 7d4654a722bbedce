// The fields that each part of a table may have, and what each must hold.

import { isRecord } from "../values/value-type.js";

export type Expectation = [test: (value: unknown) => boolean, description: string];
export type Fields = Record<string, Expectation>;

export const isText = (value: unknown): value is string => typeof value === "string";
const matches = (pattern: RegExp) => (value: unknown) => isText(value) && pattern.test(value);
const isListOf = (test: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(test);
export const isName = matches(/^[A-Za-z\d]\w*(?:[-.]\w+)*$/);
export const NAME_FORM = 'a letter or a digit, then letters, digits, "_", "-" or "."';
export const isCommandWord = matches(/^\w[\w:.-]*$/);
const isVariable = matches(/^[A-Za-z_]\w*$/);
const isFilled = (value: unknown): boolean => isRecord(value) && Object.keys(value).length > 0;

const TEXT: Expectation = [isText, "text"];
const SOME_TEXT: Expectation = [(value) => isText(value) && value !== "", "at least one character"];
const SWITCH: Expectation = [(value) => typeof value === "boolean", "true or false"];
const FUNCTION: Expectation = [(value) => typeof value === "function", "a function"];
const LETTER: Expectation = [matches(/^[A-Za-z\d]$/), "one letter or digit"];
const NAMES: Expectation = [isListOf(isName), `a list of names, and a name is ${NAME_FORM}`];
const NUMBER: Expectation = [Number.isFinite, "a number"];
const ANYTHING: Expectation = [() => true, ""];
const WORDS: Expectation = [
  (value) => Array.isArray(value) && value.length > 0 && value.every(isText),
  "a list of at least one text",
];
const ROW_NAMES: Expectation = [
  (value) => [value].flat().every(isText),
  "a list of the names of other rows",
];
const SYNONYMS: Expectation = [isRecord, "an object from synonym to main name"];
const RANGE = { min: NUMBER, max: NUMBER };

const EVERY_LEVEL: Fields = {
  description: TEXT,
  parameters: [isRecord, "an object of rows"],
  commands: [isFilled, "an object of at least one command"],
  passthrough: [matches(/^(after-dashes|from-first-word)$/), "after-dashes or from-first-word"],
  rules: FUNCTION,
};

export const HEAD: Fields = {
  $schema: TEXT,
  name: [matches(/^[^\s/\\]+$/), "a name without blanks or slashes"],
  envPrefix: [(value) => value === "" || isVariable(value), "the start of a variable's name"],
  syntax: [matches(/^(gnu|yargs|boost|single-dash)$/), "gnu, yargs, boost or single-dash"],
  prefixes: SWITCH,
  version: TEXT,
  versionShort: LETTER,
  exitCode: [
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 255,
    "a whole number from 1 to 255",
  ],
  configParameter: TEXT,
  profileParameter: TEXT,
  argumentsVariable: [isVariable, "a variable's name"],
  files: [isRecord, "an object"],
  defaultCommand: TEXT,
  ...EVERY_LEVEL,
};

const FILE_NAMES: Expectation = [
  isListOf(matches(/^(?![/\\]|\w:)[^\0]+$/)),
  "a list of relative file names",
];

export const FILES: Fields = {
  places: [
    isListOf((layer) => FILE_NAMES[0](layer) && WORDS[0](layer)),
    'a list of layers, each a list of relative file names, as in [[".myrc"], ["package.json"]]',
  ],
  loaders: [
    (value) =>
      isRecord(value) &&
      Object.entries(value).every(
        ([key, loader]) => /^(noExt|(\.[\w-]+)+)$/.test(key) && FUNCTION[0](loader),
      ),
    'an object from extension to function, as in { ".toml": (file, text) => data }',
  ],
  transform: FUNCTION,
  names: FILE_NAMES,
  search: [matches(/^(package|repository)$/), "package or repository"],
  user: SWITCH,
  env: FILE_NAMES,
  expand: SWITCH,
  otherKeys: NAMES,
  unknownKeys: [matches(/^(error|warn|ignore|keep)$/), "error, warn, ignore or keep"],
};

export const COMMAND: Fields = {
  ...EVERY_LEVEL,
  aliases: [isListOf(isCommandWord), "a list of words"],
};

const DESCRIBED: Fields = { help: TEXT, details: TEXT, group: TEXT, hidden: SWITCH };

export const GROUP: Fields = {
  ...DESCRIBED,
  parameters: [isFilled, "an object of at least one row"],
};

export const EVERY_ROW: Fields = {
  type: ANYTHING,
  ...DESCRIBED,
  example: TEXT,
  placeholder: SOME_TEXT,
  short: LETTER,
  aliases: NAMES,
  env: [(value) => value === false || isVariable(value), "a variable's name, or false"],
  default: ANYTHING,
  implicit: ANYTHING,
  negated: ANYTHING,
  required: SWITCH,
  repeatable: SWITCH,
  separator: SOME_TEXT,
  positional: SWITCH,
  variadic: SWITCH,
  merge: [
    (value) => value === "highest-first" || SWITCH[0](value),
    'true, false or "highest-first"',
  ],
  conflicts: ROW_NAMES,
  requires: ROW_NAMES,
  deprecated: SOME_TEXT,
  secret: SWITCH,
  gnuStyle: SWITCH,
};

export const BY_TYPE: Record<string, Fields> = {
  string: { file: [(value) => value === "sink" || SWITCH[0](value), 'true, false or "sink"'] },
  boolean: { negatable: SWITCH },
  enum: { values: WORDS, synonyms: SYNONYMS },
  unsigned: RANGE,
  long: RANGE,
  number: RANGE,
  count: {},
  duration: RANGE,
  path: {},
  map: {},
  any: {},
  filters: {},
  loggers: { formats: [isFilled, "an object of formats"], levels: WORDS, synonyms: SYNONYMS },
  json: { schema: [(value) => isRecord(value) || SWITCH[0](value), "a JSON Schema"] },
};

export const NEEDED: Record<string, string[]> = {
  enum: ["values"],
  loggers: ["formats", "levels"],
};
