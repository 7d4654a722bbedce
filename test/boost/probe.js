// Builds C++ fixtures against the real Boost.Test, and writes trees for the probe.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "../..");

/** Compiling Boost.Test takes half a minute, so a binary is kept under the hash of its source. */
export function buildCpp(fixture, flags = [], compiler = "g++") {
  const source = join(ROOT, "fixtures", fixture);
  const hash = createHash("sha256").update(readFileSync(source)).update(flags.join()).digest("hex");
  const folder = join(ROOT, "node_modules/.cache/runparams", hash.slice(0, 16));
  const binary = join(folder, /(\w+)\.cpp$/.exec(fixture)[1]);
  if (existsSync(binary)) return binary;
  mkdirSync(folder, { recursive: true });
  const draft = `${binary}.${process.pid}.exe`;
  execFileSync(compiler, ["-std=c++17", source, ...flags, "-o", draft], { stdio: "pipe" });
  renameSync(draft, binary);
  return binary;
}

export const buildProbe = () => buildCpp("boost/probe.cpp", ["-O2", "-fno-access-control"]);

export const buildScripted = () => buildCpp("cpp/scripted.cpp", ["-lboost_unit_test_framework"]);

export const buildSanitized = () =>
  buildCpp("cpp/scripted.cpp", ["-fsanitize=leak,undefined", "-lboost_unit_test_framework"]);

/** A tree in the format that the top of probe.cpp describes. */
export function probeTree(root) {
  const linesOf = (unit, depth) => {
    const { name, children, enabled, labels = [], dependsOn = [], description = "" } = unit;
    const status = enabled === undefined ? "-" : enabled ? "on" : "off";
    const fields = [
      depth,
      children ? "suite" : "case",
      name,
      status,
      labels,
      dependsOn,
      description,
    ];
    return [
      `${fields.join("\t")}\n`,
      ...(children ?? []).flatMap((child) => linesOf(child, depth + 1)),
    ];
  };
  return root.children.flatMap((unit) => linesOf(unit, 0)).join("");
}
