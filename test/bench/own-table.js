// One fresh process that defines an author's table and reads a line: `own-table.js CONTENDER`.

const ARGV = ["run", "--reporter=tap", "-r", "2", "--bail", "--timeout", "500", "a.js", "b.js"];

const text = (help, short) => ({ type: "string", help, short });
const flag = (help, short) => ({ type: "boolean", default: false, help, short });
const number = (help, value, short) => ({ type: "unsigned", default: value, help, short });
const oneOf = (help, ...values) => ({ type: "enum", values, default: values[0], help });

const SHARED = {
  config: text("The config file", "c"),
  root: text("The project's folder"),
  color: flag("Use colours"),
  quiet: flag("Print only failures", "q"),
  logLevel: oneOf("How much to print", "info", "debug", "error"),
  cacheDir: text("Where the cache is"),
  grep: text("Take only tests with this name", "g"),
};
const COMMANDS = {
  run: {
    reporter: oneOf("Output style", "dot", "tap", "json"),
    retries: number("Times to rerun a failed test", 0, "r"),
    timeout: number("Milliseconds for each test", 2000, "t"),
    jobs: number("Processes", 1, "j"),
    bail: flag("Stop at the first failure", "b"),
    coverage: flag("Measure coverage"),
    updateSnapshots: flag("Rewrite the snapshots", "u"),
    outFile: text("Where the report goes", "o"),
    seed: number("The order of the tests", 0),
    files: { type: "string", positional: true, repeatable: true, help: "Test files" },
  },
  watch: {
    delay: number("Milliseconds before a rerun", 100),
    clear: flag("Clear the screen"),
    ignore: text("Files not to watch"),
    poll: flag("Poll for changes"),
  },
  list: {
    format: oneOf("Output style", "text", "json"),
    depth: number("Levels to show", 9),
    skipped: flag("Show skipped tests"),
    sort: oneOf("The order", "file", "name"),
  },
};

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
const wordsOf = (name, mark) => name.replace(/[A-Z]/g, (capital) => mark + capital.toLowerCase());

/** The peers need each flag and variable spelled out, which is done before their clock starts. */
const spelled = (rows) =>
  Object.entries(rows).map(([name, row]) => ({
    ...row,
    name,
    flags: [...(row.short ? [`-${row.short}`] : []), `--${wordsOf(name, "-")}`],
    variable: `TOOL_${wordsOf(name, "_").toUpperCase()}`,
  }));
const [shared, own] = [spelled(SHARED), mapValues(COMMANDS, spelled)];

const CONTENDERS = {
  async runparams() {
    const { defineTable, resolve } = await import("runparams");
    const commands = mapValues(COMMANDS, (parameters) => ({ parameters }));
    const table = defineTable({ name: "tool", envPrefix: "TOOL_", parameters: SHARED, commands });
    return (await resolve(table, { argv: ARGV })).config;
  },
  commander15: () => CONTENDERS.commander("commander15"),
  async commander(name = "commander") {
    const { Command, Option } = await import(name);
    let config;
    const add = (command, rows) => {
      for (const row of rows.filter(({ positional }) => !positional)) {
        const value = row.type === "boolean" ? "" : " <value>";
        const option = new Option(row.flags.join(", ") + value, row.help);
        option.env(row.variable).default(row.default);
        if (row.values) option.choices(row.values);
        if (row.type === "unsigned") option.argParser(Number);
        command.addOption(option);
      }
      return command;
    };
    const program = add(new Command("tool"), shared);
    for (const [word, rows] of Object.entries(own)) {
      const command = add(program.command(word), rows);
      if (word === "run") command.argument("[files...]");
      command.action((files) => {
        config = { ...command.optsWithGlobals(), files };
      });
    }
    program.parse(ARGV, { from: "user" });
    return config;
  },
  async optique() {
    const core = await import("@optique/core");
    const { argument, choice, command, integer, multiple, object, option, optional, string } = core;
    const parserOf = (row) => {
      if (row.positional) return multiple(argument(string()));
      if (row.type === "boolean") return option(...row.flags);
      const plain = row.type === "unsigned" ? integer({ min: 0 }) : string();
      const given = option(...row.flags, row.values ? choice(row.values) : plain);
      return row.default === undefined ? optional(given) : core.withDefault(given, row.default);
    };
    const objectOf = (rows) =>
      object(Object.fromEntries(rows.map((row) => [row.name, parserOf(row)])));
    const commands = Object.entries(own).map(([name, rows]) => command(name, objectOf(rows)));
    return core.parse(core.merge(objectOf(shared), core.or(...commands)), ARGV).value;
  },
};

const start = performance.now();
const config = await CONTENDERS[process.argv[2]]();
const time = performance.now() - start;
const answer = [...shared, ...own.run].map(({ name }) => config[name] ?? null);
console.log(JSON.stringify({ time, answer }));
