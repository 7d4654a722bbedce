// The files that a run writes its logs and its report to.

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { isFile } from "../config/sources/files/directories.js";
import { writeUnfinishedJunit } from "../run/reporters/junit.js";
import { writeSink } from "../run/sink.js";
import type { Outputs } from "./outputs.js";
import { isFileSink } from "./sinks.js";

/** Creates the file that Boost.Test would pick for a JUNIT logger without a sink, and returns its name. */
export function claimJunitName(moduleName: string, cwd: string): string {
  const stem = moduleName.replace(/[ "/\\:]/g, "_");
  for (let number = -1; ; number++) {
    const name = number < 0 ? `${stem}.xml` : `${stem}_${number}.xml`;
    try {
      writeFileSync(resolve(cwd, name), "", { flag: "wx" });
      return name;
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== "EEXIST") throw thrown;
    }
  }
}

/** Call this first, so that the files of an earlier run cannot be mistaken for this run's. */
export async function replaceOldFiles(
  { loggers, reportSink }: Outputs,
  cwd: string,
): Promise<void> {
  for (const { format, sink } of [{ format: "report", sink: reportSink }, ...loggers]) {
    if (sink === "" || !isFileSink(sink) || !isFile(resolve(cwd, sink))) continue;
    const written = format === "JUNIT" ? writeUnfinishedJunit(sink, cwd) : writeSink(sink, cwd, []);
    // A file that cannot be written gets a better message when the sinks are checked.
    await written.catch(() => {});
  }
}
