// Runs the commands of a project that was written for a release.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

export const RELEASED = join(import.meta.dirname, "../../fixtures/released");

/** Copies the project of a release into `cwd`, and installs the built package there. */
export function install(version, built, cwd) {
  cpSync(join(RELEASED, version), cwd, { recursive: true });
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(built, join(cwd, "node_modules/runparams"));
  symlinkSync(join(built, "dist/cli.cjs"), join(cwd, "node_modules/.bin/runparams"));
  return cwd;
}

/** Messages are left out, since their wording may improve. */
export function answersOf(script, cwd) {
  const folders = [join(cwd, "node_modules/.bin"), dirname(process.execPath), process.env.PATH];
  const env = {
    PATH: folders.join(delimiter),
    HOME: join(cwd, "home"),
    TAB: join(import.meta.dirname, "tab.js"),
  };
  const options = { cwd, env, encoding: "utf8" };
  const lines = readFileSync(join(cwd, `${script}.sh`), "utf8").match(/^[^#\n].*/gm);
  return Object.fromEntries(
    lines.map((line) => {
      const { status, stdout } = spawnSync("sh", ["-c", line], options);
      return [line, { status, stdout: stdout.replaceAll(cwd, "PROJECT") }];
    }),
  );
}
