import { configOf, ROWS } from "../workload.js";

export async function load() {
  const { cac } = await import("cac");
  const program = cac("tool");
  for (const { flag, short, kind } of ROWS)
    program.option(
      `${short ? `-${short}, ` : ""}${flag}${kind === "boolean" ? "" : " <value>"}`,
      "",
    );
  return {
    parse: (argv, env) =>
      configOf(program.parse(["node", "tool", ...argv], { run: false }).options, env),
  };
}
