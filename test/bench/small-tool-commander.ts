// test/types/small-tool.ts, with commander.

import { Command, Option } from "commander";

const program = new Command("pack")
  .version("1.0.0")
  .option("-c, --config <file>", "The config file")
  .option("-v, --verbose", "Say more", (_, count: number) => count + 1, 0)
  .option("--no-color", "Use no colour")
  .option("--token <token>", "For the registry");
program
  .command("build [entries...]")
  .option("-o, --out-dir <dir>", "", "dist")
  .addOption(new Option("--format <name>").choices(["esm", "cjs"]).default("esm"))
  .option("--jobs <n>", "", Number, 2)
  .action((entries: string[], { outDir }: { outDir: string }) => console.log(entries, outDir));
program
  .command("serve")
  .option("-p, --port <n>", "", Number, 3000)
  .option("--timeout <time>", "", "30s")
  .action(({ port }: { port: number }) => console.log(port));
program.parse();
