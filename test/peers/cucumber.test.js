// Compares the cucumber-js table with its own argument parser and loader on random projects.

import fc from "fast-check";
import { test } from "vitest";
import table from "../../docs/examples/tools/cucumber.js";
import {
  expectAgreement,
  filesOf,
  lineOf,
  listOf,
  moduleUrl,
  one,
  someOf,
  textOf,
  textsOf,
} from "./layouts.js";

const line = lineOf(
  "a.feature",
  "b.feature",
  "-f json",
  "--format=progress",
  "-r a.js",
  "-t @a",
  "--tags=@b",
  "--retry 2",
  "--fail-fast",
  "--no-strict",
  "--strict",
  '--world-parameters {"db":{"a":1}}',
  '--world-parameters {"b":2}',
);
const profile = fc.oneof(
  someOf({
    paths: listOf(one("c.feature", "d.feature")),
    format: listOf(one("summary", "html:my report.html")),
    require: listOf(one("b.js", "c.js")),
    tags: one("@c", "@d"),
    retry: fc.nat(3),
    strict: fc.boolean(),
    failFast: fc.boolean(),
    worldParameters: one({}, { db: { a: 2, b: 3 } }, { b: "x" }),
    parallel: fc.nat(3),
  }),
  line,
  line.map((args) => args.map((arg) => `'${arg}'`).join(" ")),
);
const profiles = someOf({ default: profile, ci: profile, slow: profile });

function moduleText(file, data, style) {
  if (!file.endsWith(".mjs")) return textOf(file, data);
  if (style === "function") return `export default async () => (${JSON.stringify(data)});`;
  const exported = (name) => (name === "default" ? name : `const ${name} =`);
  // cucumber-js crashes on an ES module without a default export.
  return Object.entries({ ...data, default: data.default || {} })
    .map(([name, value]) => `export ${exported(name)} ${JSON.stringify(value)};`)
    .join("\n");
}

const layout = fc
  .record({
    files: filesOf(
      ["js", "cjs", "mjs", "json", "yaml", "yml"].map((each) => `cucumber.${each}`),
      profiles,
    ),
    named: profiles,
    style: one("function", "exports"),
    below: one(".", ".", "features"),
    choice: one([], [], ["--config", "named.cjs"], ["-c", "named.cjs"]),
    selected: listOf(one("default", "ci", "slow")),
    line,
  })
  .filter(
    ({ files, below, choice, selected }) =>
      selected.length === 0 ||
      choice.length > 0 ||
      (below === "." && Object.keys(files).length > 0),
  )
  .map(({ files, named, style, below, choice, selected, line }) => ({
    files: textsOf({ ...files, [`${below}/named.cjs`]: named, "package.json": {} }, (file, data) =>
      moduleText(file, data, style),
    ),
    below,
    argv: [...choice, ...[...new Set(selected)].flatMap((name) => ["-p", name]), ...line],
  }));

const loader = `import { loadConfiguration } from ${moduleUrl("@cucumber/cucumber/lib/api/wrapper.mjs")};
  import parsers from ${moduleUrl("@cucumber/cucumber/lib/configuration/index.js")};
  async function load({ cwd, argv }) {
    const { options, configuration: provided } = parsers.ArgvParser.parse(["node", "cucumber", ...argv]);
    const loaded = await loadConfiguration({ file: options.config, profiles: options.profile, provided }, { cwd });
    const { paths, format, require, tags, retry, strict, failFast, worldParameters, parallel } = loaded.useConfiguration;
    return { paths, format, require, tags: tags.match(/@\\w/g) ?? [], retry, strict, failFast, worldParameters, parallel };
  }`;

test("random files, profiles and arguments give the same result as cucumber-js", () =>
  expectAgreement({
    table,
    layouts: fc.sample(layout, 300),
    loader,
    view: ({ config, unknown }) => ({
      ...config,
      config: undefined,
      profile: undefined,
      parallel: 0,
      ...unknown,
    }),
  }));
