/** Control characters, line breaks, and the marks that turn text round. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** A name as text that cannot steer a terminal or pass for another line. */
export function printable(name: string): string {
  return name.replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
