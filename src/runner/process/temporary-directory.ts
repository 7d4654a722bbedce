// A temporary directory for the logs of the processes that we start.

import { existsSync, mkdtempSync, readFileSync, rmSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { error } from "../../config/diagnostics/diagnostic.js";
import { ExitError, USAGE_EXIT_CODE, usageError } from "../../config/diagnostics/exit-error.js";
import { errorSummary, quoted } from "../../config/diagnostics/text.js";
import { TEMP_VARIABLE, tempDirectories } from "../../system/files.js";

/** A helper that a case has left running may hold a file open, which must not fail the run. */
export function removeQuietly(directory: string): void {
  try {
    rmSync(directory, { recursive: true, force: true });
  } catch {
    // The system clears its temporary directory in time.
  }
}

function makeDirectory(): string {
  let cause = "its path has characters that do not reach a binary";
  for (const parent of tempDirectories()) {
    try {
      // A list of loggers is split at these characters.
      if (!/,|:(?![/\\])/.test(parent)) return mkdtempSync(join(parent, "runparams-"));
      cause = 'it has a "," or ":" in its path';
    } catch (thrown) {
      cause = errorSummary(thrown);
    }
  }
  return usageError(
    `cannot use the temporary directory ${quoted(tmpdir())}: ${cause}`,
    `Set ${TEMP_VARIABLE} to another directory.`,
  );
}

export async function withTemporaryDirectory<T>(
  work: (directory: string) => Promise<T>,
): Promise<T> {
  const directory = makeDirectory();
  try {
    return await work(directory);
  } finally {
    removeQuietly(directory);
  }
}

/** The text of a file that a process should have written, or "" if it did not. */
export function textLeftIn(file: string): string {
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}

export function isDiskFull(directory: string): boolean {
  try {
    const { blocks, bavail, bfree } = statfsSync(directory);
    return blocks > 0 && (process.getuid?.() === 0 ? bfree : bavail) === 0;
  } catch {
    return false;
  }
}

export function diskFullError(directory: string): ExitError {
  const message = `cannot write to the temporary directory ${quoted(directory)}: the disk is full`;
  return new ExitError(USAGE_EXIT_CODE, [
    error("failure", message, `Free some space, or set ${TEMP_VARIABLE} to another directory.`),
  ]);
}
