// Compares the release-it table with release-it's own parser and loader on random projects.

import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { resolve } from "runparams";
import { expect, test } from "vitest";
import table, { toOptions } from "../../docs/examples/tools/release-it.js";
import { folder, ROOT } from "../support/folders.js";
import {
  expectAgreement,
  filesOf,
  lineOf,
  listOf,
  maybe,
  moduleUrl,
  one,
  someOf,
  textsOf,
} from "./layouts.js";

const text = one("a", "b c");
const plugin = someOf({ preset: one("x", "y"), nested: someOf({ a: fc.nat(3), b: fc.nat(3) }) });

/** release-it joins the lists of two files and skips their nulls, so only one file gets those. */
function settingsOf({ isFull }) {
  const full = (keys) => (isFull ? keys : {});
  return someOf({
    increment: one("minor", "major", false),
    preRelease: one("beta", true),
    "dry-run": fc.boolean(),
    hooks: someOf({ "before:init": text, ...full({ "after:bump": listOf(text) }) }),
    plugins: someOf({ "@scope/changelog": plugin, other: plugin }),
    git: someOf({
      push: fc.boolean(),
      commitMessage: isFull ? one("a", null) : text,
      tagName: text,
      commitsPath: text,
      ...full({ pushArgs: listOf(one("--force", "-q")) }),
    }),
    npm: someOf({ publish: fc.boolean(), tag: isFull ? one("next", null) : text }),
    github: someOf({ release: fc.boolean(), releaseNotes: text }),
  });
}
const [simple, full] = [settingsOf({ isFull: false }), settingsOf({ isFull: true })];
const NAMES = ["js", "ts", "mjs", "cjs", "json", "yaml", "yml"].map(
  (extension) => `.release-it.${extension}`,
);
const withoutNpm = (settings) => settings.map((each) => ({ ...each, npm: false }));

const projects = fc.oneof(
  filesOf(NAMES, fc.oneof(full, withoutNpm(full))),
  fc
    .tuple(filesOf(NAMES, simple), simple)
    .map(([files, own]) => ({ ...files, "package.json": { "release-it": own } })),
  fc.tuple(simple, simple, simple).map(([own, first, second]) => ({
    ".release-it.json": { ...own, extends: ["./first.json", "./second.json"] },
    "first.json": first,
    "second.json": second,
  })),
);
const line = lineOf(
  "--dry-run",
  "-d",
  "-VV",
  "--increment=major",
  "--preRelease=rc",
  "--no-git.push",
  "--git.requireUpstream false",
  "--git.tagName=v1",
  "--github.release",
  "--no-npm",
  "--plugins.other.nested.a=z",
  "--hooks.after:release=ls",
)
  // yargs makes a list of a repeated flag, where the table takes the last.
  .filter(
    (args) => new Set(args.map((arg) => arg.replace("--dry-run", "-d"))).size === args.length,
  );

const layout = fc
  .record({
    files: projects,
    named: simple,
    choice: one([], [], [], ["--config", "named.json"], ["--no-config"]),
    version: one([], [], ["minor"]),
    line,
    overrides: maybe(fc.tuple(full, one({}, { config: "named.json" }, { config: false }))),
  })
  .map(({ files, named, choice, version, line: flags, overrides }) => {
    const all = { "package.json": {}, ...files, "named.json": named };
    return {
      files: all,
      ...(overrides
        ? { argv: [], overrides: Object.assign({}, ...overrides) }
        : { argv: [...version, ...choice, ...flags] }),
    };
  })
  .filter(({ files, argv, overrides }) => {
    // The manual lists these differences.
    const isOff = overrides?.config === false || argv.includes("--no-config");
    const turnsNpmOn = overrides?.npm && Object.values(files).some(({ npm }) => npm === false);
    return !turnsNpmOn && !(isOff && files["package.json"]["release-it"]);
  })
  .map(({ files, ...input }) => ({
    ...input,
    files: Object.fromEntries(
      Object.entries(textsOf(files)).map(([name, json]) => [
        name,
        name.endsWith(".ts") ? `export default ${json};` : json,
      ]),
    ),
  }));

/** The options that the table covers, and one of git's that it only keeps. */
function view({ git, npm, github, ...options }) {
  const pick = (from, ...keys) => from && Object.fromEntries(keys.map((key) => [key, from[key]]));
  return {
    increment: options.increment ?? null,
    preRelease: options.preRelease ?? null,
    dryRun: options["dry-run"] ?? false,
    verbose: Number(options.verbose ?? 0),
    hooks: options.hooks ?? {},
    plugins: options.plugins ?? {},
    commitsPath: git.commitsPath ?? "",
    git: pick(git, "push", "requireUpstream", "commitMessage", "tagName", "pushArgs"),
    npm: pick(npm, "publish", "tag", "publishArgs"),
    github: pick(github, "release", "draft", "releaseNotes"),
  };
}

const loader = `import Config from ${moduleUrl("release-it/lib/config.js")};
  import { parseCliArguments } from ${moduleUrl("release-it/lib/args.js")};
  ${view}
  async function load({ argv, overrides }) {
    const config = new Config(overrides ?? parseCliArguments(argv));
    await config.init();
    return view(config.options);
  }`;

test("random files, arguments and options from code give the same result as release-it", () =>
  expectAgreement({
    table,
    layouts: fc.sample(layout, 300),
    loader,
    view: (result) => view(toOptions(result)),
  }));

test("functions from a file and from code reach the plugins, as in release-it", async () => {
  const { default: Config } = await import(
    pathToFileURL(`${ROOT}/node_modules/release-it/lib/config.js`)
  );
  const cwd = folder({
    ".release-it.cjs": "module.exports = { plugins: { a: { fromFile: () => 1 } } };",
  });
  const overrides = { plugins: { a: { fromCode: () => 2 } }, github: { releaseNotes: () => 3 } };
  const theirs = new Config({ ...overrides, configDir: cwd });
  await theirs.init();
  const ours = toOptions(await resolve(table, { argv: [], cwd, overrides }));
  for (const { plugins, github } of [theirs.options, ours])
    expect(
      [plugins.a.fromFile, plugins.a.fromCode, github.releaseNotes].map((call) => call()),
    ).toEqual([1, 2, 3]);
});
