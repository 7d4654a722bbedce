// The Vitest plugin. Each worker filters and shuffles its own file. The main process configures the
// workers, passes the shard to Vitest, and checks the filters once all files are known.

import type { Vitest } from "vitest/node";
import { type Diagnostic, error, warning } from "../../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { listOf } from "../../config/diagnostics/text.js";
import { compile } from "../../config/table/compile.js";
import { accepts } from "../../config/table/param.js";
import { failUnlessApplied } from "../check-selection.js";
import { splitArgs } from "../flags.js";
import { flagsOfVitest, forceVitestColor } from "../runner.js";
import { exitWithErrors, readSettings, type Settings } from "../settings.js";
import { adapterTable } from "../table.js";
import { checkReruns, isApplied, wrapCommands } from "./commands.js";
import { configure } from "./configure.js";
import { admitHookProject, hookProject, type ProjectOptions } from "./projects.js";

interface ViteConfig {
  test?: ProjectOptions;
  /** Vitest 4 keeps its options here, merged with those of its command line. */
  _vitest?: ProjectOptions;
}

/** Splits the arguments after `--` into ours and the project's. Short flags and --help are ours. */
function argsAfterDashes(): { ours: string[]; others: string[]; warnings: Diagnostic[] } {
  const table = compile(adapterTable);
  const dashes = process.argv.indexOf("--");
  const line = splitArgs(table, dashes < 0 ? [] : process.argv.slice(dashes + 1), false);
  const { ours, warnings } = line;
  const others: string[] = [];
  for (let at = 0; at < line.others.length; ) {
    const arg = line.others[at] ?? "";
    const token = table.syntax.read(table.flags, arg, line.others[at + 1]);
    const isShort =
      token.kind === "flag" &&
      arg[1] !== "-" &&
      (token.text === undefined || accepts(token.flag, token.text));
    const count = isShort ? token.argCount : 1;
    (isShort || /^--(help|version|(no_)?color)(=|$)/.test(arg) ? ours : others).push(
      ...line.others.slice(at, at + count),
    );
    at += count;
  }
  return { ours, others, warnings };
}

async function readAfterDashes(): Promise<Settings | undefined> {
  const { ours, others, warnings } = argsAfterDashes();
  printDiagnostics(warnings);
  const settings = await readSettings("Vitest", ours);
  if (!settings) return undefined;
  const hint =
    "Put Vitest's own flags and files before --, for example: vitest run --coverage -- --random=7. For the same reason, an npm script must not end in --.";
  const misplaced = flagsOfVitest(others);
  if (misplaced.length > 0)
    exitWithErrors([
      error("stray-word", `Vitest does not read ${listOf(misplaced, "and")} after --`, hint),
    ]);
  if (others.length > 0)
    printDiagnostics([
      warning(
        "stray-word",
        `${listOf(others, "and")} will be ignored by both runparams and Vitest`,
        hint,
      ),
    ]);
  // A test may load the config too, in a worker or in a program that it starts.
  const isCommand = /vitest(\.mjs)?$/.test(process.argv[1] ?? "") && !process.env.VITEST_WORKER_ID;
  if (isCommand)
    failUnlessApplied("Vitest", () => instances.length > 0 && instances.every(isApplied));
  return settings;
}

// Vite runs a config again for each project that extends it, and for each restart.
let reading: Promise<Settings | undefined> | undefined;
const instances: Vitest[] = [];
const configured = new WeakSet<Vitest["config"]>();

function settingsOnce(): Promise<Settings | undefined> {
  reading ??= readAfterDashes();
  return reading;
}

async function onVitest(vitest: Vitest): Promise<void> {
  const shared = await settingsOnce();
  if (!shared || configured.has(vitest.config)) return;
  // An empty shard sets this option too, so it is read first.
  const settings = { ...shared, allowsNoTests: vitest.config.passWithNoTests === true };
  configured.add(vitest.config);
  configure(vitest, settings);
  checkReruns(vitest, settings);
  if (!instances.includes(vitest)) {
    wrapCommands(vitest, settings);
    instances.push(vitest);
  }
  if (settings.color) await forceVitestColor();
}

/** The Vitest plugin: `plugins: [runparams()]`. */
export default function runparams(): { name: string } {
  let hasHookProject = false;
  const admit = (options: ProjectOptions | undefined): void => {
    if (hasHookProject) admitHookProject(options);
  };
  const plugin = {
    name: "runparams",
    async config({ test }: ViteConfig, { mode }: { mode: string }): Promise<void> {
      // `vite build` and `vite dev` may share the config file, and have no use for the settings.
      const isVitest = process.env.VITEST !== undefined || mode === "test";
      if (!isVitest || !(await settingsOnce()) || !test?.projects) return;
      test.projects = [...test.projects, hookProject(onVitest)];
      hasHookProject = true;
    },
    configResolved: (config: ViteConfig): void => admit(config.test),
    configureServer: {
      order: "pre",
      handler: ({ config }: { config: ViteConfig }): void => admit(config._vitest),
    },
    configureVitest: ({ vitest }: { vitest: Vitest }): Promise<void> => onVitest(vitest),
  };
  return plugin;
}
