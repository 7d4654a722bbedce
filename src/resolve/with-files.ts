// Resolves a command line that is already read, with the variables and the files below it.

import type { CommandLine } from "../sources/argv/command-line.js";
import { withHeldLine } from "../sources/argv/held-line.js";
import { readEnvironment } from "../sources/environment.js";
import { readFiles } from "../sources/files/read.js";
import type { FileFindings, FileRequest } from "../sources/files/request.js";
import { resolve as resolvePath } from "../system/builtins.js";
import type { Steps } from "../system/steps.js";
import { answerRequests } from "./requests.js";
import type { ResolveOptions } from "./result.js";
import { type Outcome, settle } from "./settle.js";

/** What the tables of one command line have in common. */
type Company = Pick<FileRequest, "siblings" | "pipes">;

export function* resolveLine(
  line: CommandLine,
  options: ResolveOptions,
  company: Company = { siblings: [], pipes: new Map() },
): Steps<{ outcome: Outcome; found?: FileFindings }> {
  const { table, keep } = line;
  const { env = process.env, program = table.source.name, configFile, envFile, profile } = options;
  const { cwd = "." } = options;
  const situation = { program, cwd, env };
  const variables = readEnvironment(table, env);
  const answer =
    line.requests.length > 0
      ? answerRequests(line, withHeldLine(table, [variables], keep), situation)
      : line;
  if ("status" in answer) return { outcome: answer };
  const request = { ...company, env, cwd: resolvePath(cwd), configFile, envFile, profile, keep };
  const found = yield* readFiles(table, request, answer, variables);
  return { outcome: settle(answer, found.layers, situation), found };
}
