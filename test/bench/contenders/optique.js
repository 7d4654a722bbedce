import { ROWS, readValue } from "../workload.js";

export async function load() {
  const { choice, map, multiple, object, option, optional, parse, string, withDefault } =
    await import("@optique/core");
  const fields = {};
  for (const row of ROWS) {
    const names = row.short ? [`-${row.short}`, row.flag] : [row.flag];
    // Variables take a package of their own, so here they come in as defaults, which costs less.
    const text = process.env[row.variable];
    const fallback = text === undefined ? row.fallback : readValue(row, text);
    if (row.kind === "boolean") {
      fields[row.name] = map(option(...names), (isGiven) => isGiven || fallback);
    } else if (row.kind === "list") {
      fields[row.name] = map(multiple(option(...names, string())), (all) => all.flatMap(row.read));
    } else {
      const value = row.values ? choice(row.values) : string();
      const given = map(option(...names, value), (each) => readValue(row, each));
      fields[row.name] = fallback === undefined ? optional(given) : withDefault(given, fallback);
    }
  }
  const parser = object(fields);
  return { parse: (argv) => parse(parser, argv).value };
}
