// What differs between systems in the files that a program can be told to write.

import { basename, join, resolve, tmpdir } from "./builtins.js";
import { isDevice, isWindows } from "./platform.js";
import { runSystemTool } from "./processes.js";

export const TEMP_VARIABLE: string = isWindows ? "TEMP" : "TMPDIR";

/** Node would make a file of a bare NUL. */
export function pathToOpen(name: string, cwd: string): string {
  const isBareDevice = isWindows && isDevice(name) && !name.startsWith("\\\\");
  return isBareDevice ? `\\\\.\\${basename(name).replace(":", "")}` : resolve(cwd, name);
}

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** Where temporary files may go, the best place first. On Windows only ASCII reaches every program whole. */
export function tempDirectories(): string[] {
  const tempDir = resolve(tmpdir());
  if (!isWindows || isAscii(tempDir)) return [tempDir];
  const { SystemRoot = "C:\\Windows", PUBLIC = "", ProgramData = "" } = process.env;
  return [join(SystemRoot, "Temp"), ProgramData, PUBLIC].filter((each) => each && isAscii(each));
}

const MULTIBYTE_CODE_PAGES: Record<string, string> = {
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
};

/** Whether the ANSI code page has all these characters. A program's `main` gets "?" for any other. */
function fitsCodePage(text: string): boolean {
  const key = "HKLM\\SYSTEM\\CurrentControlSet\\Control\\Nls\\CodePage";
  const page = /REG_SZ\s+(\d+)/.exec(runSystemTool("reg", ["query", key, "/v", "ACP"]) ?? "")?.[1];
  if (page === undefined || page === "65001") return page !== undefined;
  // Each pair of bytes, with a blank after it so that a broken one spoils no other.
  const pairs = Array.from({ length: 0x8000 }, (_, at) => [0x80 + (at >> 8), at & 0xff, 32]);
  const all = new TextDecoder(MULTIBYTE_CODE_PAGES[page] ?? `windows-${page}`).decode(
    Uint8Array.from(pairs.flat()),
  );
  return [...text].every((character) => character < "\x80" || all.includes(character));
}

/** Why no file can have this name. */
export function invalidNameReason(name: string): string | undefined {
  if (!isWindows) return undefined;
  const character = /[<>:"|?*\t\r\n]/.exec(name.replace(/^(?:\\\\\?\\)?(?:[A-Za-z]:)?/, ""))?.[0];
  if (character) return `Windows does not allow ${character} in a file name`;
  return /[^./\\][. ]+(?:[/\\]|$)/.test(name)
    ? "Windows removes a trailing dot or space from a file name"
    : undefined;
}

/** Whether a name reaches a C++ program as it is. */
export function canPassToProgram(name: string): boolean {
  return !isWindows || isAscii(name) || fitsCodePage(name);
}
