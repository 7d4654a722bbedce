import { ROWS, readValue } from "../workload.js";

export async function load() {
  const { default: arg } = await import("arg");
  const spec = {};
  for (const row of ROWS) {
    const append = (text, _name, earlier) =>
      earlier ? earlier.concat(row.read(text)) : row.read(text);
    const read = row.kind === "list" ? append : (text) => readValue(row, text);
    spec[row.flag] = row.kind === "boolean" ? Boolean : read;
    if (row.short) spec[`-${row.short}`] = row.flag;
  }
  const parse = (argv, env, lower) => {
    const flags = arg(spec, { argv });
    const config = {};
    for (const row of ROWS) {
      const text = env[row.variable];
      config[row.name] =
        flags[row.flag] ??
        (text === undefined ? (lower?.[row.name] ?? row.fallback) : readValue(row, text));
    }
    return config;
  };
  return { parse };
}
