import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { isUtf8 } from "../../system/builtins.js";
import { fileLocation } from "../origin.js";
import { FileError } from "./file-error.js";

// Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. Node's own decoder has had
// releases that mix the two up.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

export function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 is recognized by its first character, which must be ASCII.
  if (bytes[0] && bytes[1] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1]) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

function fromUtf16(bytes: Buffer, isBigEndian: boolean): string {
  const whole = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const text = (isBigEndian ? Buffer.from(whole).swap16() : whole).toString("utf16le");
  // Half a character becomes a NUL, so that `rejectBinary` reports it.
  return whole.length < bytes.length ? `${text}\0` : text;
}

/** A file edited in two editors may also contain UTF-8, recognized by the sequences for é or “. */
function fromWindows1252(bytes: Buffer): string {
  const latin1 = bytes.toString("latin1");
  const isMixed = /^\xef\xbb\xbf|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}/.test(latin1);
  return latin1.replace(/[\x80-\xff]+/g, (run) => {
    if (isMixed && isUtf8(Buffer.from(run, "latin1"))) return Buffer.from(run, "latin1").toString();
    return run.replace(/[\x80-\x9f]/g, (each) => WINDOWS_1252[each.charCodeAt(0) - 0x80]!);
  });
}

/** Six such characters close together suggest another code page, not a Western language. */
const GARBLED = new RegExp(`(?:[\\xa1-\\xff${WINDOWS_1252}][!-~]?){6}`);

export function codePageWarning(
  file: string,
  encoding: Encoding,
  part: string,
  line: number = 1,
): Diagnostic | undefined {
  if (encoding !== "windows-1252") return undefined;
  const offset = part
    .split("\n")
    .findIndex((each) => !/^\s*(#|\/\/)/.test(each) && GARBLED.test(each));
  if (offset < 0) return undefined;
  const message = `${fileLocation(file, line + offset)}: read as Windows-1252, but this looks like another code page`;
  return warning("code-page", message, "Save the file as UTF-8.");
}

/** The text of a file without its byte-order mark. */
export function decodeExactly(bytes: Buffer, encoding: Encoding): string {
  let text: string;
  if (encoding === "utf-8") text = bytes.toString();
  else if (encoding === "windows-1252") text = fromWindows1252(bytes);
  else text = fromUtf16(bytes, encoding === "utf-16be");
  return text[0] === "\ufeff" ? text.replace(/^\ufeff+/, "") : text;
}

/** The text of a file, with "\n" between its lines and no byte-order mark. */
export function decode(bytes: Buffer, encoding: Encoding = encodingOf(bytes)): string {
  let text = decodeExactly(bytes, encoding);
  // Ctrl-Z, with which DOS tools end a file.
  if (text.at(-1) === "\x1a") text = text.slice(0, -1);
  return text.includes("\r") ? text.replace(/\r{0,2}\n|\r/g, "\n") : text;
}

/** A NUL means binary data, or text that was appended in another encoding. */
export function rejectBinary(text: string): void {
  const at = text.indexOf("\0");
  if (at < 0) return;
  const cause = "the file is binary, truncated, or in more than one encoding";
  throw new FileError("unreadable-file", cause, "Save it as UTF-8.", lineAt(text, at));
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
