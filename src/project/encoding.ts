import { isUtf8 } from 'node:buffer';
import type { Encoding, SourceText } from './types';
import { UserError } from './user-error';

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const MARKS: Record<Encoding, Buffer> = {
  utf8: UTF8_MARK,
  utf16le: Buffer.from([0xff, 0xfe]),
  utf16be: Buffer.from([0xfe, 0xff]),
  // Editors do put this mark on files that are not valid UTF-8.
  latin1: UTF8_MARK,
};

/** Never loses a byte: whatever is neither UTF-16 nor valid UTF-8 is read as Latin-1. */
export function decodeSource(bytes: Uint8Array): SourceText {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = detectUtf16(buffer) ?? (isUtf8(buffer) ? 'utf8' : 'latin1');
  const bom = startsWith(buffer, MARKS[encoding]);
  const body = bom ? buffer.subarray(MARKS[encoding].length) : buffer;
  const text = encoding === 'utf16be' ? Buffer.from(body).swap16().toString('utf16le') : body.toString(encoding);
  return { text, encoding, bom };
}

export function encodeSource({ text, encoding, bom }: SourceText): Buffer {
  const foreign = encoding === 'latin1' ? /[\u0100-\u{10ffff}]/u.exec(text) : null;
  if (foreign) throw new UserError(`"${foreign[0]}" cannot be saved in a Latin-1 file; convert the file to UTF-8`);
  const body = encoding === 'utf16be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, encoding);
  return bom ? Buffer.concat([MARKS[encoding], body]) : body;
}

function detectUtf16(buffer: Buffer): Encoding | undefined {
  if (buffer.length < 2 || buffer.length % 2 === 1) return undefined;
  if (startsWith(buffer, MARKS.utf16le)) return 'utf16le';
  if (startsWith(buffer, MARKS.utf16be)) return 'utf16be';
  // Source starts with ASCII, so without a mark the zero byte gives the order away.
  if (buffer[0] !== 0 && buffer[1] === 0) return 'utf16le';
  if (buffer[0] === 0 && buffer[1] !== 0) return 'utf16be';
  return undefined;
}

function startsWith(buffer: Buffer, mark: Buffer): boolean {
  return mark.every((byte, index) => buffer[index] === byte);
}
