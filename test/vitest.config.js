import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

/** These are slow, or need more than Node and npm, so each has a command of its own. */
const SEPARATE_SUITES = ["peers", "adapters", "boost", "versions", "tools", "windows", "package"];

const UNIT_TESTS = readdirSync(import.meta.dirname, { recursive: true })
  .map((name) => `test/${name.replaceAll("\\", "/")}`)
  .filter((path) => path.endsWith(".test.js") && !SEPARATE_SUITES.includes(path.split("/")[1]));

const RELEASE_TESTS = "test/compatibility/releases.test.js";

const COVERAGE = join(import.meta.dirname, "../reports/coverage");

/** `npm test` runs only a part of the cases of these files. */
const hasMoreCases = (path) =>
  /from "fast-check"|thinned\(/.test(readFileSync(join(import.meta.dirname, "..", path), "utf8"));

const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  root: join(import.meta.dirname, ".."),
  // As Node does, so that the tests get the entries that are built for it.
  ssr: { resolve: { conditions: ["node", "module-sync"] } },
  test: {
    // The built package runs as users get it, not through Vite.
    server: { deps: { external: [/\/dist\//] } },
    setupFiles: ["test/support/setup.js"],
    // By default one core is left idle, which on two cores is half.
    maxWorkers: "100%",
    chaiConfig: { truncateThreshold: 300 },
    testTimeout: 180_000,
    hookTimeout: 600_000,
    env: process.argv.includes("--coverage")
      ? { NODE_V8_COVERAGE: join(COVERAGE, "processes") }
      : {},
    coverage: {
      provider: "custom",
      customProviderModule: "test/support/coverage.js",
      include: ["dist/**/*.{js,cjs}", "src/**/*.ts"],
      reporter: ["text-summary", "html"],
      reportsDirectory: COVERAGE,
      thresholds: { branches: 74 },
    },
    projects: [
      project("unit", {
        include: UNIT_TESTS,
        exclude: [RELEASE_TESTS],
        env: { TEST_QUICK: "1" },
        isolate: false,
      }),
      project("long", { include: [...UNIT_TESTS.filter(hasMoreCases), RELEASE_TESTS] }),
      project("boost", { include: ["test/{boost,runner}/*.test.js"], env: { REAL_BOOST: "1" } }),
      ...SEPARATE_SUITES.filter((name) => name !== "boost").map((name) =>
        project(name, { include: [`test/${name}/*.test.js`] }),
      ),
    ],
  },
});
