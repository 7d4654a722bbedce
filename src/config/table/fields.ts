// The runtime checks for the fields of table.ts. `satisfies` keeps the two lists in step.

import { SYNTAXES } from "../syntax/registry.js";
import { isRecord, isString } from "../values/data.js";
import {
  arrayOf,
  BOOLEAN,
  check,
  closedObject,
  either,
  type FieldCheck,
  isNonEmptyRecord,
  matching,
  oneOf,
  STRING,
} from "../values/field-checks.js";
import type { AnyTable, CommandSpec, FileOptions, ParameterBase } from "./table.js";

type ChecksFor<T> = Record<keyof T, FieldCheck>;

export const NAME = matching(
  'a letter or digit, followed by letters, digits, "_", "-" or "."',
  /^[A-Za-z\d]\w*(?:[-.]\w+)*$/,
);
export const COMMAND_NAME = matching('letters, digits, "_", "-", "." or ":"', /^\w[\w:.-]*$/);
const VARIABLE = matching("the name of an environment variable", /^[A-Za-z_]\w*$/);
const LETTER = matching("one letter or digit", /^[A-Za-z\d]$/);
const NAMES = arrayOf(`an array of names, each ${NAME.expected}`, NAME);
const PARAMETER_NAMES = either(
  "a parameter's name, or an array of them",
  arrayOf("", STRING),
  STRING,
);
const NON_EMPTY = check("a non-empty string", (value) => isString(value) && value !== "", {
  type: "string",
  minLength: 1,
});
const FUNCTION = check("a function", (value) => typeof value === "function");
const ANYTHING = check("", () => true, {});
const FILE_NAME = check("", matching("", /^(?!~\w*$|~\w+[/\\])[^\0]+$/).test, STRING.schema);
const FILE_NAMES = arrayOf("an array of file names", FILE_NAME);

const definition = (name: string): object => ({ $ref: `#/definitions/${name}` });

const EXAMPLE = check(
  "",
  (value) =>
    isRecord(value) &&
    NON_EMPTY.test(value.command) &&
    Object.entries(value).every(
      ([key, text]) => /^(command|help)$/.test(key) && isString(text ?? ""),
    ),
  closedObject({ command: NON_EMPTY.schema, help: STRING.schema }, ["command"]),
);

const TWO_NAMES = arrayOf("", STRING, 2);
const EXCLUSIVE = check(
  "",
  (value) => {
    const { names, required = false, ...others } = Object(value);
    return TWO_NAMES.test(names) && BOOLEAN.test(required) && Object.keys(others).length === 0;
  },
  closedObject({ names: TWO_NAMES.schema, required: BOOLEAN.schema }, ["names"]),
);

const SHARED_WITH_COMMANDS = {
  description: STRING,
  details: STRING,
  examples: arrayOf(
    'an array of objects such as { command: "my build", help: "Build it" }',
    EXAMPLE,
  ),
  footer: STRING,
  parameters: check("an object of parameters", isRecord, definition("parameters")),
  commands: check("a non-empty object of commands", isNonEmptyRecord, definition("commands")),
  passthrough: oneOf("after-dashes", "from-first-word"),
  exclusive: arrayOf(
    'an array of objects such as { names: ["tag", "sha"], required: true }, each with two or more names',
    EXCLUSIVE,
  ),
  rules: FUNCTION,
};

export const TABLE_FIELDS = {
  $schema: STRING,
  name: matching("a name without spaces or slashes", /^[^\s/\\]+$/),
  envPrefix: matching("the start of an environment variable's name", /^([A-Za-z_]\w*)?$/),
  syntax: oneOf(...Object.keys(SYNTAXES)),
  prefixes: BOOLEAN,
  flagCase: oneOf("kebab", "camel", "declared"),
  version: STRING,
  versionShort: LETTER,
  exitCode: check(
    "a whole number from 1 to 255",
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 255,
    { type: "integer", minimum: 1, maximum: 255 },
  ),
  configParameter: STRING,
  profileParameter: STRING,
  cwdParameter: STRING,
  argumentsVariable: VARIABLE,
  files: check("an object", isRecord, definition("files")),
  defaultCommand: STRING,
  ...SHARED_WITH_COMMANDS,
} satisfies ChecksFor<AnyTable & { $schema: string }>;

export const COMMAND_FIELDS = {
  ...SHARED_WITH_COMMANDS,
  hidden: BOOLEAN,
  standalone: BOOLEAN,
  aliases: arrayOf("an array of command names", { ...COMMAND_NAME, schema: STRING.schema }),
} satisfies ChecksFor<CommandSpec>;

export const FILE_FIELDS = {
  places: arrayOf(
    'an array of layers, each an array of file names, such as [[".myrc", "package.json"], ["~/.myrc"]]',
    arrayOf("", FILE_NAME, 1),
  ),
  loaders: check(
    'an object that maps extensions to functions, such as { ".toml": (file, text) => data }',
    (value) =>
      isRecord(value) &&
      Object.entries(value).every(
        ([key, loader]) => /^(noExt|(\.[\w-]+)+)$/.test(key) && FUNCTION.test(loader),
      ),
  ),
  transform: FUNCTION,
  names: FILE_NAMES,
  search: oneOf("package", "repository", "root", "cwd"),
  user: BOOLEAN,
  env: FILE_NAMES,
  expand: oneOf(true, false, "all"),
  functionArgument: FUNCTION,
  commandSections: BOOLEAN,
  otherKeys: NAMES,
  unknownProfiles: oneOf("error", "ignore"),
  unknownKeys: oneOf("error", "warn", "ignore", "keep"),
} satisfies ChecksFor<FileOptions>;

const SHARED_WITH_GROUPS = {
  help: STRING,
  details: STRING,
  group: STRING,
  hidden: BOOLEAN,
  sources: arrayOf(
    'a non-empty array of "argv", "env" and "config-file"',
    oneOf("argv", "env", "config-file"),
    1,
  ),
};

export const GROUP_FIELDS = {
  ...SHARED_WITH_GROUPS,
  parameters: check("a non-empty object of parameters", isNonEmptyRecord, definition("parameters")),
};

/** The fields of every parameter. Its value type can add more. */
export const PARAMETER_FIELDS = {
  type: ANYTHING,
  ...SHARED_WITH_GROUPS,
  example: STRING,
  placeholder: NON_EMPTY,
  short: LETTER,
  aliases: NAMES,
  env: either(
    `${VARIABLE.expected}, an array of them, or false`,
    either("", VARIABLE, arrayOf("", VARIABLE, 1)),
    oneOf(false),
  ),
  default: ANYTHING,
  defaultText: NON_EMPTY,
  envFromFile: BOOLEAN,
  implicit: ANYTHING,
  negated: ANYTHING,
  required: BOOLEAN,
  nullable: BOOLEAN,
  repeatable: BOOLEAN,
  separator: NON_EMPTY,
  positional: BOOLEAN,
  variadic: BOOLEAN,
  allowHyphenValues: BOOLEAN,
  merge: oneOf(true, false, "highest-first"),
  conflicts: PARAMETER_NAMES,
  requires: PARAMETER_NAMES,
  deprecated: NON_EMPTY,
  secret: BOOLEAN,
  gnuStyle: BOOLEAN,
} satisfies ChecksFor<ParameterBase & { type: unknown }>;
