import { type Steps, syncOrAsync } from "../../../../system/steps.js";
import { message, reportOf } from "../../../diagnostics/message.js";
import { messageOf } from "../../../diagnostics/text.js";
import { FileError, syntaxError } from "../../files/file-error.js";

export function cannotWait(why: string): FileError {
  return new FileError(
    "unreadable-file",
    `cannot load this file, because ${why} and this program reads its config synchronously`,
    "Export the settings without await or a promise.",
  );
}

/** The `reject` of each promise that is being awaited. They share one listener. */
const pending = new Set<(reason: Error) => void>();

function rejectPending(): void {
  for (const reject of pending) reject(new Error("it waits for a promise that never settles"));
  pending.clear();
  process.off("beforeExit", rejectPending);
}

/** Without this, Node would silently exit with 0 if the promise can never settle. */
export function rejectIfStuck<Value>(work: PromiseLike<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    if (pending.size === 0) process.on("beforeExit", rejectPending);
    pending.add(reject);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => {
        pending.delete(reject);
        if (pending.size === 0) process.off("beforeExit", rejectPending);
      });
  });
}

/** Awaits `value` if it is a promise. `subject` names its source in the error of `resolveSync`. */
export function* awaited(value: unknown, subject: string): Steps<unknown> {
  if (typeof Object(value).then !== "function") return value;
  const promise = value as PromiseLike<unknown>;
  const fail = (): never => {
    // Prevent an unhandled rejection.
    promise.then(undefined, () => {});
    throw cannotWait(`${subject} returns a promise`);
  };
  return yield* syncOrAsync(fail, () => rejectIfStuck(promise));
}

/** Calls one of the table's functions, and reports its failure as an error of the file. */
export function* callHook(
  name: "loader" | "transform" | "functionArgument",
  call: () => unknown,
): Steps<unknown> {
  try {
    return yield* awaited(call(), `the ${name}`);
  } catch (thrown) {
    if (thrown instanceof FileError) throw thrown;
    const { line } = Object(thrown);
    throw syntaxError(
      message`the ${name} failed${reportOf(messageOf(thrown), "value")}`,
      "Fix the file.",
      Number.isInteger(line) && line > 0 ? line : undefined,
    ).causedBy(thrown);
  }
}
