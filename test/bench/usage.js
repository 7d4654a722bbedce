// Measures the CPU time of a command with all its children, and the peak memory of a Node process.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const PRELOAD = `process.on("exit", () =>
  require("node:fs").writeFileSync(__dirname + "/peak", String(process.resourceUsage().maxRSS)));`;

/** The command's output is discarded. `megabytes` is that of the last Node process to exit. */
export function usageOf(command, { cwd, env }) {
  writeFileSync(join(cwd, "preload.cjs"), PRELOAD);
  writeFileSync(join(cwd, "peak"), "0");
  const printed = execFileSync(
    "sh",
    ["-ec", '"$@" > /dev/null 2>&1 || [ $? = 201 ]; times', "sh", ...command],
    {
      cwd,
      env: { ...env, NODE_OPTIONS: `--require="${join(cwd, "preload.cjs")}"` },
      encoding: "utf8",
    },
  );
  const times = Array.from(
    printed.matchAll(/(\d+)m([\d.]+)s/g),
    ([, minutes, seconds]) => 60 * minutes + Number(seconds),
  );
  return {
    cpuSeconds: times.reduce((sum, time) => sum + time),
    megabytes: Math.round(Number(readFileSync(join(cwd, "peak"), "utf8")) / 1024),
  };
}
