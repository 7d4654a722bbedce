// Vitest's V8 coverage, for tests that run the built package. Vitest assumes that Vite has compiled
// each file, and does not see the processes that a test starts.

import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { mergeProcessCovs } from "@bcoe/v8-coverage";
import v8 from "@vitest/coverage-v8";

const DIST = new URL("../../dist/", import.meta.url).href;

/** Merges and removes the coverage files that child processes wrote to NODE_V8_COVERAGE. */
function takeCoverageIn(directory) {
  let merged = { result: [] };
  for (const name of existsSync(directory) ? readdirSync(directory) : []) {
    const text = readFileSync(join(directory, name), "utf8");
    // A process that a test has killed may leave half a file.
    if (!text.endsWith("}")) continue;
    const result = JSON.parse(text).result.filter(({ url }) => url.startsWith(DIST));
    merged = mergeProcessCovs([merged, { result }]);
  }
  rmSync(directory, { recursive: true, force: true });
  return { result: merged.result.map((script) => ({ ...script, startOffset: 0 })) };
}

async function getProvider() {
  const { constructor: V8Provider } = await v8.getProvider();
  return new (class extends V8Provider {
    async transformFile(file, ...rest) {
      const url = file.startsWith("file:") ? file : pathToFileURL(file).href;
      if (!url.startsWith(DIST)) return super.transformFile(file, ...rest);
      const path = fileURLToPath(url);
      const map = existsSync(`${path}.map`) ? JSON.parse(readFileSync(`${path}.map`)) : undefined;
      return { code: readFileSync(path, "utf8"), map };
    }

    async generateCoverage(context) {
      const coverage = await super.generateCoverage(context);
      const children = takeCoverageIn(join(this.options.reportsDirectory, "processes"));
      coverage.merge(await this.convertCoverage(children));
      coverage.filter((file) => /\.c?ts$/.test(file));
      return coverage;
    }
  })();
}

export default { ...v8, getProvider };
