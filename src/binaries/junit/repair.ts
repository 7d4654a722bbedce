// Makes Boost.Test's JUnit text well-formed. It copies messages into CDATA sections as they are, so
// a control character or a "]]>" in one breaks the file.

import { unicodeEscape } from "../../diagnostics/text.js";

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML 1.0 cannot hold them
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

/** A message may hold "]]>" itself, so a section ends only where what Boost.Test writes next follows. */
const SECTION =
  /(<(failure|error|system-out|system-err)\b[^<>]*>)<!\[CDATA\[(.*?)\]\]><\/\2>(?=\n?(?:<(?:failure|error) message="|<system-(?:out|err)><!\[CDATA\[|<\/testcase>\n(?:<testcase assertions="|<system-|<\/testsuite>$)|<\/testsuite>$))/gs;

/** Text with each character that XML cannot hold written as an escape such as \u001b. */
export function xmlText(text: string): string {
  return text.replace(FORBIDDEN, unicodeEscape);
}

export function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** In the result, every "<" starts a tag. */
export function repairJunit(text: string): string {
  const whole = xmlText(text).replaceAll("\r\n", "\n").trimEnd();
  return whole.replace(SECTION, (_, opening: string, tag: string, content: string) => {
    // In a failure, Boost.Test does split the first "]]>" over two sections.
    const message = tag.startsWith("system") ? content : content.replace("]]]]><![CDATA[>", "]]>");
    return `${opening}${escaped(message)}</${tag}>`;
  });
}
