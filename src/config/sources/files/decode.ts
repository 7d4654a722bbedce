import { isUtf8 } from "../../../system/builtins.js";
import { FileError } from "./file-error.js";

/** What stands for bytes that cannot be decoded. */
export const UNDECODED = "\ufffd";

export interface Decoded {
  text: string;
  isUtf16: boolean;
  /** The file has bytes that cannot be decoded. That only matters in a value that is used. */
  isDamaged: boolean;
}

/** Decodes UTF-16 if a byte-order mark says so, and otherwise UTF-8. */
export function decodeExactly(bytes: Buffer): Decoded {
  const mark = bytes.toString("hex", 0, 2);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[mark];
  const text = new TextDecoder(encoding).decode(bytes);
  const isDamaged = text.includes(UNDECODED) && !isUtf8(bytes);
  return { text, isUtf16: encoding !== undefined, isDamaged };
}

/** Like `decodeExactly`, with "\n" between the lines. */
export function decode(bytes: Buffer): Decoded {
  const decoded = decodeExactly(bytes);
  // Some tools add a second byte-order mark, or end a file with Ctrl-Z.
  const text = decoded.text.replace(/^\ufeff+/, "").replace(/\r\r?\n|\r/g, "\n");
  return { ...decoded, text: text.endsWith("\x1a") ? text.slice(0, -1) : text };
}

export function undecodable(line?: number): FileError {
  const cause = "the value has bytes that are not valid UTF-8";
  return new FileError("unreadable-file", cause, "Open the file, and save as UTF-8.", line);
}

/** A NUL means binary data, or UTF-16 without a byte-order mark. */
export function rejectBinary(text: string): void {
  const at = text.indexOf("\0");
  if (at < 0) return;
  const cause = "the file is not text in UTF-8, or in UTF-16 with a byte-order mark";
  throw new FileError("unreadable-file", cause, "Open it, and save as UTF-8.", lineAt(text, at));
}

export function lineAt(text: string, offset: number): number {
  return lineFinder(text)(offset);
}

/** Returns a function from offset to line number. */
export function lineFinder(text: string): (offset: number) => number {
  const ends: number[] = [];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) ends.push(at);
  return (offset) => {
    let low = 0;
    for (let high = ends.length; low < high; ) {
      const middle = Math.floor((low + high) / 2);
      if (ends[middle]! < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
