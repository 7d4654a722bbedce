// A temporary folder for the logs of the processes that we start.

import { usageError } from "../diagnostics/exit-error.js";
import { errorSummary, quoted } from "../diagnostics/text.js";
import { existsSync, join, mkdtempSync, readFileSync, rmSync, tmpdir } from "../system/builtins.js";
import { TEMP_VARIABLE, tempDirectories } from "../system/files.js";

/** A helper that a case has left running may hold a file open, which must not cost a result. */
export function removeQuietly(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // The system clears its temporary folder in time.
  }
}

function makeFolder(): string {
  let cause = "its path has characters that do not reach a binary";
  for (const parent of tempDirectories()) {
    try {
      // Boost.Test would cut the path apart at these marks.
      if (!/,|:(?![/\\])/.test(parent)) return mkdtempSync(join(parent, "runparams-"));
      cause = 'it has a "," or ":" in its path';
    } catch (thrown) {
      cause = errorSummary(thrown);
    }
  }
  return usageError(
    `cannot use the temporary folder ${quoted(tmpdir())}: ${cause}`,
    `Set ${TEMP_VARIABLE} to another folder.`,
  );
}

export async function withScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = makeFolder();
  try {
    return await work(folder);
  } finally {
    removeQuietly(folder);
  }
}

/** The text of a file that a process should have written, or "" if it did not. */
export function textLeftIn(file: string): string {
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}
