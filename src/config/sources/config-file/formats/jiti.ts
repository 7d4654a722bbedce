// Runs a TypeScript file with jiti, which also compiles the files that it imports.

import { createRequire, existsSync, extname, realpathSync } from "../../../../system/builtins.js";
import { load } from "../../../../system/load.js";
import { type Steps, syncOrAsync } from "../../../../system/steps.js";
import { type Exported, ofNamespace } from "./evaluate.js";
import { cannotWait, rejectIfStuck } from "./user-code.js";

/** What we use of jiti 2. Version 1 has no `createJiti`. */
export interface Jiti {
  createJiti(file: string, options: object): { evalModule(text: string, options: object): unknown };
}

/** Looks in the config's project, then next to runparams, and then next to the running program. */
export function findJiti(file: string): Jiti | undefined {
  const [, program = ""] = process.argv;
  const attempts = [
    () => createRequire(file)("jiti"),
    () => load("jiti"),
    () => existsSync(program) && createRequire(realpathSync(program))("jiti"),
  ];
  for (const attempt of attempts) {
    try {
      const found = attempt();
      if (typeof found?.createJiti === "function") return found;
    } catch {
      // It is not installed there.
    }
  }
  return undefined;
}

export function* runWithJiti({ createJiti }: Jiti, file: string, text: string): Steps<Exported> {
  // Its file cache would leave a copy of the config, and of any secret in it, in a shared directory.
  const jiti = createJiti(file, {
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    tryNative: false,
  });
  const run = (async: boolean): unknown =>
    jiti.evalModule(text, {
      filename: file,
      ext: extname(file).toLowerCase(),
      async,
      forceTranspile: true,
    });
  const runSync = (): unknown => {
    try {
      return run(false);
    } catch (thrown) {
      // In a synchronous function, `await` is a syntax error or an unknown name.
      const isAwait =
        /\bawait\b/.test(text) &&
        /^SyntaxError(?!.*JSON)|await is not defined/.test(String(thrown));
      throw isAwait ? cannotWait("it uses top-level await") : thrown;
    }
  };
  const all = yield* syncOrAsync(runSync, () => rejectIfStuck(Promise.resolve(run(true))));
  return Object(all).__esModule ? ofNamespace(Object(all)) : { main: all, all };
}
