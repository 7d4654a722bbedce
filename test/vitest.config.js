import { join } from "node:path";
import { defineConfig } from "vitest/config";

/** These are slow, or need more than Node and npm, so each has a command of its own. */
const APART = ["adapters", "boost", "tools", "windows", "package"];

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
    testTimeout: 180_000,
    hookTimeout: 600_000,
    projects: [
      project("unit", {
        include: ["test/**/*.test.js"],
        exclude: APART.map((name) => `test/${name}/**`),
      }),
      ...APART.map((name) => project(name, { include: [`test/${name}/*.test.js`] })),
    ],
  },
});
