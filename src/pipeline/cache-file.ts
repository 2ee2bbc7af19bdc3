import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { cacheFolder, prepareCacheFolder } from './cache-folder';
import { once } from '../project/helpers/memoise';

const FORMAT = 'unnew-cache 2';

/**
 * A value kept between runs: a header line, then the value as V8 serialises it.
 * The header vouches for the rest, so a file that is damaged or from another build is simply absent.
 */
export class CacheFile<Value> {
  private readonly file: string;

  constructor(key: string, extension: 'facts' | 'report') {
    this.file = path.join(cacheFolder(), `${digest(key).replace(/\W/g, '')}.${extension}`);
  }

  load(): Value | undefined {
    try {
      const bytes = fs.readFileSync(this.file);
      const headerEnd = bytes.indexOf('\n');
      const body = bytes.subarray(headerEnd + 1);
      return bytes.toString('latin1', 0, headerEnd) === headerFor(body) ? (deserialize(body) as Value) : undefined;
    } catch {
      return undefined;
    }
  }

  /** A cache that cannot be written costs time and nothing else. */
  save(value: Value): void {
    const draft = `${this.file}.${process.pid}`;
    try {
      const body = serialize(value);
      prepareCacheFolder();
      fs.writeFileSync(draft, `${headerFor(body)}\n`, { mode: 0o600 });
      fs.appendFileSync(draft, body);
      fs.renameSync(draft, this.file);
    } catch {
      fs.rm(draft, { force: true }, () => undefined);
    }
  }
}

export const packed = (data: string | Uint8Array): Buffer => deflateRawSync(data, { level: constants.Z_BEST_SPEED });
export const unpacked = (bytes: Uint8Array): Buffer => inflateRawSync(bytes);

export function digest(...parts: (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('base64');
}

function headerFor(body: Uint8Array): string {
  return `${FORMAT} ${buildFingerprint()} ${digest(body)}`;
}

/** Covers all of our code and the libraries under it, because builds from git differ while their version does not. */
const buildFingerprint = once((): string => {
  const dist = path.join(__dirname, '..');
  const modules = fs.readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  const manifest = require('../../package.json') as { dependencies: Record<string, string> };
  return digest(
    JSON.stringify([process.version, manifest]),
    ...Object.keys(manifest.dependencies).map(installedManifest),
    ...modules.sort().flatMap((name) => [name, fs.readFileSync(path.join(dist, name))]),
  );
});

/** Not by `require`, as a package's `exports` may hide its manifest. */
function installedManifest(name: string): Buffer | string {
  const file = module.paths.map((folder) => path.join(folder, name, 'package.json')).find(fs.existsSync);
  return file === undefined ? name : fs.readFileSync(file);
}
