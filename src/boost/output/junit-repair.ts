// Makes Boost.Test's JUnit text well-formed. It copies messages into CDATA sections as they are, so
// a control character or a "]]>" in one breaks the file.

import { escapeXml, xmlCharacters } from "../../run/reporters/xml.js";

/** A message may contain "]]>" itself, so a section ends only where what Boost.Test writes next follows. */
const SECTION =
  /(<(failure|error|system-out|system-err)\b[^<>]*>)<!\[CDATA\[(.*?)\]\]><\/\2>(?=\n?(?:<(?:failure|error) message="|<system-(?:out|err)><!\[CDATA\[|<\/testcase>\n(?:<testcase assertions="|<system-|<\/testsuite>$)|<\/testsuite>$))/gs;

/** In the result, every "<" starts a tag. */
export function repairJunit(text: string): string {
  const whole = xmlCharacters(text).replaceAll("\r\n", "\n").trimEnd();
  return whole.replace(SECTION, (_, opening: string, tag: string, content: string) => {
    // In a failure, Boost.Test does split the first "]]>" over two sections.
    const message = tag.startsWith("system") ? content : content.replace("]]]]><![CDATA[>", "]]>");
    return `${opening}${escapeXml(message)}</${tag}>`;
  });
}
