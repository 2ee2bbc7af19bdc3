const fc = require('fast-check');
const { decodeSource, encodeSource } = require('../../dist/project/encoding');

const TEXT = "// café\r\nconst a = 'é';\nlet b";
const marked = (mark, body) => Buffer.concat([Buffer.from(mark), body]);

test.each([
  ['utf8', false, Buffer.from(TEXT)],
  ['utf8', true, marked([0xef, 0xbb, 0xbf], Buffer.from(TEXT))],
  ['utf16le', true, marked([0xff, 0xfe], Buffer.from(TEXT, 'utf16le'))],
  ['utf16le', false, Buffer.from(TEXT, 'utf16le')],
  ['utf16be', true, marked([0xfe, 0xff], Buffer.from(TEXT, 'utf16le').swap16())],
  ['utf16be', false, Buffer.from(TEXT, 'utf16le').swap16()],
  ['latin1', false, Buffer.from(TEXT, 'latin1')],
])('reads and writes %s, mark: %s', (encoding, bom, bytes) => {
  expect(decodeSource(bytes)).toEqual({ text: TEXT, encoding, bom });
  expect(encodeSource({ text: TEXT, encoding, bom })).toEqual(bytes);
});

test('any bytes survive a round trip', () => {
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff], [0x41, 0], [0, 0x41]);
  const survives = (start, rest) => encodeSource(decodeSource(marked(start, rest))).equals(marked(start, rest));
  fc.assert(fc.property(mark, fc.uint8Array(), survives), { seed: 1, numRuns: 2000 });
});

test('refuses a character that Latin-1 cannot hold', () => {
  expect(() => encodeSource({ text: 'new Ω()', encoding: 'latin1', bom: false })).toThrow('"Ω" cannot be saved');
});
