// The running copy of Mocha or Vitest: its version, which may be any, and its colour detection.

import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Diagnostic, error } from "../config/diagnostics/diagnostic.js";
import { looksLikeFlag } from "../config/syntax/tokens.js";

/** Resolves packages from the running script, to get the running copy of Mocha or Vitest. */
export function requireFromRunner(): NodeJS.Require {
  const script = realpathSync(process.argv[1] ?? ".");
  return createRequire(script);
}

export type Runner = "Mocha" | "Vitest";

const OLDEST: Record<Runner, string> = { Mocha: "11", Vitest: "4.1" };

function runningVersion(runner: Runner): string | undefined {
  try {
    return requireFromRunner()(`${runner.toLowerCase()}/package.json`).version;
  } catch {
    return undefined;
  }
}

export function isOlderThan(runner: Runner, version: string): boolean {
  const running = runningVersion(runner);
  const rankOf = (text: string): number => {
    const [major = 0, minor = 0] = text.split(".").map(Number);
    return 1000 * major + minor;
  };
  return running !== undefined && rankOf(running) < rankOf(version);
}

export function versionError(runner: Runner): Diagnostic | undefined {
  if (!isOlderThan(runner, OLDEST[runner])) return undefined;
  const name = runner.toLowerCase();
  return error(
    "runner-version",
    `runparams/${name} requires ${runner} ${OLDEST[runner]} or later, but found ${runner} ${runningVersion(runner)}`,
    `Update ${runner}, or remove runparams/${name} from its config.`,
  );
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the purpose
const COLOR_CODE = /\x1b\[[\d;]*m/g;

/** Both runners colour their symbols at load time, so the codes are stripped from the streams. */
export function stripColor(): void {
  delete process.env.FORCE_COLOR;
  process.env.NO_COLOR = "1";
  for (const stream of [process.stdout, process.stderr]) {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (chunk: unknown, ...rest: unknown[]): boolean =>
      write(typeof chunk === "string" ? chunk.replace(COLOR_CODE, "") : chunk, ...rest);
  }
}

export async function forceVitestColor(): Promise<void> {
  // Workers read these variables, but this process has already read them.
  delete process.env.NO_COLOR;
  process.env.FORCE_COLOR = "1";
  const vitest = requireFromRunner().resolve("vitest/package.json");
  const url = pathToFileURL(createRequire(vitest).resolve("tinyrainbow"));
  (await import(url.href)).enabledDefaultColors();
}

/** The arguments that are flags in the help of the running Vitest, which has no other list of them. */
export function flagsOfVitest(args: readonly string[]): string[] {
  const keyOf = (flag: string): string => flag.replace(/^--no-|[=.].*|-/gs, "").toLowerCase();
  const flags = args.filter(looksLikeFlag);
  if (flags.length === 0) return [];
  const script = join(requireFromRunner().resolve("vitest/package.json"), "../vitest.mjs");
  const { stdout } = process
    .getBuiltinModule("node:child_process")
    .spawnSync(process.execPath, [script, "--help", "--expand-help"]);
  const known = new Set(
    String(stdout)
      .match(/(?<=^ +(-\w, )?)--?[\w-]+/gm)
      ?.map(keyOf),
  );
  return flags.filter((flag) => known.has(keyOf(flag)));
}
