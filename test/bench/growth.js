// Time and peak memory at the usual size, at 10 and at 100 times that, and past the limits.
// Each figure comes from a fresh process: this file again, given a workload and a size.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GROWTH, REFUSALS } from "./workloads.js";

const CLI = join(import.meta.dirname, "../../dist/cli.cjs");

/** A workload gives a function, or the arguments of the command, which needs its own process. */
async function measureHere(name, size, folder) {
  const [, expected, prepare] = GROWTH[name] ?? REFUSALS[name];
  const work = prepare(size, folder);
  const start = performance.now();
  if (Array.isArray(work)) {
    const report = join(folder, "peak.cjs");
    writeFileSync(
      report,
      'process.on("exit", () => require("fs").writeSync(3, String(process.resourceUsage().maxRSS)));',
    );
    const args = [...process.execArgv, "-r", report, CLI, ...work];
    const { status, output } = spawnSync(process.execPath, args, {
      cwd: folder,
      stdio: ["ignore", "ignore", "pipe", "pipe"],
    });
    assert.equal(status, expected, String(output[2]));
    return [performance.now() - start, Number(output[3])];
  }
  const [status, message] = await work();
  assert.equal(status, expected, message);
  assert.ok(message.length < 10_000);
  return [performance.now() - start, process.resourceUsage().maxRSS];
}

function measure(name, size, heap) {
  const folder = mkdtempSync(join(tmpdir(), "runparams-growth-"));
  const args = [`--max-old-space-size=${heap}`, import.meta.filename, name, size, folder];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  rmSync(folder, { recursive: true });
  assert.equal(status, 0, stderr);
  const [time, kibibytes] = JSON.parse(stdout);
  return `${Math.round(time)} ms, ${Math.round(kibibytes / 1024)} MB`;
}

const [name, size, folder] = process.argv.slice(2);
if (name) {
  console.log(JSON.stringify(await measureHere(name, Number(size), folder)));
} else {
  console.log("| Work | Usual size | 1× | 10× | 100× |\n|---|---|---|---|---|");
  for (const [each, [usual]] of Object.entries(GROWTH)) {
    const figures = [1, 10, 100].map((factor) => measure(each, usual * factor, 1024));
    console.log(`| ${each} | ${usual.toLocaleString("en")} | ${figures.join(" | ")} |`);
  }
  console.log("\n| Past a limit | Rejected in |\n|---|---|");
  for (const [each, [amount]] of Object.entries(REFUSALS))
    console.log(`| ${each} | ${measure(each, amount, 512)} |`);
}
