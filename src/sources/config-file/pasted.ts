// Text that was copied from a web page or a chat brings marks that a parser only stumbles over.

import { lineAt } from "../files/decode.js";
import { FileFault } from "../files/file-error.js";

/** The likely cause of a syntax error, if the text shows one. */
export function pasteFault(text: string): FileFault | undefined {
  const fence = /^\s*```/.exec(text);
  if (fence) {
    const cause = "it starts with the fence of a Markdown code block";
    const line = lineAt(text, fence[0].length);
    return new FileFault("file-syntax", cause, "Remove the lines with ```.", line);
  }
  const blank = /^ *"?[\w$.-]+"?:\u00a0/m.exec(text);
  if (!blank) return undefined;
  const cause = 'a no-break space (U+00A0) stands after ":"';
  return new FileFault(
    "file-syntax",
    cause,
    "Type a plain blank there.",
    lineAt(text, blank.index),
  );
}
