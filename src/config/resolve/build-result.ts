import { isError } from "../diagnostics/diagnostic.js";
import { missingCommand } from "../sources/argv/command-errors.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import type { Sources } from "../sources/files/context.js";
import type { Layer } from "../sources/setting.js";
import { commandName } from "../table/compiled.js";
import { nestByGroup, setAt } from "../table/nesting.js";
import type { Origins } from "../table/table.js";
import { checkConstraints, checkRequired } from "./constraints.js";
import { createContext, diagnosticsOf, type ValueOptions } from "./context.js";
import { applyPrecedence } from "./precedence.js";
import type { Failure, Resolution } from "./resolution.js";
import type { AnyConfig } from "./result.js";
import { applyRules } from "./rules.js";
import { hasSecrets } from "./secrets.js";

/** An unknown key inside a group stays nested under the group's name. */
function unknownKeysOf(layers: readonly Layer[]): Record<string, unknown> {
  const root: AnyConfig = {};
  for (const { path, value } of layers.toReversed().flatMap(({ unknown = [] }) => unknown)) {
    setAt(root, { path }, value);
  }
  return root;
}

/** The layers are ordered by priority, and include `line` itself. */
export function buildResolution(
  line: CommandLine,
  found: Sources,
  options: ValueOptions,
  resolveAgain: Resolution["resolveAgain"],
): Resolution | Failure {
  const { table } = line;
  const { layers, files, chosen = [] } = found;
  const context = createContext(line, found, options);
  const { problems } = context;
  if (table.commands.size > 0 && !problems.some(({ code }) => code === "unknown-command")) {
    problems.push(missingCommand(table, options.program));
  }
  const values = applyPrecedence(context, layers);
  const hasRequired = table.required.length > 0 || table.exclusive.length > 0;
  if (hasRequired && table.commands.size === 0) checkRequired(context, values);
  if (table.constrained.length > 0) checkConstraints(context, values);

  const hasGroups = table.groups.size > 0;
  const config = hasGroups ? nestByGroup(table.params, values.config) : values.config;
  const origins = hasGroups
    ? (nestByGroup(table.params, values.origins) as Origins<AnyConfig>)
    : values.origins;
  applyRules(context, table, config, origins);
  const diagnostics = diagnosticsOf(context);
  if (problems.some(isError)) return { status: "error", diagnostics };
  // Arguments from an environment variable or a profile come before those of the command line.
  const rest = layers.reduce<string[]>((later, { rest: own }) => own?.concat(later) ?? later, []);
  return {
    status: "ok",
    table,
    options,
    resolveAgain,
    command: table.parent ? commandName(table) : undefined,
    config,
    origins,
    rest,
    warnings: diagnostics,
    unknown: table.definition.files?.unknownKeys === "keep" ? unknownKeysOf(layers) : undefined,
    settings: values.settings,
    files,
    profiles: chosen,
    hasSecrets: hasSecrets(line),
    mask: context.mask,
  };
}
