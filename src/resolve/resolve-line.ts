// Resolves a parsed command line together with the environment and the files.

import type { CommandLine } from "../sources/argv/command-line.js";
import { withHeldLine } from "../sources/argv/embedded-args.js";
import { readEnvironment } from "../sources/environment.js";
import { readFiles } from "../sources/files/read.js";
import type { FileFindings, FileRequest } from "../sources/files/types.js";
import { resolve as resolvePath } from "../system/builtins.js";
import type { Steps } from "../system/steps.js";
import { type Outcome, settle } from "./build-result.js";
import { answerRequests } from "./builtin-flags.js";
import type { ResolveOptions } from "./result.js";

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
