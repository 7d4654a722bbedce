// The Vitest plugin. Each worker selects and shuffles the file that it has loaded, and this process
// sets them up, hands the shard to Vitest, and judges the filters once all files are known.

import type { Vitest } from "vitest/node";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { forceVitestColor } from "../color.js";
import { readSettings, type Settings } from "../settings.js";
import { reviewReruns, wrapCommands } from "./commands.js";
import { configure } from "./configure.js";
import { admitOwnProject, ownProject, type ProjectOptions } from "./projects.js";

interface ViteConfig {
  test?: ProjectOptions;
  /** Vitest 4 keeps its options here, merged with those of its command line. */
  _vitest?: ProjectOptions;
}

/** The usual advice for a word that is not ours is to put it after `--`, where it already is. */
function withVitestAdvice(diagnostic: Diagnostic): Diagnostic {
  const { code, candidates, origin } = diagnostic;
  const isForeign = code === "stray-word" || (code === "unknown-flag" && !candidates);
  if (!isForeign || origin?.source !== "argv") return diagnostic;
  const hint =
    "Vitest's own flags and files go before --, as in: vitest run --coverage -- --random=7. So an npm script must not end in --.";
  return { ...diagnostic, hint };
}

// Vite runs a config again for each project that extends it, and for each restart.
let reading: Promise<Settings | undefined> | undefined;
const wrapped = new WeakSet<Vitest>();
const configured = new WeakSet<Vitest["config"]>();

function settingsOnce(): Promise<Settings | undefined> {
  const dashes = process.argv.indexOf("--");
  const argv = dashes < 0 ? [] : process.argv.slice(dashes + 1);
  reading ??= readSettings("Vitest", argv, withVitestAdvice);
  return reading;
}

async function onVitest(vitest: Vitest): Promise<void> {
  const settings = await settingsOnce();
  if (!settings || configured.has(vitest.config)) return;
  configured.add(vitest.config);
  configure(vitest, settings);
  reviewReruns(vitest, settings);
  if (!wrapped.has(vitest)) wrapCommands(vitest, settings);
  wrapped.add(vitest);
  if (settings.color) await forceVitestColor();
}

/** The Vitest plugin: `plugins: [runparams()]`. */
export default function runparams(): { name: string } {
  let hasOwnProject = false;
  const admit = (options: ProjectOptions | undefined): void => {
    if (hasOwnProject) admitOwnProject(options);
  };
  const plugin = {
    name: "runparams",
    async config({ test }: ViteConfig, { mode }: { mode: string }): Promise<void> {
      // `vite build` and `vite dev` may share the config file, and have no use for the settings.
      const isVitest = process.env.VITEST !== undefined || mode === "test";
      if (!isVitest || !(await settingsOnce()) || !test?.projects) return;
      test.projects = [...test.projects, ownProject(onVitest)];
      hasOwnProject = true;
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
