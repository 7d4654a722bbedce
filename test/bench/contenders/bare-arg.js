import { ROWS } from "../workload.js";

/** `arg` alone: no variables, defaults, checks or grammars. */
export async function load() {
  const { default: arg } = await import("arg");
  const types = { boolean: Boolean, number: Number, list: [String] };
  const spec = {};
  for (const row of ROWS) {
    spec[row.flag] = types[row.kind] ?? String;
    if (row.short) spec[`-${row.short}`] = row.flag;
  }
  return { parse: (argv) => arg(spec, { argv }) };
}
