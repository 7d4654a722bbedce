// `runparams` without a command: prints the config as JSON, or the settings in another format.

import { error } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { envFileValue, powerShellQuote, safeShellJoin } from "../../config/diagnostics/shell.js";
import { errorSummary, printableJson } from "../../config/diagnostics/text.js";
import { isNotJson } from "../../config/generate/json-output.js";
import { argvOf, variablesOf } from "../../config/generate/serialize.js";
import type { Resolution } from "../../config/resolve/resolution.js";
import { exitCodeOf } from "../../config/table/compile.js";
import type { MergedResolution, Session } from "../session.js";

const ASSIGNMENTS = {
  env: (name: string, text: string): string => `${name}=${envFileValue(text)}`,
  shell: (name: string, text: string): string => `export ${name}=${safeShellJoin([text])}`,
  powershell: (name: string, text: string): string => `$env:${name} = ${powerShellQuote(text)}`,
};

function serialized<Form>(
  { parts }: MergedResolution,
  write: (part: Resolution, index: number) => Form,
): Form[] {
  return parts.map((part, index) => {
    try {
      return write(part, index);
    } catch (thrown) {
      return exitWith(exitCodeOf(part.table.definition), [
        error("inexpressible", errorSummary(thrown), "Use --print json, which has no such limit."),
      ]);
    }
  });
}

/** `tables` may have only some of the parameters that were resolved. */
export function variablesSet(
  { tables }: Session,
  resolution: MergedResolution,
): Record<string, string> {
  const all = serialized(resolution, (part, at) => {
    const params = part.table.params.filter(({ name }) => tables[at]!.byName.has(name));
    return variablesOf({ ...part, table: { ...part.table, params } });
  });
  return Object.fromEntries(all.flatMap(Object.entries));
}

export function printConfig(session: Session, resolution: MergedResolution): number {
  const { print = "json" } = session.invocation.options;
  const { config, rest } = resolution;
  let lines: string[];
  if (print === "json") {
    for (const { params, definition } of session.tables) {
      const param = params.find((each) => isNotJson(each, config));
      const hint = "Use explain to see the value, or read it with the library.";
      if (param)
        exitWith(exitCodeOf(definition), [
          error("inexpressible", `${param.name} has a value that cannot be written as JSON`, hint),
        ]);
    }
    lines = [printableJson(config, 2)];
  } else if (print === "argv") {
    const flags = serialized(resolution, (part) => argvOf(part, [])).flat();
    lines = [
      safeShellJoin(flags.concat(rest.length > 0 && !flags.includes("--") ? "--" : [], rest)),
    ];
  } else {
    const lineOf = ASSIGNMENTS[print as keyof typeof ASSIGNMENTS];
    lines = Object.entries(variablesSet(session, resolution)).map(([name, text]) =>
      lineOf(name, text),
    );
  }
  session.context.print(lines.map((line) => `${line}\n`).join(""));
  return 0;
}
