import { helpText } from "../generate/help.js";
import { readArgv } from "../sources/argv/read.js";
import { readEnvironment } from "../sources/environment.js";
import { compile } from "../table/compile.js";
import type { AnyTable, Config } from "../table/table.js";
import type { ParseOptions, Result } from "./result.js";
import { answerRequests, settle } from "./settle.js";

/** Reads a command line and an environment. It is pure, and never throws on a user's input. */
export function parse<T extends AnyTable>(table: T, options: ParseOptions): Result<Config<T>> {
  const compiled = compile(table);
  const { argv, env, program = table.name } = options;
  const reading = readArgv(compiled, argv, options.unknown === "keep");
  if (env) readEnvironment(compiled, env, reading);
  const outcome = answerRequests(reading, program) ?? settle(reading, program);
  if (outcome.status !== "help") return outcome as Result<Config<T>>;
  return { status: "help", text: helpText(compiled, outcome.topic, program, options.columns) };
}
