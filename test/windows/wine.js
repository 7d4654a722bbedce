// Runs the built command with Node for Windows, under Wine. WINDOWS_NODE names its node.exe.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  closeSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { buildCpp } from "../boost/probe.js";
import { folder, ROOT } from "../support/folders.js";
import { CLI } from "../support/processes.js";

const HOME = join(ROOT, "node_modules/.cache/runparams/wine");
export const WINE_ENV = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  WINEPREFIX: join(HOME, "prefix"),
  WINEDEBUG: "-all",
  WINEDLLOVERRIDES: "mscoree,mshtml=",
  LC_ALL: "C.UTF-8",
};

export const windowsPath = (path) => `Z:${path.replaceAll("/", "\\")}`;
export const NODE = windowsPath(process.env.WINDOWS_NODE ?? "");
export const COMMAND = [NODE, windowsPath(CLI)];

let binary;

export function setUp() {
  if (!process.env.WINDOWS_NODE)
    throw new Error("WINDOWS_NODE must name a node.exe; .ci/run shows how to get one");
  const include = join(HOME, "include");
  if (!existsSync(include)) {
    mkdirSync(include, { recursive: true });
    // The other headers in /usr/include are those of Linux.
    symlinkSync("/usr/include/boost", join(include, "boost"));
  }
  execFileSync("wine", ["winecfg", "-v", "win10"], { env: WINE_ENV, stdio: "ignore" });
  binary = buildCpp("cpp/windows.cpp", ["-I", include, "-static"], "x86_64-w64-mingw32-g++-posix");
}

export function tearDown() {
  execFileSync("wine", ["wineboot", "--kill"], { env: WINE_ENV, stdio: "ignore" });
}

/** A directory with the binary as t.exe. */
export function project(files = {}) {
  const cwd = folder(files);
  copyFileSync(binary, join(cwd, "t.exe"));
  return cwd;
}

/** Under Wine, Node's streams must be files. Both go to one. */
export async function wine(words, { cwd = project(), env = {} } = {}) {
  const file = join(folder(), "output");
  const output = openSync(file, "w");
  const child = spawn("wine", words, {
    cwd,
    env: { ...WINE_ENV, ...env },
    stdio: ["ignore", output, output],
  });
  const [code] = await once(child, "exit");
  closeSync(output);
  return { code, output: readFileSync(file, "utf8").replaceAll("\r", ""), cwd };
}

export const runparams = (words, options) => wine([...COMMAND, ...words], options);

/** Runs a line as cmd.exe reads it, where `runparams` is the command. */
export function inCmd(line, cwd = project()) {
  const script = `@${line.replace(/^runparams/, () => COMMAND.join(" "))}\r\n@exit %errorlevel%\r\n`;
  return wine(["cmd", "/c", windowsPath(join(folder({ "line.cmd": script }), "line.cmd"))], {
    cwd,
  });
}
