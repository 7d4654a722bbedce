// Recognizes a Boost.Test binary by its content.

import { usageError } from "../../config/diagnostics/exit-error.js";
import { quoted } from "../../config/diagnostics/text.js";
import { closeSync, openSync, readSync } from "../../system/builtins.js";
import { findExecutable, type SpawnContext } from "../../system/programs.js";

/** A binary contains the framework, or names its library. */
const MARKS = ["BOOST_TEST_DETECT_MEMORY_LEAK", "boost_unit_test_framework"];
const CHUNK_BYTES = 1024 * 1024;
const OVERLAP = 64;

function containsMarker(descriptor: number): boolean {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let position = 0; ; position += CHUNK_BYTES - OVERLAP) {
    const bytes = chunk.subarray(0, readSync(descriptor, chunk, 0, CHUNK_BYTES, position));
    if (position === 0 && bytes.toString("latin1", 0, 2) === "#!") return false;
    if (MARKS.some((mark) => bytes.includes(mark))) return true;
    if (bytes.length < CHUNK_BYTES) return false;
  }
}

export function isBoostBinary(arg: string, spawnContext: SpawnContext): boolean {
  const file = findExecutable(arg, spawnContext);
  let descriptor: number | undefined;
  try {
    descriptor = file === undefined ? undefined : openSync(file, "r");
    return descriptor !== undefined && containsMarker(descriptor);
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A pattern of the shell can give several binaries, of which only the first would run. */
export function rejectSeveral(command: readonly string[], spawnContext: SpawnContext): void {
  const [first = "", ...rest] = command.slice(0, [...command, "--"].indexOf("--"));
  const other = rest.find((arg) => isBoostBinary(arg, spawnContext));
  if (other && isBoostBinary(first, spawnContext))
    usageError(
      `${quoted(other)} would not run: it is only an argument to ${quoted(first)}`,
      "Use runparams run for several binaries.",
    );
}
