// Everything that was found out while resolving a table. The public result is derived from it.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Mask } from "../diagnostics/masking.js";
import type { LoadedFile } from "../sources/files/context.js";
import type { Setting } from "../sources/setting.js";
import type { Origins } from "../table/table.js";
import type { AnyConfig, Resolved } from "./result.js";

export interface Resolution {
  status: "ok";
  command: string | undefined;
  config: AnyConfig;
  origins: Origins<AnyConfig>;
  rest: string[];
  warnings: Diagnostic[];
  unknown: AnyConfig | undefined;
  /** The settings that make up each value, by parameter name. Their text is not masked. */
  settings: ReadonlyMap<string, readonly Setting[]>;
  /** The files that were read, highest priority first. Undefined for `parse`, which reads none. */
  files: readonly LoadedFile[] | undefined;
  /** The selected profiles. Later ones override earlier ones. */
  profiles: readonly string[];
  hasSecrets: boolean;
  /** Masks the secrets of the whole table. */
  mask: Mask;
}

/**
 * A result is plain data that is safe to print apart from its config, so it cannot contain its
 * resolution. The key is `origins`, which `{ ...result }` keeps.
 */
const resolutions = new WeakMap<object, Resolution>();

export function toResult(resolution: Resolution): Resolved<AnyConfig> {
  const { status, command, config, rest, origins, warnings, unknown, files } = resolution;
  const result: Resolved<AnyConfig> =
    command === undefined
      ? { status, config, rest, origins, warnings }
      : { status, command, config, rest, origins, warnings };
  if (unknown) result.unknown = unknown;
  if (files) result.files = [...new Set(files.map(({ file }) => file))];
  // Without files and secrets the result says it all, and an entry would double the time of `parse`.
  if (files || resolution.hasSecrets) resolutions.set(origins, resolution);
  return result;
}

/** Returns undefined for a deep copy of a result, such as one that was sent to a worker. */
export function resolutionOf({ origins }: { origins: object }): Resolution | undefined {
  return resolutions.get(origins);
}
