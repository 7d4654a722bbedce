// A temporary folder for the logs of the processes that we start.

import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { misuse } from "../diagnostics/stop.js";
import { quoted } from "../diagnostics/text.js";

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
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The text of a file that a process should have written, or "" if it did not. */
export function textLeftIn(file: string): string {
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}
