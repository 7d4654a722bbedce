// Writes the JUnit file. Its totals come first, so the messages of the cases wait in the store.

import type { Node } from "../../select/tree.js";
import type { ProcessFinished, Reporter } from "../events.js";
import { writeSink } from "../sink.js";
import type { Store } from "../store.js";
import { junitLines } from "./junit-xml.js";

/** Replaces the file of an earlier run with a failure, which stays if this run never ends. */
export function writeUnfinishedJunit(sink: string, cwd: string): Promise<void> {
  const errors = [
    { message: "the run did not start or did not finish; see the output of runparams" },
  ];
  return writeSink(sink, cwd, junitLines({ binaries: [], errors }));
}

export function junitReporter(sink: string, cwd: string, store: Store): Reporter {
  const startedAt = new Date();
  const messages = new Map<Node, () => string>();
  const messagesOf = (node: Node): string => messages.get(node)?.() ?? "";

  function saveMessages({ verdicts, result }: ProcessFinished): void {
    for (const [node, { status }] of verdicts) {
      const hasFailed = status === "failed";
      const text = hasFailed || !messages.has(node) ? result.messagesOf(node, hasFailed) : "";
      if (text !== "") messages.set(node, store.keep(text));
    }
  }

  return (event) => {
    if (event.type === "process-finished") saveMessages(event);
    if (event.type !== "run-finished") return undefined;
    return writeSink(sink, cwd, junitLines(event.results, { startedAt, messagesOf }));
  };
}
