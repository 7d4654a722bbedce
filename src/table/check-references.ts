// Checks what one part of a table says about another, once all are compiled.

import { nearest } from "../diagnostics/suggest.js";
import { listed, quoted } from "../diagnostics/text.js";
import type { Kind } from "../values/registry.js";
import { commandAt, levelsOf, rowsReferredTo } from "./commands.js";
import type { CompiledTable } from "./compiled.js";
import type { Row } from "./param.js";
import { refuse } from "./validate.js";

function refuseUnknown(
  location: readonly string[],
  name: string,
  what: string,
  known: readonly string[],
): never {
  const near = nearest(name, known);
  refuse(
    location,
    `names ${quoted(name)}, which is no ${what}${known[0] ? `; use ${listed(near[0] ? near : known)}` : ""}`,
  );
}

/** The row of the table itself that a field such as `configParameter` names. */
function checkNamingRow(
  table: CompiledTable,
  field: "configParameter" | "profileParameter",
  kinds: readonly Kind[],
): void {
  const name = table.source[field];
  const row = table.byName.get(name ?? "");
  const takesMany = field === "profileParameter";
  if (name === undefined || (row && kinds.includes(row.kind) && (takesMany || !row.list))) return;
  refuse(
    [field],
    `must name a parameter that takes one ${listed(kinds)}${takesMany ? ", or several" : ""}`,
  );
}

function checkRelations(level: CompiledTable, row: Row): void {
  for (const field of ["conflicts", "requires"] as const) {
    for (const name of [row.spec[field] ?? []].flat()) {
      // A row of the table may name one that only some commands have.
      if (levelsOf(level).some((each) => rowsReferredTo(each, row, name).length > 0)) continue;
      const others = [...level.byName.keys()].filter((each) => each !== row.name);
      refuseUnknown([...row.location, field], name, "other row", others);
    }
  }
}

function checkLevel(level: CompiledTable): void {
  const { positionals, rows, parent } = level;
  const list = positionals.findIndex((row) => row.list);
  const late = list < 0 ? undefined : positionals[list + 1];
  if (late)
    refuse(
      late.location,
      `would get no word, since the list ${positionals[list]?.name} takes all that remain`,
    );
  const inherited = new Set(parent?.rows.map((row) => row.path[0]));
  for (const row of rows.slice(parent?.rows.length)) {
    if (inherited.has(row.path[0]))
      refuse(
        row.location,
        `shares the name "${row.path[0]}" with a row that it inherits; change one`,
      );
    if (row.spec.conflicts || row.spec.requires) checkRelations(level, row);
  }
}

export function checkReferences(table: CompiledTable): void {
  checkNamingRow(table, "configParameter", ["string", "path"]);
  checkNamingRow(table, "profileParameter", ["string"]);
  const { defaultCommand } = table.source;
  if (defaultCommand !== undefined && !commandAt(table, defaultCommand)) {
    refuseUnknown(["defaultCommand"], defaultCommand, "command", [...table.commands.keys()]);
  }
  for (const level of levelsOf(table)) checkLevel(level);
}
