// Runs a program with the settings in its environment, where its own children find them too.

import { cleanEnvironment, type Exit, runProgram } from "../../binaries/program.js";
import { checkSink } from "../../binaries/sink-trial.js";
import { sinksOf } from "../../binaries/sinks.js";
import { error, warning } from "../../diagnostics/diagnostic.js";
import { misuse, stop } from "../../diagnostics/stop.js";
import { shardFilters } from "../../select/shard-filter.js";
import { placeOf } from "../../sources/setting.js";
import { exitCodeOf } from "../../table/compile.js";
import { type Filter, filterText } from "../../values/filters.js";
import type { Resolution, Session } from "../session.js";
import { variablesSet } from "./print.js";
import { filterRowOf, planOf, treeOf } from "./select.js";

/** The most that one NAME=value may hold: MAX_ARG_STRLEN on Linux, less its NUL. */
const VARIABLE_BYTES = process.platform === "win32" ? 32_767 : 128 * 1024 - 1;

/** The variable that makes the binary run one shard, or nothing if that shard is empty. */
async function shardVariable(
  session: Session,
  resolution: Resolution,
): Promise<Record<string, string> | undefined> {
  const { table, row } = filterRowOf(session);
  if (!row.variable)
    misuse(`--shard needs a variable for ${row.name}, and the table gives it none`);
  const plan = planOf(session, resolution, await treeOf(session, resolution.rest));
  if (plan.cases.length === 0) return undefined;
  const filters = shardFilters(plan, resolution.config[row.name] as Filter[]);
  if (!filters)
    stop(exitCodeOf(table.source), [
      error(
        "inexpressible",
        "no filter selects just this shard's cases",
        "Give every unit a name.",
      ),
    ]);
  return filters.length > 0 ? { [row.variable]: filters.map(filterText).join(":") } : {};
}

function checkSizes({ tables, invocation }: Session, variables: Record<string, string>): void {
  for (const [name, text] of Object.entries(variables)) {
    const bytes = Buffer.byteLength(`${name}=${text}`);
    if (bytes <= VARIABLE_BYTES) continue;
    const message = `${name} would take ${bytes} bytes, past the system's limit of ${VARIABLE_BYTES} for one variable`;
    const hint = invocation.options.shard
      ? "Use more shards, or fewer filters."
      : "Shorten it; in filters, wildcards and labels help.";
    stop(exitCodeOf(tables.find((table) => table.variables.has(name))!.source), [
      error("limit", message, hint),
    ]);
  }
}

export async function exec(session: Session, resolution: Resolution): Promise<Exit> {
  const { context, invocation, tables } = session;
  const { shard } = invocation.options;
  if (resolution.rest.length === 0)
    misuse("exec needs a program", "Write: runparams exec [FLAGS] -- PROGRAM [ARGUMENTS]");
  for (const table of tables) {
    const faults = sinksOf(table, resolution).flatMap(
      ({ row, origin, name }) => checkSink(placeOf(row, origin), name, context.cwd) ?? [],
    );
    if (faults.length > 0) stop(exitCodeOf(table.source), faults);
  }
  const variables = variablesSet(session, resolution);
  const ofShard = shard === undefined ? {} : await shardVariable(session, resolution);
  if (!ofShard) {
    context.report([warning("empty-shard", `the shard ${shard} has no case, so nothing runs`)]);
    return 0;
  }
  checkSizes(session, Object.assign(variables, ofShard));
  const env = { ...cleanEnvironment(context.env, tables), ...variables };
  return runProgram(resolution.rest, { env, cwd: context.cwd, stdio: "inherit" });
}
