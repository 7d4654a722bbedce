// Waits for what the code of a config, a loader or a transform promises.

import { errorMessage } from "../../../diagnostics/text.js";
import { type Steps, syncOrAsync } from "../../../system/steps.js";
import { FileError } from "../../files/file-error.js";

export function cannotWait(why: string): FileError {
  return new FileError(
    "unreadable-file",
    `cannot load this file, because ${why} and this program reads its config synchronously`,
    "Export the settings without await or a promise.",
  );
}

/** Node would end quietly, with code 0, once nothing is left that could settle the promise. */
export function rejectIfStuck<Value>(work: PromiseLike<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error("it waits for a promise that never settles"));
    process.once("beforeExit", giveUp);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => process.off("beforeExit", giveUp));
  });
}

/** The value, or what it promises. `giver` names where it came from. */
export function* awaited(value: unknown, subject: string): Steps<unknown> {
  if (typeof Object(value).then !== "function") return value;
  const promise = value as PromiseLike<unknown>;
  const fail = (): never => {
    // Nobody waits for it, so its failure must not end the process.
    promise.then(undefined, () => {});
    throw cannotWait(`${subject} returns a promise`);
  };
  return yield* syncOrAsync(fail, () => rejectIfStuck(promise));
}

/** A parser's words quote the file, so they are left out where it may hold a secret. */
export function* callHook(
  name: "loader" | "transform",
  call: () => unknown,
  hasSecrets: boolean,
): Steps<unknown> {
  try {
    return yield* awaited(call(), `the ${name}`);
  } catch (thrown) {
    if (thrown instanceof FileError) throw thrown;
    const { line } = Object(thrown);
    throw new FileError(
      "file-syntax",
      `the ${name} failed${hasSecrets ? "" : `: ${errorMessage(thrown)}`}`,
      "Fix the file.",
      Number.isInteger(line) && line > 0 ? line : undefined,
    );
  }
}
