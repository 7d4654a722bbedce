// A temporary folder for the logs of the processes that we start.

import { misuse } from "../diagnostics/stop.js";
import { quoted } from "../diagnostics/text.js";
import {
  existsSync,
  join,
  mkdtempSync,
  readFileSync,
  resolve,
  rmSync,
  tmpdir,
} from "../system/builtins.js";

/** A helper that a case has left running may hold a file open, which must not cost a result. */
export function removeQuietly(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // The system clears its temporary folder in time.
  }
}

export async function withScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const parent = resolve(tmpdir());
  // Boost.Test would cut the path apart at these marks.
  if (/,|:(?![/\\])/.test(parent)) {
    misuse(
      `the temporary folder ${quoted(parent)} has a "," or ":" in its path`,
      "Set TMPDIR to another folder.",
    );
  }
  const folder = mkdtempSync(join(parent, "runparams-"));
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
