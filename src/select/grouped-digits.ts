// Boost.Test prints numbers in the global locale, which may group their digits, as in 65,536.

/** A pattern for such a number. A separator can be several bytes, as a narrow space is. */
export const DIGITS: string = String.raw`\d+(?:[,.' \x80-\uffff]{1,3}\d+)*`;

export function groupedNumber(text: string | undefined): number {
  return Number(text?.replace(/\D/g, ""));
}
