import { configOf, ROWS } from "../workload.js";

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
  return { parse: (args, env) => configOf(parseArgs({ args, options }).values, env) };
}
