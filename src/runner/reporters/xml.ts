import { unicodeEscape } from "../../config/diagnostics/text.js";

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML 1.0 cannot contain them
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

export type Attributes = Record<string, string | number | undefined>;

/** Replaces each character that XML cannot contain with an escape such as \u001b. */
function xmlCharacters(text: string): string {
  return text.replace(FORBIDDEN, unicodeEscape);
}

export function escapeXml(text: string): string {
  return xmlCharacters(text)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

function attributeText(value: string | number): string {
  if (typeof value === "number") return String(value);
  if (/^[\w./-]*$/.test(value)) return value;
  return escapeXml(value).replace(/["\t\n\r]/g, (each) => `&#${each.charCodeAt(0)};`);
}

/** Leaves out the attributes that are undefined or empty. */
export function startTag(name: string, attributes: Attributes, end = ">"): string {
  let tag = `<${name}`;
  for (const [key, value = ""] of Object.entries(attributes))
    if (value !== "") tag += ` ${key}="${attributeText(value)}"`;
  return tag + end;
}

/** `content` must already be escaped. */
export function element(name: string, attributes: Attributes, content = ""): string {
  return content
    ? `${startTag(name, attributes)}${content}</${name}>`
    : startTag(name, attributes, "/>");
}
