import { isUtf8 } from 'node:buffer';

// A byte that is not UTF-8 travels as the lone surrogate U+DC00 + byte, which valid text never holds.
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

const sequenceLength = (lead: number): number => (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

/** Decodes UTF-8 so that `encode` gives back every byte: a byte-order mark, and bytes of other encodings too. */
export function decode(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  let validFrom = 0;
  for (let at = 0; at < bytes.length;) {
    const lead = bytes.readUInt8(at);
    const length = sequenceLength(lead);
    if (length === 1 || isUtf8(bytes.subarray(at, at + length))) {
      at += length;
    } else {
      text += bytes.toString('utf8', validFrom, at) + String.fromCharCode(ESCAPE_BASE + lead);
      validFrom = ++at;
    }
  }
  return text + bytes.toString('utf8', validFrom);
}

export function encode(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

/** For Node's own functions, which encode plain text faster than a buffer can be made of it. */
export const encodable = (text: string): string | Buffer => (text.isWellFormed() ? text : encode(text));

export const withoutBom = (text: string): string => (text.startsWith('\uFEFF') ? text.slice(1) : text);

/** Names what the bytes are when Node could not read them as source text. */
export function foreignFormat(bytes: Buffer): 'UTF-16' | 'binary' | undefined {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff') return 'UTF-16';
  const head = bytes.subarray(0, 4096);
  if (!head.includes(0)) return undefined;
  const zeros = head.filter((byte) => byte === 0).length;
  if (Math.abs(zeros * 2 - head.length) <= head.length / 10) return 'UTF-16';
  // Source may hold a NUL in a string, but hardly among bytes that are no UTF-8, or in such numbers.
  return !isUtf8(bytes) || zeros > head.length / 10 ? 'binary' : undefined;
}
