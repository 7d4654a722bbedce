import { ROWS } from "../workload.js";
import { load as loadArg } from "./arg.js";

/** A plain script that joins arg, dotenv, cosmiconfig and ajv. */
export async function load() {
  const [{ parse }, dotenv, { cosmiconfig }, { Ajv }] = await Promise.all([
    loadArg(),
    import("dotenv"),
    import("cosmiconfig"),
    import("ajv"),
  ]);
  const properties = Object.fromEntries(
    ROWS.map(({ name, kind, values }) => [
      name,
      values ? { enum: values } : { type: kind === "list" ? "array" : kind },
    ]),
  );
  const resolve = async (argv) => {
    const env = { ...process.env };
    dotenv.config({ processEnv: env, quiet: true });
    const found = await cosmiconfig("boost-test", {
      searchPlaces: ["package.json", "boost-test.config.json"],
    }).search();
    const config = parse(argv, env, found?.config);
    const ajv = new Ajv();
    if (!ajv.validate({ type: "object", properties }, config)) throw new Error(ajv.errorsText());
    return config;
  };
  return { resolve };
}
