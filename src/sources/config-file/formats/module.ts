// Runs a JavaScript or TypeScript file afresh, and gives what it exports.

import { realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { defaultLoadersSync } from "cosmiconfig";
import { causeOf } from "../../../diagnostics/text.js";
import type { Encoding } from "../../files/decode.js";
import { FileFault } from "../../files/file-fault.js";

const unique = (): string => Math.random().toString(36).slice(2);

async function run(file: string): Promise<unknown> {
  if (file.endsWith(".cjs")) return defaultLoadersSync[".cjs"](file, "");
  // cosmiconfig's own import would give the first version of an edited file for ever.
  delete createRequire(file).cache[file];
  const url = pathToFileURL(file);
  const exports = await import(/* @vite-ignore */ `${url.href}?fresh=${unique()}`);
  return "default" in exports ? exports.default : { ...exports };
}

function explain(thrown: unknown, file: string, discreet: boolean): FileFault {
  const { stack, name } = Object(thrown) as Partial<Error>;
  const after = String(stack).split(basename(file)).slice(1);
  const line = after.map((part) => /^(?:\?fresh=\w+)?:(\d+)/.exec(part)?.[1]).find(Boolean);
  // The engine's own messages quote the source, where a secret may stand.
  const quotesSource = name === "SyntaxError" || name === "ReferenceError";
  const cause = `the module failed: ${discreet && quotesSource ? name : causeOf(thrown)}`;
  const hint = "Run it with node to see the whole error.";
  return new FileFault("unreadable-file", cause, hint, line ? Number(line) : undefined);
}

export async function loadModule(
  file: string,
  encoding: Encoding,
  text: string,
  discreet: boolean,
): Promise<unknown> {
  if (/\.[cm]?ts$/i.test(file) && !(process.features as { typescript?: unknown }).typescript) {
    const cause = `Node ${process.versions.node} does not strip TypeScript types, so it cannot run this file`;
    throw new FileFault(
      "unreadable-file",
      cause,
      "Use Node 22.18 or later, or write it as .mjs, .json or .yaml.",
    );
  }
  // Node runs only UTF-8 with a lower-case extension. A copy beside the file keeps its imports working.
  const real = realpathSync(file);
  const extension = extname(real);
  const isRunnable = encoding === "utf-8" && extension === extension.toLowerCase();
  const name = `.${unique()}.${basename(real, extension)}${extension.toLowerCase()}`;
  const copy = isRunnable ? undefined : join(dirname(real), name);
  try {
    if (copy) writeFileSync(copy, text, { flag: "wx", mode: 0o600 });
  } catch {
    throw new FileFault(
      "unreadable-file",
      "Node cannot run it as it is",
      "Save it as UTF-8, with a lower-case extension.",
    );
  }
  try {
    return await run(copy ?? real);
  } catch (thrown) {
    throw explain(thrown, real, discreet);
  } finally {
    if (copy) rmSync(copy, { force: true });
  }
}
