// `runparams` without a command: prints the config as JSON, or the settings in another format.

import { error } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { envFileValue, powerShellQuote, safeShellJoin } from "../../config/diagnostics/shell.js";
import { errorSummary, printableJson } from "../../config/diagnostics/text.js";
import { isNotJson } from "../../config/generate/json-output.js";
import { argvOf, envOf } from "../../config/generate/serialize.js";
import type { Resolution } from "../../config/resolve/resolution.js";
import { exitCodeOf } from "../../config/table/compile.js";
import type { MergedResolution, Session } from "../session.js";

const ASSIGNMENTS = {
  env: (name: string, text: string): string => `${name}=${envFileValue(text)}`,
  shell: (name: string, text: string): string => `export ${name}=${safeShellJoin([text])}`,
  powershell: (name: string, text: string): string => `$env:${name} = ${powerShellQuote(text)}`,
};

function serialized<Form>(parts: readonly Resolution[], write: (part: Resolution) => Form): Form[] {
  return parts.map((part) => {
    try {
      return write(part);
    } catch (thrown) {
      return exitWith(exitCodeOf(part.table.definition), [
        error("inexpressible", errorSummary(thrown), "Use --print json, which has no such limit."),
      ]);
    }
  });
}

export function variablesSet(parts: readonly Resolution[]): Record<string, string> {
  return Object.fromEntries(serialized(parts, (part) => envOf(part)).flatMap(Object.entries));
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
    const flags = serialized(resolution.parts, (part) => argvOf(part, [])).flat();
    lines = [
      safeShellJoin(flags.concat(rest.length > 0 && !flags.includes("--") ? "--" : [], rest)),
    ];
  } else {
    const lineOf = ASSIGNMENTS[print as keyof typeof ASSIGNMENTS];
    lines = Object.entries(variablesSet(resolution.parts)).map(([name, text]) =>
      lineOf(name, text),
    );
  }
  session.context.print(lines.map((line) => `${line}\n`).join(""));
  return 0;
}
