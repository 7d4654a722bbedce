import { type Diagnostic, isError, warning } from "../../config/diagnostics/diagnostic.js";
import { exitWith, usageError } from "../../config/diagnostics/exit-error.js";
import { escapeControls, printableJson, quoted } from "../../config/diagnostics/text.js";
import { exitCodeOf } from "../../config/table/compile.js";
import type { CompiledTable } from "../../config/table/compiled.js";
import type { Param } from "../../config/table/param.js";
import type { Filter } from "../../config/values/filter-syntax.js";
import { listingInvocation, settingsInCommand } from "../../runner/list/command-settings.js";
import { listTree } from "../../runner/list/listing.js";
import { rejectSeveral } from "../../runner/list/recognize.js";
import { cleanEnvironment } from "../../runner/process/program.js";
import { caseInfo } from "../../select/cases.js";
import { listContent, listLabels } from "../../select/listing.js";
import { type Plan, plan } from "../../select/plan.js";
import type { Unit } from "../../select/unit.js";
import { unmatchedFilters } from "../../select/unmatched.js";
import type { MergedResolution, Session } from "../session.js";
import { readTreeFile } from "../tree-file.js";

/** Finds `run_test`, or else the only parameter of the type `filters`. */
function filterParamOf({ tables }: Session): { table: CompiledTable; param: Param } {
  const all = tables.flatMap((table) =>
    table.params.flatMap((param) => (param.spec.type === "filters" ? { table, param } : [])),
  );
  const found = all.find(({ param }) => param.name === "run_test") ?? (all[1] ? undefined : all[0]);
  return (
    found ??
    usageError(
      "selecting tests requires a table with one parameter of the type filters, such as boost-test's run_test",
    )
  );
}

async function listedTree({ context, tables }: Session, command: readonly string[]): Promise<Unit> {
  // The binary would take these for its own, and we would answer for other settings.
  const setting = settingsInCommand(command, context).find(
    ({ param }) => param.name === "run_test" || param.name === "random",
  );
  if (setting) {
    const typed = command.slice(setting.index, setting.index + setting.argCount).join(" ");
    usageError(
      `${quoted(typed)} comes after --, where runparams cannot see it`,
      "Move it before --",
    );
  }
  rejectSeveral(command, context);
  const env = cleanEnvironment(context.env, tables);
  return (await listTree(listingInvocation(command, { env, cwd: context.cwd }))).root;
}

function planOf(session: Session, { config }: MergedResolution, root: Unit): Plan {
  const { table, param } = filterParamOf(session);
  const random = typeof config.random === "number" ? config.random : 0;
  const filters = config[param.name] as Filter[];
  const result = plan(
    root,
    { run_test: filters, random },
    { shard: session.invocation.options.shard },
  );
  const diagnostics =
    result.status === "ok" ? unmatchedFilters([result.tree], filters) : result.diagnostics;
  if (result.status === "error" || diagnostics.some(isError))
    exitWith(exitCodeOf(table.definition), diagnostics);
  session.context.report([
    ...diagnostics,
    ...(random === 1 ? [clockSeedWarning(result.seed)] : []),
    ...result.skipped.map(({ node, reason }) =>
      warning("skipped", `${quoted(node.path)} is skipped: ${reason}`),
    ),
  ]);
  return result;
}

export function clockSeedWarning(seed: number): Diagnostic {
  return warning(
    "clock-seed",
    "the tests are shuffled with a seed from the clock",
    `To repeat this order, use --random=${seed}`,
  );
}

export async function select(session: Session, resolution: MergedResolution): Promise<number> {
  const { context, invocation } = session;
  const { config, rest } = resolution;
  const { tree } = invocation.options;
  if ((tree === undefined) === (rest.length === 0)) {
    usageError(
      `select requires ${tree ? "one test tree, but got two" : "a test tree"}`,
      "Pass either --tree FILE, or a Boost.Test binary after --",
    );
  }
  const root =
    tree === undefined ? await listedTree(session, rest) : await readTreeFile(tree, context);
  if (config.list_content || config.list_labels) {
    if (invocation.options.print)
      usageError(
        "--print json cannot be used with --list_content or --list_labels",
        "Remove one of them.",
      );
    const format = config.list_content === "DOT" ? "DOT" : "HRF";
    context.print(
      escapeControls(config.list_content ? listContent(root, format) : listLabels(root)),
    );
    return 0;
  }
  const result = planOf(session, resolution, root);
  if (invocation.options.print) {
    context.print(`${printableJson(result.cases.map(caseInfo), 2)}\n`);
    return 0;
  }
  context.print(
    escapeControls(result.cases.map(({ path }) => `${path.replaceAll("\n", "\\n")}\n`).join("")),
  );
  return 0;
}
