import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/folders.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const FOLDERS = Array.from(
  read("docs/code-map.md").matchAll(/^\| `(\w+)\/` \|/gm),
  ([, name]) => name,
);
const FILES = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) =>
  name.endsWith(".ts"),
);
const folderOf = (path) => path.split(sep)[0];

test("the code map lists every folder", () => {
  const folders = new Set(FILES.filter((file) => file.includes(sep)).map(folderOf));
  expect(FOLDERS.toSorted()).toEqual([...folders].sort());
});

/** The source files that a file imports, for their types alone and on demand too. */
const importsOf = (file) =>
  Array.from(read(join("src", file)).matchAll(/(?:from |import\()"(\..*)\.js"/g), ([, path]) =>
    join(dirname(file), `${path}.ts`),
  );

test("a folder imports only from those above it in the code map, and never from the adapters", () => {
  const wrong = FILES.filter((file) => file.includes(sep)).flatMap((file) =>
    importsOf(file)
      .filter((target) => folderOf(target) !== folderOf(file))
      .filter(
        (target) =>
          folderOf(target) === "runners" ||
          FOLDERS.indexOf(folderOf(target)) > FOLDERS.indexOf(folderOf(file)),
      )
      .map((target) => `${file} imports ${target}`),
  );
  expect(wrong).toEqual([]);
});

test("no file imports itself through others", () => {
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of FILES) visit(file, []);
  expect(circles).toEqual([]);
});

test("every built file has a source map that holds its sources", () => {
  const built = readdirSync(join(ROOT, "dist")).filter((name) => /\.c?js$/.test(name));
  expect(built).toContain("index.js");
  for (const name of built) {
    expect(read(`dist/${name}`)).toContain(`sourceMappingURL=${name}.map`);
    const { sources, sourcesContent } = JSON.parse(read(`dist/${name}.map`));
    const own = sources.findIndex((source) => source.startsWith("../src/"));
    expect(sourcesContent[own]).toBe(read(join("dist", sources[own])));
  }
});
