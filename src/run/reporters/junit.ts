// Writes the JUnit file. Its totals come first, so the messages of the cases wait in a temporary file.

import { appendFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Node } from "../../select/tree.js";
import type { ProcessFinished, Reporter } from "../events.js";
import { type ByteRange, readRange } from "../excerpt.js";
import { writeSink } from "../sink.js";
import { writeError } from "../system-errors.js";
import { junitLines } from "./junit-xml.js";

/** Replaces the file of an earlier run with a failure, which stays if this run never ends. */
export function writeUnfinishedJunit(sink: string, cwd: string): Promise<void> {
  const errors = [
    { message: "the run did not start or did not finish; see the output of runparams" },
  ];
  return writeSink(sink, cwd, junitLines({ binaries: [], errors }));
}

export function junitReporter(sink: string, cwd: string, directory: string): Reporter {
  const startedAt = new Date();
  const file = join(directory, "junit-messages");
  const ranges = new Map<Node, ByteRange>();
  let size = 0;

  function saveMessages({ verdicts, result }: ProcessFinished): void {
    for (const [node, { status }] of verdicts) {
      const text =
        status === "failed" || !ranges.has(node)
          ? result.messagesOf(node, status === "failed")
          : "";
      if (text === "") continue;
      try {
        appendFileSync(file, text);
      } catch (thrown) {
        size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
        throw writeError(file, thrown);
      }
      const start = size;
      size += Buffer.byteLength(text);
      ranges.set(node, { start, end: size });
    }
  }

  function messagesOf(node: Node): string {
    const range = ranges.get(node);
    return range ? readRange(file, range).toString() : "";
  }

  return (event) => {
    if (event.type === "process-finished") saveMessages(event);
    if (event.type !== "run-finished") return undefined;
    return writeSink(sink, cwd, junitLines(event.results, { startedAt, messagesOf }));
  };
}
