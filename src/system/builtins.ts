// Node's built-in modules, for the code that a start of the library or the command loads. Importing
// one makes Node build an ES module of all its exports, which takes longer than a whole `resolve`.

if (!process.getBuiltinModule)
  throw new Error(`runparams needs Node 20.19, or 22.12 or later. This is ${process.version}.`);

export const { isUtf8 } = process.getBuiltinModule("node:buffer");
export const {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  readFileSync,
  readSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} = process.getBuiltinModule("node:fs");
export const { basename, delimiter, dirname, extname, isAbsolute, join, relative, resolve, sep } =
  process.getBuiltinModule("node:path");
export const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");
export const { isDeepStrictEqual } = process.getBuiltinModule("node:util");

/** Loaded on demand, because node:tty loads the stream modules. */
export function isatty(descriptor: number): boolean {
  return process.getBuiltinModule("node:tty").isatty(descriptor);
}

// These two modules are loaded on demand, because most runs never need them.
export const createRequire = (from: string): NodeJS.Require =>
  process.getBuiltinModule("node:module").createRequire(from);
const os = (): typeof import("node:os") => process.getBuiltinModule("node:os");
export const homedir = (): string => os().homedir();
export const tmpdir = (): string => os().tmpdir();
