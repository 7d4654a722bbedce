// Compares the knex table with what the command of knex passes to its library, on random projects.

import { basename } from "node:path";
import fc from "fast-check";
import { test } from "vitest";
import table from "../../docs/examples/tools/knex.js";
import {
  commandOf,
  expectAgreement,
  filesOf,
  lineOf,
  maybe,
  one,
  someOf,
  textOf,
  textsOf,
} from "./layouts.js";

const settings = fc
  .tuple(
    one("pg", "sqlite3"),
    someOf({
      connection: one("postgres://u:p@h/a", { filename: "a.db" }),
      debug: fc.boolean(),
      migrations: someOf({
        directory: one("m", "db/n"),
        tableName: one("t"),
        extension: one("ts"),
      }),
      pool: one({ min: 0 }),
    }),
  )
  .map(([client, others]) => ({ client, ...others }));
const knexfile = fc.oneof(settings, fc.record({ development: settings, production: settings }));

const layout = fc
  .record({
    files: filesOf(["../knexfile.js", "knexfile.js", "knexfile.mjs", "a/knexfile.js"], knexfile, 3),
    named: knexfile,
    isFunction: fc.boolean(),
    below: one("repo", "repo", "repo/a"),
    NODE_ENV: maybe(one("production", "test", "")),
    command: one("migrate:latest", "migrate:up", "migrate:up x", "migrate:status"),
    line: lineOf(
      "--env=production",
      "--env other",
      "--client=mysql",
      "--connection=postgres://h/b",
      "--debug",
      "--migrations-directory=o",
      "--migrations-table-name u",
    ),
    isNamed: one(false, false, true),
    cwd: maybe(one("sub")),
  })
  .map(({ files, named, isFunction, below, NODE_ENV, command, line, isNamed, cwd }) => {
    const inRepository = Object.entries(files).map(([name, data]) => [`repo/${name}`, data]);
    const directory = cwd ? `${below}/${cwd}` : below;
    const texts = textsOf(
      { ...Object.fromEntries(inRepository), [`${directory}/named.cjs`]: named },
      (file, data) =>
        isFunction ? textOf(file, data).replace(/{.*}/, "async () => ($&)") : textOf(file, data),
    );
    const argv = [
      ...command.split(" "),
      ...new Set(line),
      ...(isNamed ? ["--knexfile=named.cjs"] : []),
      ...(cwd ? [`--cwd=${cwd}`] : []),
    ];
    return { files: { ...texts, "repo/.git/": "" }, below, argv, env: { NODE_ENV } };
  });

// knex itself refuses a config without a client.
const loader = () => `${commandOf("knex@3", "knex/bin/cli.js")}
  async function load({ argv, env }) {
    const [{ client, connection, debug, migrations = {}, pool }] = await runCommand(
      argv,
      { ...env, KNEX_PATH: require.resolve("knex") },
      "knex",
    );
    if (!client) throw new Error();
    const directory = migrations.directory?.split("/").at(-1);
    return { client, connection, debug, pool, ...migrations, directory };
  }`;

test("random files, variables and arguments give the same result as knex", () =>
  expectAgreement({
    table,
    layouts: fc.sample(layout, 300),
    loader: loader(),
    view: ({ config, unknown }) => ({
      client: config.client,
      connection: config.connection,
      debug: config.debug,
      pool: unknown.pool,
      ...unknown.migrations,
      tableName: config["migrations.tableName"],
      directory: config["migrations.directory"] && basename(config["migrations.directory"]),
    }),
  }));
