import { configOf, ROWS } from "../workload.js";

export async function load() {
  const { parseArgs } = await import("citty");
  const args = Object.fromEntries(
    ROWS.map(({ name, kind, short }) => [
      name,
      { type: kind === "boolean" ? kind : "string", ...(short && { alias: short }) },
    ]),
  );
  return { parse: (argv, env) => configOf(parseArgs(argv, args), env) };
}
