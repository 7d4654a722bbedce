import { load as loadArg } from "./arg.js";

/** c12 reads the files. It has no command line, so `arg` reads that. */
export async function load() {
  const [{ parse }, { loadConfig }] = await Promise.all([loadArg(), import("c12")]);
  const resolve = async (argv) => {
    const { config } = await loadConfig({ name: "boost-test", dotenv: true });
    return parse(argv, process.env, config);
  };
  return { resolve };
}
