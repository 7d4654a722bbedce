// Node's own modules, for the code that runs at every start. An `import` of one makes Node build a
// module of all its exports, which for these takes longer than a whole `resolve`.

export const { isUtf8 } = process.getBuiltinModule("node:buffer");
export const {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} = process.getBuiltinModule("node:fs");
export const { basename, delimiter, dirname, extname, isAbsolute, join, relative, resolve, sep } =
  process.getBuiltinModule("node:path");
export const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");
export const { isDeepStrictEqual } = process.getBuiltinModule("node:util");

/** Its module loads the streams, so it is fetched only when there is something to print. */
export function isatty(descriptor: number): boolean {
  return process.getBuiltinModule("node:tty").isatty(descriptor);
}

// Node has not loaded these two modules at its start, and most runs never need them.
export const createRequire = (from: string): NodeJS.Require =>
  process.getBuiltinModule("node:module").createRequire(from);
const os = (): typeof import("node:os") => process.getBuiltinModule("node:os");
export const availableParallelism = (): number => os().availableParallelism();
export const homedir = (): string => os().homedir();
export const tmpdir = (): string => os().tmpdir();
