/** Spells out the characters by which a file name or a line of source could steer a terminal, or reorder its text. */
export const printable = (text: string): string =>
  text.replace(
    /[^\P{Cc}\t]|[\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u{${char.charCodeAt(0).toString(16)}}`,
  );
