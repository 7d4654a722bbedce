// Describes what goes wrong in the middle of a run, by the file or the limit that caused it.

import { ExitError } from "../../config/diagnostics/exit-error.js";
import { errorSummary } from "../../config/diagnostics/text.js";

const CAUSES: Record<string, string> = {
  EMFILE: "too many open files. Lower --jobs, or raise the limit with ulimit -n",
  ENFILE: "the system has too many open files. Lower --jobs",
  EAGAIN: "too many processes. Lower --jobs, or raise the limit with ulimit -u",
  ENOMEM: "out of memory. Lower --jobs",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large. Raise the limit with ulimit -f",
  ETXTBSY: "the file is being written",
};

export function systemErrorText(thrown: unknown): string {
  if (thrown instanceof ExitError)
    return thrown.diagnostics
      .map(({ message, hint }) => (hint ? `${message}. ${hint}` : message))
      .join(" ");
  const { code, path, syscall } = Object(thrown);
  const cause = CAUSES[code];
  if (cause === undefined) return errorSummary(thrown);
  return path && !/^spawn/.test(syscall) ? `"${path}": ${cause}` : cause;
}

export function writeError(file: string, thrown: unknown): Error {
  return new Error(
    `cannot write "${file}": ${CAUSES[Object(thrown).code] ?? errorSummary(thrown)}`,
  );
}
