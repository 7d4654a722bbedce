// `run --list_content` and `run --list_labels`, which each binary answers itself.

import { tryHint } from "../../config/diagnostics/diagnostic.js";
import { usageError } from "../../config/diagnostics/exit-error.js";
import { printable } from "../../config/diagnostics/text.js";
import type { Exit } from "../process/exit.js";
import { runProgram, withSlot } from "../process/program.js";
import { Sink } from "../reporters/sink.js";
import type { Settings } from "../settings.js";
import { overridesOf, startOf } from "./binaries.js";
import { findSources } from "./find.js";
import { invocationOf } from "./invocation.js";

/** Boost.Test writes a listing to its report sink, so the headings go there too. */
export async function printListings(settings: Settings): Promise<Exit> {
  const sources = findSources(settings);
  if (sources.some(({ args }) => args))
    usageError("list_content and list_labels need binaries, not ctest", tryHint("--list"));
  const sink = new Sink(settings.outputs.reportSink, settings.cwd);
  for (const source of sources) {
    const { command, args, env, cwd } = invocationOf(
      startOf(source, settings),
      overridesOf(source, settings),
      settings,
    );
    sink.writeSync([`${printable(source.name)}:\n`]);
    const exit = await runProgram([...command, ...args], {
      cwd,
      env: { ...withSlot(env, 0), BOOST_TEST_REPORT_SINK: undefined },
      stdio: ["inherit", "inherit", sink.descriptor],
    });
    if (exit !== 0) return exit;
  }
  return 0;
}
