// Overrides a runner's own colour detection.

import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { requireFromRunner } from "./runner.js";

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
