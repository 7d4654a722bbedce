import { ROWS, readValue } from "../workload.js";

export async function load(name = "commander") {
  const { Command, Option } = await import(name);
  const program = new Command();
  for (const row of ROWS) {
    const value = row.kind === "boolean" ? "[value]" : "<value>";
    const option = new Option(`${row.short ? `-${row.short}, ` : ""}${row.flag} ${value}`);
    option.env(row.variable).default(row.fallback);
    if (row.kind === "enum") option.choices(row.values);
    else if (row.kind === "list")
      option.argParser((text, earlier) => earlier.concat(row.read(text)));
    else option.argParser((text) => readValue(row, text));
    program.addOption(option);
  }
  // It reads the variables from process.env, where the benchmark has put them.
  return { parse: (argv) => program.parse(argv, { from: "user" }).opts() };
}
