import { ROWS, readValue } from "../workload.js";

export async function load() {
  const { parseArgs } = await import("node:util");
  const options = {};
  for (const { name, kind, short } of ROWS) {
    options[name] = {
      type: kind === "boolean" ? kind : "string",
      multiple: kind === "list",
      ...(short && { short }),
    };
  }
  const parse = (args, env) => {
    const { values } = parseArgs({ args, options });
    const config = {};
    for (const row of ROWS) {
      const text =
        (row.kind === "list" ? values[row.name]?.join(":") : values[row.name]) ?? env[row.variable];
      config[row.name] = text === undefined ? row.fallback : readValue(row, text);
    }
    return config;
  };
  return { parse };
}
