import { ROWS, readValue } from "../workload.js";

export async function load() {
  const { default: yargs } = await import("yargs");
  const parser = yargs().parserConfiguration({
    "camel-case-expansion": false,
    "strip-aliased": true,
  });
  for (const row of ROWS) {
    const isList = row.kind === "list";
    // Its own env() would give these names in camel case, so variables come in as defaults.
    const text = process.env[row.variable];
    parser.option(row.name, {
      type: row.kind === "boolean" || row.kind === "number" ? row.kind : "string",
      alias: row.short,
      choices: row.values,
      default: text === undefined ? row.fallback : isList ? text : readValue(row, text),
    });
  }
  // A `coerce` would hold for the first parse alone.
  parser.middleware((values) => {
    for (const { name, read } of ROWS) if (read) values[name] = [values[name]].flat().flatMap(read);
  });
  return { parse: (argv) => parser.parseSync(argv) };
}
