import { ROWS, readValue } from "../workload.js";

export async function load() {
  const { default: convict } = await import("convict");
  const schema = {};
  for (const row of ROWS) {
    convict.addFormat({ name: row.name, validate() {}, coerce: (text) => readValue(row, text) });
    schema[row.name] = {
      format: row.values ?? row.name,
      default: row.fallback ?? null,
      nullable: true,
      arg: row.name,
      env: row.variable,
    };
  }
  const parse = (args, env) => convict(schema, { args, env }).validate().getProperties();
  return { parse };
}
