// Reads a command line in its table's syntax.

import type { CompiledTable } from "../../table/compile.js";
import type { Syntax } from "../../table/table.js";
import { readBoostWord } from "./boost.js";
import { readGnuWord } from "./gnu.js";
import { type Reading, type Step, startReading } from "./reading.js";
import { readSingleDashWord } from "./single-dash.js";

export const STEPS: Record<Syntax, Step> = {
  gnu: readGnuWord,
  boost: readBoostWord,
  "single-dash": readSingleDashWord,
};

export function readArgv(table: CompiledTable, argv: readonly string[], keep: boolean): Reading {
  const reading = startReading(table, argv, keep);
  const step = STEPS[table.syntax];
  for (let index = 0; index < argv.length; ) index = step(reading, index);
  return reading;
}
