import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/folders.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const FOLDERS = Array.from(
  read("docs/code-map.md").matchAll(/^\| `([\w/]+)\/` \|/gm),
  ([, name]) => name,
);
const FILES = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) =>
  /\.c?ts$/.test(name),
);
/** The library's folders count one by one. */
const folderOf = (path) =>
  path
    .split(sep)
    .slice(0, path.startsWith("config") ? 2 : 1)
    .join("/");

test("the code map lists every directory", () => {
  const folders = new Set(FILES.filter((file) => file.includes(sep)).map(folderOf));
  expect(FOLDERS.toSorted()).toEqual([...folders].sort());
});

/** The source files that a file imports, for their types alone and on demand too. */
const importsOf = (file) =>
  Array.from(
    read(join("src", file)).matchAll(/(?:from |import\()"(\.[^"]*)\.(c?)js"/g),
    ([, path, commonJs]) => join(dirname(file), `${path}.${commonJs}ts`),
  );

test("a directory imports only from those above it in the code map, and never from the adapters", () => {
  const wrong = FILES.filter((file) => file.includes(sep)).flatMap((file) =>
    importsOf(file)
      .filter((target) => folderOf(target) !== folderOf(file))
      .filter(
        (target) =>
          folderOf(target) === "adapters" ||
          FOLDERS.indexOf(folderOf(target)) > FOLDERS.indexOf(folderOf(file)),
      )
      .map((target) => `${file} imports ${target}`),
  );
  expect(wrong).toEqual([]);
});

test("there are no import cycles", () => {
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

const BUILT = readdirSync(join(ROOT, "dist"), { recursive: true }).filter((name) =>
  /\.c?js$/.test(name),
);

test("each source module is built once, apart from what Vitest's workers load", () => {
  const modules = BUILT.filter((name) => !name.startsWith("vitest-browser")).flatMap(
    (name) => read(join("dist", name)).match(/^\/\/ src\/.*/gm) ?? [],
  );
  expect(modules).toContain("// src/presets/boost.ts");
  expect(modules.filter((name, index) => modules.indexOf(name) !== index)).toEqual([]);
});

test("what each start of the library or the command loads imports no module of Node", () => {
  const loaded = new Set(["index.js", "boost.js", "command.js"]);
  for (const name of loaded)
    for (const [, path] of read(join("dist", name)).matchAll(/^import .*"(.*)";$/gm)) {
      expect(path, name).toMatch(/^\.\//);
      loaded.add(path.slice(2));
    }
  expect(loaded.size).toBeLessThanOrEqual(7);
});

test("no test imports the source of the command or of a public entry", () => {
  const entry = /from "[./]+src\/(index|cli\/\w+|presets\/\w+|[\w/]+\/index)\.ts"/;
  const tests = readdirSync(join(ROOT, "test"), { recursive: true });
  const wrong = tests.filter((name) => name.endsWith(".js") && entry.test(read(`test/${name}`)));
  expect(wrong).toEqual([]);
});
