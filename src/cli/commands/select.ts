import { resolve } from "node:path";
import type { Binary } from "../../boost/binary.js";
import { listBinary } from "../../boost/listing.js";
import { type Diagnostic, MAX_SHOWN, warning } from "../../config/diagnostics/diagnostic.js";
import { exitWith, usageError } from "../../config/diagnostics/exit-error.js";
import { nearest } from "../../config/diagnostics/suggest.js";
import { escapeControls, printableJson, quoted } from "../../config/diagnostics/text.js";
import { TREE_LIMITS } from "../../config/sources/files/file-error.js";
import { exitCodeOf } from "../../config/table/compile.js";
import type { CompiledTable } from "../../config/table/compiled.js";
import type { Param } from "../../config/table/param.js";
import type { Filter } from "../../config/values/filter-syntax.js";
import { type Violation, validateJson } from "../../config/values/json-schema/validate.js";
import { cleanEnvironment } from "../../run/process/program.js";
import { caseInfo } from "../../select/cases.js";
import { disabledCaseWarning } from "../../select/disabled-cases.js";
import { listContent, listLabels } from "../../select/listing.js";
import { type Plan, plan, type SelectConfig } from "../../select/plan.js";
import type { Unit } from "../../select/unit.js";
import type { Context } from "../context.js";
import { loadData, rejectViolations } from "../data-file.js";
import type { MergedResolution, Session } from "../session.js";

/** Finds `run_test`, or else the only parameter of the type `filters`. */
export function filterParamOf({ tables }: Session): { table: CompiledTable; param: Param } {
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

function binaryOf({ context, tables }: Session, command: readonly string[]): Promise<Binary> {
  return listBinary(command, { env: cleanEnvironment(context.env, tables), cwd: context.cwd });
}

export function planOf(session: Session, { config }: MergedResolution, root: Unit): Plan {
  const { table, param } = filterParamOf(session);
  const random = typeof config.random === "number" ? config.random : 0;
  const result = plan(root, { run_test: config[param.name], random } as SelectConfig, {
    shard: session.invocation.options.shard,
  });
  if (result.status === "error") exitWith(exitCodeOf(table.definition), result.diagnostics);
  session.context.report(result.warnings);
  return result;
}

export function clockSeedWarning({ seed }: Plan): Diagnostic {
  return warning(
    "clock-seed",
    "the tests are shuffled with a seed from the clock",
    `To repeat this order, use --random=${seed}`,
  );
}

function selectionWarnings(
  session: Session,
  plan: Plan,
  { config }: MergedResolution,
): Diagnostic[] {
  const awakened = disabledCaseWarning(plan, config[filterParamOf(session).param.name] as Filter[]);
  return [
    ...(config.random === 1 ? [clockSeedWarning(plan)] : []),
    ...(awakened ? [awakened] : []),
    ...plan.skipped.map(({ node, reason }) =>
      warning("skipped", `${quoted(node.path)} is skipped: ${reason}`),
    ),
  ];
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
    tree === undefined ? (await binaryOf(session, rest)).root : await readTreeFile(tree, context);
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
  context.report(selectionWarnings(session, result, resolution));
  if (invocation.options.print) {
    context.print(`${printableJson(result.cases.map(caseInfo), 2)}\n`);
    return 0;
  }
  context.print(
    escapeControls(result.cases.map(({ path }) => `${path.replaceAll("\n", "\\n")}\n`).join("")),
  );
  return 0;
}

import treeSchema from "../../../schema/tree.schema.json" with { type: "json" };

/** A unit may have custom fields, but a misspelling of one of ours would be silently ignored. */
function misspelledFields(root: Unit): Violation[] {
  const fields = Object.keys(treeSchema.properties);
  const guesses = new Map<string, string | undefined>(fields.map((field) => [field, undefined]));
  const typos: Violation[] = [];
  const path: string[] = [];
  const check = (unit: Unit): void => {
    for (const key in unit) {
      if (!guesses.has(key))
        guesses.set(key, key.length > 4 ? nearest(key, fields, 1)[0] : undefined);
      const field = guesses.get(key);
      if (field && !(field in unit) && typos.length < MAX_SHOWN) {
        typos.push({
          path: [...path, key],
          cause: "is not a known key",
          keyHint: `Did you mean ${field}?`,
        });
      }
    }
    for (const [index, child] of unit.children?.entries() ?? []) {
      path.push("children", String(index));
      check(child);
      path.length -= 2;
    }
  };
  check(root);
  return typos;
}

async function readTreeFile(name: string, context: Context): Promise<Unit> {
  const file = name === "-" ? "/dev/stdin" : resolve(context.cwd, name);
  const root = await loadData(file, TREE_LIMITS);
  rejectViolations("tree", file, root, validateJson(treeSchema, root.value ?? null));
  rejectViolations("tree", file, root, misspelledFields(root.value as Unit));
  return root.value as Unit;
}
