// Works out which text a command line asks for, if any.

import { meant } from "../diagnostics/suggest.js";
import { listed, quoted } from "../diagnostics/text.js";
import type { Topic } from "../generate/help.js";
import { candidatesOf } from "../sources/argv/mistakes.js";
import type { Reading } from "../sources/argv/reading.js";
import type { Setting } from "../sources/setting.js";
import type { CompiledTable } from "../table/compile.js";
import type { Request, Row } from "../table/row.js";
import { flagName } from "../table/spelling.js";
import type { Problem } from "../values/value-type.js";
import { reportRepeat } from "./precedence.js";
import { readSetting, reportAt } from "./value.js";

/** The rows that the name after the help flag can mean. */
export function rowsAskedFor({ syntax, flags }: CompiledTable, name: string): readonly Row[] {
  return flags.matching(flagName(syntax, syntax === "boost" ? name : name.replace(/^--?/, "")));
}

function helpTopic(reading: Reading, { row, text, origin }: Setting): Topic | undefined {
  if (!text) return "summary";
  const { table, diagnostics, keep } = reading;
  const rows = rowsAskedFor(table, text);
  if (rows.length === 1) return rows[0];
  // On a shared command line, the name may be another table's.
  if (keep && rows.length === 0) return undefined;
  const guesses = meant(text, table.flags.names()).map((name) => table.flags.exact(name)!);
  const candidates = candidatesOf(rows.length > 0 ? rows : [...new Set(guesses)]);
  const [only, other] = candidates;
  reportAt(reading, row, origin, {
    severity: "error",
    code: rows.length > 0 ? "ambiguous-flag" : "unknown-flag",
    cause: `${rows.length > 0 ? "several parameters start with" : "no parameter is named"} ${quoted(text)}`,
    fix: other ? undefined : only,
    advice: other ? `Choose ${listed(candidates)}` : `${row.flag} alone lists them all.`,
  });
  if (only) diagnostics.at(-1)!.candidates = candidates;
  return undefined;
}

/** As in Boost.Test, the version comes before the usage, and that before help. */
export function topicOf(reading: Reading): Topic | undefined {
  const firsts = new Map<Request | undefined, Setting>();
  const topics = new Map<Request | undefined, Topic | undefined>();
  for (const setting of reading.requests) {
    const { row, origin } = setting;
    const first = firsts.get(row.request);
    if (first) {
      if (reading.table.syntax !== "gnu") reportRepeat(reading, first, setting);
      continue;
    }
    firsts.set(row.request, setting);
    if (row.request === "help") continue;
    const problems: Problem[] = [];
    if (readSetting(setting, problems)) topics.set(row.request, row.request);
    for (const problem of problems) reportAt(reading, row, origin, problem);
  }
  const help = firsts.get("help");
  const topic = topics.get("version") ?? topics.get("usage") ?? (help && helpTopic(reading, help));
  if (help && !topic && reading.keep) passHelpOn(reading, help);
  return topic;
}

/** Puts the help flag before all that was kept, so that the next table can answer it. */
function passHelpOn({ argv, rest }: Reading, { origin }: Setting): void {
  const { index = 0, argument } = origin;
  rest.unshift(...argv.slice(index, index + (argument === argv[index] ? 1 : 2)));
}
