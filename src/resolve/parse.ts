import { helpText } from "../help/help.js";
import { readArgv } from "../sources/argv/read.js";
import { readEnvironment } from "../sources/environment.js";
import { compile } from "../table/compile.js";
import type { AnyTable, Config } from "../table/table.js";
import { answerRequests } from "./requests.js";
import type { ParseOptions, Result } from "./result.js";
import { settle } from "./settle.js";

/** Reads a command line and an environment. It is pure, and never throws on a user's input. */
export function parse<T extends AnyTable>(table: T, options: ParseOptions): Result<Config<T>> {
  const { argv, env = {}, program = table.name } = options;
  const line = readArgv(compile(table), argv, options.unknown === "keep");
  const variables = readEnvironment(line.table, env);
  const answer = line.requests.length > 0 ? answerRequests(line, variables, program) : line;
  const outcome = "status" in answer ? answer : settle(answer, [answer, variables], program);
  if (outcome.status !== "help") return outcome as Result<Config<T>>;
  return { status: "help", text: helpText(line.table, outcome.topic, program, options.columns) };
}
