// Generates the JSON Schema of table files. The constraints come from the checks that `defineTable`
// runs, and the descriptions from the doc comments of the table's types.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { rolldown } from "rolldown";

const source = (path) => join(import.meta.dirname, "../src/config", path);

/** Imports a TypeScript module that the package does not export. */
async function importSource(path) {
  const bundle = await rolldown({ input: source(path), platform: "node" });
  const { output } = await bundle.generate();
  return import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
}

const FIELDS = await importSource("table/fields.ts");
const { VALUE_TYPES } = await importSource("values/registry.ts");
const DECLARATIONS = ["table/table.ts", "values/value-type.ts"]
  .map((path) => readFileSync(source(path), "utf8"))
  .join("");

/** The description and the `@default` of each field of an interface. */
function docsOf(name) {
  const [body] = new RegExp(`^export interface ${name}\\b[^]*?^}`, "m").exec(DECLARATIONS);
  const fields = Array.from(
    body.matchAll(/\/\*\*([\s\S]*?)\*\/\s*(\w+)\??:/g),
    ([, comment, field]) => {
      const [description, fallback] = comment.replace(/\s*\n\s*\*?\s*/g, " ").split("@default");
      return [
        field,
        { description: description.trim(), ...(fallback && { default: JSON.parse(fallback) }) },
      ];
    },
  );
  return Object.fromEntries(fields);
}

function objectSchema(fields, ...interfaces) {
  const docs = Object.assign({}, ...interfaces.map(docsOf));
  const properties = Object.entries(fields)
    .filter(([, { schema }]) => schema)
    .map(([name, { schema }]) => [name, schema.$ref ? schema : { ...docs[name], ...schema }]);
  return {
    type: "object",
    additionalProperties: false,
    properties: Object.fromEntries(properties),
  };
}

/** ajv's strict mode wants a required key to be among the properties. */
const having = (keys) => ({
  required: keys,
  properties: Object.fromEntries(keys.map((key) => [key, true])),
});

/** `if`, `then` and `else`, with an undefined branch left out when it is written. */
const conditional = (...parts) =>
  Object.fromEntries(["if", "then", "else"].map((key, index) => [key, parts[index]]));

const types = Object.entries(VALUE_TYPES);
const parameterFields = Object.assign(
  {},
  FIELDS.PARAMETER_FIELDS,
  ...types.map(([, type]) => type.fields),
  { type: { schema: { enum: Object.keys(VALUE_TYPES) } } },
);

export const tableSchema = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "A parameter table for runparams",
  required: ["name"],
  ...objectSchema(FIELDS.TABLE_FIELDS, "TableOptions", "HelpOptions"),
  ...conditional(having(["commands"]), undefined, having(["parameters"])),
  definitions: {
    files: objectSchema(FIELDS.FILE_FIELDS, "FileOptions"),
    commands: {
      type: "object",
      minProperties: 1,
      additionalProperties: objectSchema(FIELDS.COMMAND_FIELDS, "CommandSpec", "HelpOptions"),
    },
    parameters: {
      type: "object",
      propertyNames: FIELDS.NAME.schema,
      additionalProperties: conditional(
        { type: "object", ...having(["parameters"]) },
        { $ref: "#/definitions/group" },
        { $ref: "#/definitions/row" },
      ),
    },
    group: objectSchema(FIELDS.GROUP_FIELDS, "ParameterBase"),
    // Other schemas may refer to this definition, so it keeps its name.
    row: {
      required: ["type"],
      ...objectSchema(parameterFields, "ParameterBase", "TypeOptions"),
      allOf: types
        .filter(([, type]) => type.requiredFields)
        .map(([name, type]) =>
          conditional(
            { required: ["type"], properties: { type: { const: name } } },
            having(type.requiredFields),
          ),
        ),
    },
  },
};
