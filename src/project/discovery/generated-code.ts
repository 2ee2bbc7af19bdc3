import { BUNDLER_PRELUDES } from '../../ecosystem/file-types';
import { decodeSource } from '../encoding';

/** Long enough to get past a licence banner. */
export const SAMPLE_BYTES = 8192;

const BUNDLE_NAME = /([.-]min|\.bundle|\.chunk|\.umd)\.[cm]?js$/;
const BUNDLER_PRELUDE = new RegExp(BUNDLER_PRELUDES.map(({ source }) => source).join('|'), 'm');

export function hasBundleName(path: string): boolean {
  return BUNDLE_NAME.test(path);
}

/** Judged from the start of the file, so that a large bundle need not be read. */
export function isBundle(bytes: Buffer): boolean {
  const { text } = decodeSource(bytes.subarray(0, SAMPLE_BYTES));
  return BUNDLER_PRELUDE.test(text) || holdsPackages(text) || isMinified(text);
}

export function hasSourceMapComment(bytes: Buffer): boolean {
  const lastLine = bytes.lastIndexOf('\n', -3) + 1;
  return /^\/\/[#@] sourceMappingURL=/.test(bytes.toString('latin1', lastLine, lastLine + 24));
}

export function looksCompiledFromTypeScript(bytes: Buffer): boolean {
  return bytes.subarray(0, SAMPLE_BYTES).includes('Object.defineProperty(exports, "__esModule"');
}

/** esbuild may need no prelude, but it names each file that it takes in. One such comment may be a person's. */
function holdsPackages(text: string): boolean {
  const names = text.includes('node_modules/') ? text.match(/(?<=^|\n\r?\n)\/\/ \S+\.[cm]?[jt]sx?(?=\r?\n)/g) : null;
  return names !== null && names.length > 1 && names.some((name) => name.includes('node_modules/'));
}

/** A long line alone may be data in a hand-written file; minified code is also dense with statements. */
function isMinified(text: string): boolean {
  const code = text
    .split('\n')
    .filter((line) => line.length >= 1000)
    .join('');
  const share = (pattern: RegExp): number => (code.match(pattern)?.length ?? 0) / code.length;
  return code.length > text.length / 2 && share(/ /g) < 0.09 && share(/[;=(]/g) > 0.02 && share(/\(/g) > 0.003;
}
