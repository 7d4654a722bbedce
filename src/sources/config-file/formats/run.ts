// Has Node run a module, past its caches.

import {
  basename,
  createRequire,
  dirname,
  extname,
  join,
  pathToFileURL,
  rmSync,
  writeFileSync,
} from "../../../system/builtins.js";
import { FileFault } from "../../files/file-fault.js";

const unique = (): string => Math.random().toString(36).slice(2);

let importing = 0;
let emitWarning: typeof process.emitWarning;

/** Node warns of an ES module in a package without a `type`, by a URL that is ours and not the user's. */
async function quietly<Value>(work: () => Promise<Value>): Promise<Value> {
  if (importing++ === 0) {
    emitWarning = process.emitWarning;
    process.emitWarning = (warning, ...rest: unknown[]): void => {
      if (!String(warning).includes("?fresh="))
        Reflect.apply(emitWarning, process, [warning, ...rest]);
    };
  }
  try {
    return await work();
  } finally {
    if (--importing === 0) process.emitWarning = emitWarning;
  }
}

/** cosmiconfig's loaders would give the first version of an edited file for ever, and fail in a bundle. */
export async function run(file: string): Promise<unknown> {
  const load = createRequire(file);
  delete load.cache[file];
  if (file.endsWith(".cjs")) return load(file);
  const url = `${pathToFileURL(file).href}?fresh=${unique()}`;
  const exports = await quietly(() => import(/* @vite-ignore */ /* webpackIgnore: true */ url));
  return "default" in exports ? exports.default : { ...exports };
}

/** Runs `text` from a short-lived file beside `file`, where its imports mean the same. */
export async function runCopy(file: string, text: string, extension: string): Promise<unknown> {
  const copy = join(dirname(file), `.${unique()}.${basename(file, extname(file))}${extension}`);
  try {
    writeFileSync(copy, text, { flag: "wx", mode: 0o600 });
  } catch {
    throw new FileFault(
      "unreadable-file",
      "Node cannot run it as it is, and its folder takes no copy",
      "Save it as JavaScript in UTF-8, with a lower-case extension.",
    );
  }
  try {
    return await run(copy);
  } finally {
    rmSync(copy, { force: true });
  }
}
