// How the author of a file writes.

export interface Style {
  quote: string;
  semicolon: string;
  indent: string;
  lineBreak: string;
}
