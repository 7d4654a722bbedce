// Real folders for tests, removed when the test ends.

import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");

/** A name that ends in "/" is a directory. */
export function addFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (!name.endsWith("/")) writeFileSync(path, content);
  }
  return root;
}

export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "runparams-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  return addFiles(root, files);
}

/** A copy of a sample project, with this package and the runners installed. */
export function project(source, files = {}) {
  const outer = folder({
    "app/node_modules/.bin/": "",
    "app/package.json": '{ "type": "module" }',
  });
  const root = join(outer, "app");
  const modules = join(root, "node_modules");
  if (source) cpSync(join(ROOT, source), root, { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(outer, "node_modules"));
  symlinkSync(ROOT, join(modules, "runparams"));
  // Mocha looks for what it requires from where it really is, so a link will not do.
  cpSync(join(ROOT, "node_modules/mocha"), join(modules, "mocha"), { recursive: true });
  symlinkSync("../mocha/bin/mocha.js", join(modules, ".bin/mocha"));
  symlinkSync("../runparams/dist/cli.cjs", join(modules, ".bin/runparams"));
  symlinkSync(join(ROOT, "node_modules/.bin/vitest"), join(modules, ".bin/vitest"));
  return addFiles(root, files);
}
