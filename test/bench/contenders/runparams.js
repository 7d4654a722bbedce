export async function load() {
  // Side by side, as two import statements load.
  const [{ parse, resolve }, { boostTest }] = await Promise.all([
    import("runparams"),
    import("runparams/boost"),
  ]);
  return {
    parse: (argv, env) => parse(boostTest, { argv, env }).config,
    resolve: async (argv) => (await resolve(boostTest, { argv })).config,
  };
}
