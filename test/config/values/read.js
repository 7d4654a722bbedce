// Gives one value to a table with a single parameter, `x`.

import { Ajv } from "ajv";
import { parse, resolveSync } from "runparams";
import { jsonSchema, toArgv } from "runparams/generate";
import { folder } from "../../support/folders.js";
import { tableOf } from "../../support/tables.js";

/** The value, and each problem without its place. A hint that suggests a flag becomes `fix`. */
function summary({ config, diagnostics, warnings }, place) {
  const problems = (diagnostics ?? warnings).map(({ severity, code, message, hint }) => {
    const fix = /^Try: ('?)--x=(.*)\1$/s.exec(hint)?.[2];
    return { severity, code, message: message.replace(place, ""), fix };
  });
  return { value: config?.x, problems };
}

export const gives = (value) => ({ value, problems: [] });
export const fails = (message, fix) => ({
  problems: [{ severity: "error", code: "invalid-value", message, fix }],
});
export const warning = (code, message, fix) => ({ severity: "warning", code, message, fix });

export function fromArgs(row, argv, head) {
  return summary(parse(tableOf({ x: row }, head), { argv, env: {}, program: "p" }), /^--x:? ?/);
}

export const fromText = (row, text, head) => fromArgs(row, [`--x=${text}`], head);

export const BOOST = { syntax: "boost" };

export const fromVariable = (row, MY_X, head) =>
  summary(parse(tableOf({ x: row }, head), { argv: [], env: { MY_X } }), /^MY_X:? ?/);

export const codesOf = ({ problems }) =>
  problems.map(({ severity, code }) => `${severity} ${code}`);

export function fromYaml(row, yaml, argv = [], head = {}) {
  const cwd = folder({ ".myrc.yaml": `x: ${yaml}` });
  const result = resolveSync(tableOf({ x: row }, head), { argv, env: {}, cwd, program: "p" });
  return summary(result, /^.*?\.myrc\.yaml[:\d]* x:? ?/);
}

/** Whether the generated JSON Schema accepts a config value, and whether `resolve` does. */
export function verdicts(row, value, head) {
  const table = tableOf({ x: row }, head);
  const cwd = folder({ ".myrc.json": JSON.stringify({ x: value }) });
  return {
    schema: new Ajv({ strict: false, meta: false, validateSchema: false }).validate(
      jsonSchema(table),
      { x: value },
    ),
    resolve: resolveSync(table, { argv: [], env: {}, cwd }).status === "ok",
  };
}

export const ACCEPTED = { schema: true, resolve: true };
/** The schema does not parse strings. */
export const refusalOf = (value) => ({ schema: typeof value === "string", resolve: false });
export const REFUSED = { schema: false, resolve: false };

/** The arguments that pass the result of these on. */
export function passedOn(row, argv) {
  const table = tableOf({ x: row });
  return toArgv(table, parse(table, { argv, env: {}, program: "p" }));
}

export const helpOf = (row) => parse(tableOf({ x: row }), { argv: ["--help=x"] }).text;
