import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { GENERATED } from "../../.build/generate.mjs";
import { project, ROOT } from "../support/folders.js";
import { runExamples } from "../support/manual.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

// The pages on binaries need one, so they run with the tests against Boost.Test.
const RUNNABLE = PAGES.filter(
  (page) => read(page).includes("```console") && !/boost-binaries|exec/.test(page),
);

test.each(RUNNABLE)("the examples of %s are true", (page) => {
  expect(
    runExamples(page, project(page.includes("runners") ? "fixtures/mocha" : undefined)),
  ).toBeGreaterThan(0);
});

test.each(Object.keys(GENERATED))("%s is current (npm run generate)", (path) => {
  expect(read(path)).toBe(GENERATED[path]);
});

test("every link points to an existing file and heading", () => {
  const anchorsOf = (path) =>
    Array.from(read(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)).filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      },
    ),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
