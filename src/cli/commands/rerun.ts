// The flags that run the failures of a run again with the same settings, and overwrite no log of it.

import type { Failures } from "../../binaries/jobs.js";
import { RESERVED_ROWS } from "../../binaries/outputs.js";
import { toArgv } from "../../generate/serialize.js";
import { flagWords } from "../../table/flag-format.js";
import type { Row } from "../../table/param.js";
import type { Resolution, Session } from "../session.js";
import { filterRowOf } from "./select.js";

/** `others` names more rows that are left out. */
export function rerunFlags(
  session: Session,
  resolution: Resolution,
  { filter, seed }: Failures,
  others: readonly string[] = [],
): string[] {
  const { invocation, tables } = session;
  const { table, row: filterRow } = filterRowOf(session);
  const files = (["config-file", "env-file", "profile"] as const).flatMap((name) => {
    const value = invocation.options[name];
    return value === undefined ? [] : `--${name}=${value}`;
  });
  const dropped = [...RESERVED_ROWS.filter((name) => name !== "log_level"), "random", ...others];
  const isKept = ({ name, kind, secret }: Row): boolean =>
    resolution.origins[name]?.source === "argv" &&
    kind !== "filters" &&
    !secret &&
    !dropped.includes(name);
  const flags = tables.flatMap(({ source, rows }) => {
    const origins = Object.fromEntries(
      rows.filter(isKept).map(({ name }) => [name, resolution.origins[name]!]),
    );
    return toArgv(source, { ...resolution, origins, rest: [] });
  });
  return [
    ...invocation.tables.map((name) => `--table=${name}`),
    ...files,
    ...(invocation.noFiles ? ["--no-files"] : []),
    ...flags,
    ...(seed === 0 ? [] : [`--random=${seed}`]),
    ...flagWords(table.syntax, filterRow, filter),
  ];
}
