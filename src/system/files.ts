import { basename, join, resolve, tmpdir } from "./builtins.js";
import { isDevice, isWindows } from "./platform.js";
import { runSystemTool } from "./processes.js";

export const TEMP_VARIABLE: string = isWindows ? "TEMP" : "TMPDIR";

/** On Windows, Node would create a regular file for a device name such as NUL. */
export function pathToOpen(name: string, cwd: string): string {
  const isBareDevice = isWindows && isDevice(name) && !name.startsWith("\\\\");
  return isBareDevice ? `\\\\.\\${basename(name).replace(":", "")}` : resolve(cwd, name);
}

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/**
 * Candidates for temporary files, best first. On Windows, only ASCII paths work in every program.
 */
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
  // Decode every pair of bytes. A space after each keeps an invalid pair from affecting the next.
  const pairs = Array.from({ length: 0x8000 }, (_, at) => [0x80 + (at >> 8), at & 0xff, 32]);
  const all = new TextDecoder(MULTIBYTE_CODE_PAGES[page] ?? `windows-${page}`).decode(
    Uint8Array.from(pairs.flat()),
  );
  return [...text].every((character) => character < "\x80" || all.includes(character));
}

export function invalidNameReason(name: string): string | undefined {
  if (!isWindows) return undefined;
  const character = /[<>:"|?*\t\r\n]/.exec(name.replace(/^(?:\\\\\?\\)?(?:[A-Za-z]:)?/, ""))?.[0];
  if (character) return `Windows does not allow ${character} in a file name`;
  return /[^./\\][. ]+(?:[/\\]|$)/.test(name)
    ? "Windows removes a trailing dot or space from a file name"
    : undefined;
}

/** Whether a name arrives unchanged in the `argv` of a C++ program. */
export function canPassToProgram(name: string): boolean {
  return !isWindows || isAscii(name) || fitsCodePage(name);
}
