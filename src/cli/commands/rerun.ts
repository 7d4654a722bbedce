// Builds the flags that rerun the failed tests with the same settings, without overwriting logs.

import type { Failures } from "../../binaries/jobs.js";
import { RESERVED_ROWS } from "../../binaries/outputs.js";
import { toArgv } from "../../generate/serialize.js";
import { flagArgs } from "../../table/flag-format.js";
import type { Param } from "../../table/param.js";
import { filtersType } from "../../values/filters.js";
import type { Resolution, Session } from "../session.js";
import { filterParamOf } from "./select.js";

export function rerunFlags(
  session: Session,
  resolution: Resolution,
  { filter, seed }: Failures,
  others: readonly string[] = [],
): string[] {
  const { invocation, tables } = session;
  const { table, param: filterParam } = filterParamOf(session);
  const options = (["table", "config-file", "env-file", "profile", "no-files"] as const).flatMap(
    (name) =>
      [invocation.options[name] ?? []]
        .flat()
        .map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );
  const dropped = [...RESERVED_ROWS.filter((name) => name !== "log_level"), "random", ...others];
  const isKept = ({ name, type, secret }: Param): boolean =>
    resolution.origins[name]?.source === "argv" &&
    type !== filtersType &&
    !secret &&
    !dropped.includes(name);
  const flags = tables.flatMap(({ definition, params }) => {
    const origins = Object.fromEntries(
      params.filter(isKept).map(({ name }) => [name, resolution.origins[name]!]),
    );
    return toArgv(definition, { ...resolution, origins, rest: [] });
  });
  return [
    ...options,
    ...flags,
    ...(seed === 0 ? [] : [`--random=${seed}`]),
    ...flagArgs(table.syntax, filterParam, filter),
  ];
}
