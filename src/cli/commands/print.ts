// The bare command: the config as JSON, or what was set in a form that reads back.

import { error } from "../../diagnostics/diagnostic.js";
import { stop } from "../../diagnostics/exit-error.js";
import { inertShellLine, powerShellText } from "../../diagnostics/shell.js";
import { causeOf, printableJson } from "../../diagnostics/text.js";
import { toArgv, toEnv } from "../../generate/serialize.js";
import { envFileValue } from "../../sources/env-file/quoting.js";
import { exitCodeOf } from "../../table/compile.js";
import type { AnyTable } from "../../table/table.js";
import { isBeyondJson } from "../json-output.js";
import type { AnyResolved, Resolution, Session } from "../session.js";

const ASSIGNMENTS = {
  env: (name: string, text: string): string => `${name}=${envFileValue(text)}`,
  shell: (name: string, text: string): string => `export ${name}=${inertShellLine([text])}`,
  powershell: (name: string, text: string): string => `$env:${name} = ${powerShellText(text)}`,
};

function written<Form>(
  { tables }: Session,
  { parts }: Resolution,
  write: (table: AnyTable, part: AnyResolved) => Form,
): Form[] {
  return tables.map(({ source }, index) => {
    try {
      return write(source, { ...parts[index]!, rest: [] });
    } catch (thrown) {
      return stop(exitCodeOf(source), [
        error("inexpressible", causeOf(thrown), "The config as JSON can hold any value."),
      ]);
    }
  });
}

export function variablesSet(session: Session, resolution: Resolution): Record<string, string> {
  return Object.fromEntries(written(session, resolution, toEnv).flatMap(Object.entries));
}

export function printConfig(session: Session, resolution: Resolution): number {
  const { print = "json" } = session.invocation.options;
  const { config, rest } = resolution;
  let lines: string[];
  if (print === "json") {
    for (const { rows, source } of session.tables) {
      const row = rows.find((each) => isBeyondJson(each, config));
      const hint = "Read it with the library; explain shows what it is.";
      if (row)
        stop(exitCodeOf(source), [
          error("inexpressible", `${row.name} has a value that JSON cannot give`, hint),
        ]);
    }
    lines = [printableJson(config, 2)];
  } else if (print === "argv") {
    const flags = written(session, resolution, toArgv).flat();
    lines = [
      inertShellLine(flags.concat(rest.length > 0 && !flags.includes("--") ? "--" : [], rest)),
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
