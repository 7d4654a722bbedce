import { join } from "node:path";
import { expect } from "vitest";
import { folder, ROOT } from "./folders.js";
import { run } from "./processes.js";

/** npm keeps the machine's settings, such as its registry, but not those of the running script. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(PATH$|npm_(package|lifecycle|config_local_prefix))/.test(name),
  ),
);

export function succeed(program, args, cwd) {
  const { code, stdout, stderr } = run(program, args, { cwd, env });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

export function tarball() {
  const destination = folder();
  const printed = succeed("npm", ["pack", "--pack-destination", destination], ROOT);
  return join(destination, printed.trim().split("\n").at(-1));
}
