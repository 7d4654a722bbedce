// A mistyped option of `runparams` reaches the table as an unknown flag. This suggests the option.

import { type Diagnostic, MAX_SHOWN } from "../config/diagnostics/diagnostic.js";
import { usageError } from "../config/diagnostics/exit-error.js";
import { POWERSHELL_DASHES } from "../config/diagnostics/shell.js";
import { nearest } from "../config/diagnostics/suggest.js";
import { listOf } from "../config/diagnostics/text.js";
import { RUN_KEYS } from "../presets/run-keys.js";
import { COMMANDS, OPTION_NAMES, OPTIONS, optionIn } from "./definitions.js";
import type { Invocation } from "./invocation.js";

/** What takes the place of ctest's flags in `run`. The others go into `--ctest_args`. */
const CTEST_FLAGS: Record<string, string> = {
  "-R": "--match",
  "-N": "--list",
  "--test-dir": "--ctest",
  "--output-on-failure": "--show_output=failures",
  "--output-junit": "--junit",
  "--stop-on-failure": "--fail_fast",
};
const CTEST_FLAG =
  /^(-[RNELCV]|-LE|--(preset|test-dir|output-on-failure|output-junit|stop-on-failure|label-regex|tests-regex|build-config|no-tests))$/;

function ctestAdvice(flag: string): string {
  const passOn = `pass it on with --ctest_args "${flag} …"`;
  const ours = CTEST_FLAGS[flag];
  if (!ours) return `With --ctest, ${passOn}`;
  return flag === "-R" ? `Use ${ours}, or ${passOn}` : `Use ${ours}`;
}

/** Exits with a usage error if the flag is an option of another command. */
export function addOptionHints(
  diagnostics: readonly Diagnostic[],
  { command, argv }: Invocation,
): void {
  const lacksDashes = COMMANDS[command].takesProgram && !argv.includes("--");
  for (const diagnostic of diagnostics.slice(0, MAX_SHOWN)) {
    const { code, origin, candidates, hint } = diagnostic;
    if (code !== "unknown-flag" && code !== "flag-syntax") continue;
    const arg = origin?.argument?.split(/[= ]/, 1)[0] ?? "";
    const name = arg.replace(/^-+/, "");
    if (command === "exec" && (RUN_KEYS.includes(name) || /^-j\d*$/.test(arg))) {
      diagnostic.hint = `It is a flag of run. Try: runparams run ${arg} … BINARY`;
      continue;
    }
    if (command === "run" && CTEST_FLAG.test(arg)) {
      diagnostic.hint = `It is a flag of ctest. ${ctestAdvice(arg)}`;
      continue;
    }
    const exact = optionIn(arg);
    if (exact && !OPTIONS[exact].commands.includes(command)) {
      const owners = OPTIONS[exact].commands.map((name) => name || "runparams without a command");
      usageError(`${arg} can only be used with ${listOf(owners, "and")}`);
    }
    const near =
      nearest(name, OPTION_NAMES)[0] ??
      OPTION_NAMES.find((each) => name[2] && each.startsWith(name));
    if (near && !candidates)
      diagnostic.hint = `Did you mean the option --${near}? Options cannot be abbreviated. ${hint ?? ""}`;
    const isAfterArg = argv.slice(0, origin?.index).some((each) => each[0] !== "-");
    if (lacksDashes && isAfterArg)
      diagnostic.hint = `${diagnostic.hint ?? ""} (${POWERSHELL_DASHES})`.trim();
  }
}
