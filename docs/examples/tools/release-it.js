// Some of release-it's options. `releaseOptions` replaces both its command line and its API.
//
// Differences from release-it 19:
// - A group cannot be `false`, so `git` and `npm` are booleans, and the example nests their options
//   afterwards. `npm: false` in a file stays off even if a flag sets one of npm's options.
// - Between two files, release-it joins lists and skips `null`. Here the higher file wins. It also
//   puts `package.json` above `extends`, and skips it with `--no-config`.
// - `--plugins.a.b=1` gives a number, where release-it gives a string. Only the declared options
//   can be negated or set by a flag, apart from those in `plugins` and `hooks`.
// - The table reads no TOML or JSON5 without a loader, and no remote `extends`.

import { defineTable, resolveOrExit } from "runparams";

const EXTENSIONS = ["js", "ts", "mjs", "cjs", "mts", "cts", "json", "jsonc", "yaml", "yml"];
const STEPS = ["git", "npm"];

const on = { type: "boolean", default: true };
const off = { type: "boolean", default: false };
const optional = { type: "string", nullable: true, default: null };
const args = { type: "string", repeatable: true, allowHyphenValues: true };

const table = defineTable({
  name: "release-it",
  syntax: "yargs",
  flagCase: "declared",
  prefixes: false,
  exitCode: 1,
  configParameter: "config",
  files: {
    places: [EXTENSIONS.map((extension) => `.release-it.${extension}`), ["package.json"]],
    search: "cwd",
    env: [],
    unknownKeys: "keep",
    // In release-it, the first file of `extends` wins.
    transform: (data) => ({ ...data, extends: [data.extends ?? []].flat().reverse() }),
  },
  parameters: {
    config: { type: "path", short: "c", negated: false, sources: ["argv"] },
    version: { type: "string", positional: true, sources: ["argv"], placeholder: "INCREMENT" },
    increment: { type: "string", short: "i", negated: false },
    preRelease: { type: "any", implicit: true },
    "dry-run": { ...off, short: "d" },
    verbose: { type: "count", short: "V" },
    hooks: { type: "any", merge: true },
    plugins: { type: "any", merge: true },
    // A group cannot be `false`, so each step is a boolean with dotted parameters next to it.
    git: on,
    "git.push": on,
    "git.requireUpstream": on,
    "git.commitMessage": { type: "string", nullable: true, default: `Release \${version}` },
    "git.tagName": optional,
    "git.pushArgs": { ...args, default: ["--follow-tags"] },
    npm: on,
    "npm.publish": on,
    "npm.tag": optional,
    "npm.publishArgs": args,
    github: {
      parameters: { release: off, draft: off, releaseNotes: { type: "any", default: null } },
    },
  },
  rules({ version }, { set }) {
    if (version !== undefined) set("increment", version, "version");
  },
});
export default table;

/** Nests the options of each step, or gives `false` for a step that is turned off. */
export function toOptions({ config, unknown }) {
  const { config: _file, version: _version, ...options } = { ...unknown, ...config };
  for (const step of STEPS) {
    const keys = Object.keys(config).filter((key) => key.startsWith(`${step}.`));
    const own = keys.map((key) => [key.slice(step.length + 1), config[key]]);
    options[step] = config[step] && { ...unknown[step], ...Object.fromEntries(own) };
    for (const key of keys) delete options[key];
  }
  return { ...options, github: { ...unknown.github, ...config.github } };
}

/** Without an argument it reads the command line, and with one it reads that instead. */
export async function releaseOptions(overrides) {
  return toOptions(await resolveOrExit(table, overrides && { argv: [], overrides }));
}
