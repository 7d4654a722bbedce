/** Finds packages as the running script does, so the runner is the one at work and not another copy. */
export function runnersRequire(): NodeJS.Require {
  const script = process.getBuiltinModule("node:fs").realpathSync(process.argv[1] ?? ".");
  return process.getBuiltinModule("node:module").createRequire(script);
}
