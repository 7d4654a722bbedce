// Waits for what the code of a config, a loader or a transform promises.

import { wholeCauseOf } from "../../../diagnostics/text.js";
import { either, type Steps } from "../../../system/steps.js";
import { FileFault } from "../../files/file-error.js";

export function cannotWait(why: string): FileFault {
  return new FileFault(
    "unreadable-file",
    `only an await can load it, since ${why}, and this program reads its config synchronously`,
    "Give the settings without await or a promise.",
  );
}

/** Node would end quietly, with code 0, once nothing is left that could settle the promise. */
export function unlessStuck<Value>(work: PromiseLike<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error("it waits for a promise that never settles"));
    process.once("beforeExit", giveUp);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => process.off("beforeExit", giveUp));
  });
}

/** The value, or what it promises. `giver` names where it came from. */
export function* awaited(value: unknown, giver: string): Steps<unknown> {
  if (typeof Object(value).then !== "function") return value;
  const promise = value as PromiseLike<unknown>;
  const refuse = (): never => {
    // Nobody waits for it, so its failure must not end the process.
    promise.then(undefined, () => {});
    throw cannotWait(`${giver} gives a promise`);
  };
  return yield* either(refuse, () => unlessStuck(promise));
}

/** A parser's words quote the file, so they are left out where it may hold a secret. */
export function* callHook(
  name: "loader" | "transform",
  call: () => unknown,
  discreet: boolean,
): Steps<unknown> {
  try {
    return yield* awaited(call(), `its ${name}`);
  } catch (thrown) {
    if (thrown instanceof FileFault) throw thrown;
    const { line } = Object(thrown);
    throw new FileFault(
      "file-syntax",
      `its ${name} failed${discreet ? "" : `: ${wholeCauseOf(thrown)}`}`,
      "Mend the file.",
      Number.isInteger(line) && line > 0 ? line : undefined,
    );
  }
}
