// Some of the commands of knex. A knexfile has either the settings, or one set for each environment.
//
// Differences from knex 3:
// - knex ignores a `--knexfile` that does not exist. Here it is an error.
// - knex changes to the directory of `--knexfile`, and leaves paths as written. Here a path in the
//   knexfile is relative to that file, and one in a flag to the working directory.
// - The table reads no CoffeeScript, and a file that has both `client` and environments is flat.

import { defineTable } from "runparams";

const cwd = { type: "path", sources: ["argv"], help: "Run as if started in this directory" };
const name = { type: "string", positional: true, sources: ["argv"] };
const extension = { type: "enum", values: ["js", "mjs", "ts"], short: "x", sources: ["argv"] };

export default defineTable({
  name: "knex",
  prefixes: false,
  exitCode: 1,
  cwdParameter: "cwd",
  configParameter: "knexfile",
  profileParameter: "env",
  files: {
    places: [["knexfile.js", "knexfile.mjs", "knexfile.ts"]],
    search: "root",
    env: [],
    unknownKeys: "keep",
    unknownProfiles: "ignore",
    transform: (data) => ("client" in data ? data : { profiles: data }),
  },
  parameters: {
    cwd,
    knexfile: { type: "path", sources: ["argv"], help: "Read this knexfile" },
    env: { type: "string", env: "NODE_ENV", default: "development", sources: ["argv", "env"] },
    client: { type: "string", required: true, help: "The database driver" },
    connection: { type: "any", secret: true, help: "The database's address" },
    debug: { type: "boolean", help: "Print each query" },
    "migrations.directory": { type: "path", aliases: ["migrations-directory"] },
    "migrations.tableName": { type: "string", aliases: ["migrations-table-name"] },
  },
  commands: {
    init: { standalone: true, description: "Write a knexfile", parameters: { cwd, extension } },
    "migrate:make": {
      description: "Write a migration",
      parameters: { name: { ...name, required: true }, extension },
    },
    "migrate:latest": { description: "Run all new migrations" },
    "migrate:up": { description: "Run the next migration, or the named one", parameters: { name } },
    "migrate:list": { description: "List the migrations", aliases: ["migrate:status"] },
  },
});
