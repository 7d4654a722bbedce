// Everything that was found out while resolving a table. The public result is derived from it.

import type { Environment } from "../../system/platform.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Mask } from "../diagnostics/masking.js";
import type { Topic } from "../help/topics.js";
import type { LoadedFile } from "../sources/files/context.js";
import type { Setting } from "../sources/setting.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Origins } from "../table/table.js";
import type { ValueOptions } from "./context.js";
import type { AnyConfig, Resolved, Result } from "./result.js";

export interface Resolution {
  status: "ok";
  /** The command that runs, or the table itself. */
  table: CompiledTable;
  options: ValueOptions;
  command: string | undefined;
  config: AnyConfig;
  origins: Origins<AnyConfig>;
  rest: string[];
  warnings: Diagnostic[];
  unknown: AnyConfig | undefined;
  /** The settings that make up each value, by the index of its parameter. Their text is not masked. */
  settings: readonly (readonly Setting[] | undefined)[];
  /** The files that were read, highest priority first. Undefined for `parse`, which reads none. */
  files: readonly LoadedFile[] | undefined;
  /** The selected profiles. Later ones override earlier ones. */
  profiles: readonly string[];
  hasSecrets: boolean;
  /** Masks the secrets of the whole table. */
  mask: Mask;
  /** Resolves other arguments and variables with the same files, and runs no config module twice. */
  resolveAgain(argv: readonly string[], env: Environment): Outcome;
}

/** The settings that make up the value of the parameter `name`. Undefined if it has its default. */
export function settingsNamed(
  { table, settings }: Resolution,
  name: string,
): readonly Setting[] | undefined {
  return settings[table.byName.get(name)!.index];
}

export type Failure = Extract<Result<unknown>, { status: "error" }>;

/** Like `Result`, but help is not yet formatted. `table` is the command that it is for. */
export type Outcome =
  | Resolution
  | Failure
  | { status: "help"; table: CompiledTable; topic: Topic; diagnostics: Diagnostic[] };

/** Returns its argument from `new`, so that a subclass can add a private field to any object. */
class Existing {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its purpose
    return object;
  }
}

/**
 * A result is plain data that is safe to print apart from its config, so its resolution is a private
 * field of `origins`, which `{ ...result }` keeps. A WeakMap would double the time of `parse`.
 */
class WithResolution extends Existing {
  readonly #resolution: Resolution;

  constructor(resolution: Resolution) {
    super(resolution.origins);
    this.#resolution = resolution;
  }

  static of(origins: object): Resolution | undefined {
    return #resolution in origins ? origins.#resolution : undefined;
  }
}

export function toResult(resolution: Resolution): Resolved<AnyConfig> {
  const { status, command, config, rest, origins, warnings, unknown, files } = resolution;
  const result: Resolved<AnyConfig> =
    command === undefined
      ? { status, config, rest, origins, warnings }
      : { status, command, config, rest, origins, warnings };
  if (unknown) result.unknown = unknown;
  if (files) result.files = [...new Set(files.map(({ file }) => file))];
  new WithResolution(resolution);
  return result;
}

/** Returns undefined for a deep copy of a result, such as one that was sent to a worker. */
export function resolutionOf({ origins }: { origins: object }): Resolution | undefined {
  return WithResolution.of(origins);
}
