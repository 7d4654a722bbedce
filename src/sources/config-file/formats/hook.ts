// Calls a loader or a transform of the table, and makes a fault of the file out of its failure.

import { wholeCauseOf } from "../../../diagnostics/text.js";
import type { Steps } from "../../../system/steps.js";
import { FileFault } from "../../files/file-error.js";
import { awaited } from "./user-code.js";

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
