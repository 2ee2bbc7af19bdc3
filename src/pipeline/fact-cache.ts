import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { VERSION } from '../project/version';
import { cacheFolder, prepareCacheFolder } from './cache-folder';
import type { Job } from './extract-one';

const FORMAT = 'unnew-facts 1';
const KEY_LENGTH = 28;
const NEWLINE = Buffer.from('\n');

/**
 * The facts of one project between runs: a header line, then a key and its JSON on each line.
 * The header vouches for the rest, so a file that is damaged or from another build is simply empty.
 */
export class FactCache {
  private readonly file: string;
  private readonly build = buildFingerprint();
  private readonly stored: Map<string, Buffer>;
  private readonly current: Buffer[] = [];
  private changed = false;

  constructor(root: string) {
    this.file = path.join(cacheFolder(), `${digest(root).replace(/\W/g, '')}.facts`);
    this.stored = this.load();
  }

  get(job: Job): string | undefined {
    const line = this.stored.get(keyOf(job));
    if (line) this.current.push(line);
    return line?.toString('utf8', KEY_LENGTH);
  }

  set(job: Job, json: string): void {
    this.current.push(Buffer.from(keyOf(job) + json));
    this.changed = true;
  }

  /** Keeps only what this run used. A cache that cannot be written costs time and nothing else. */
  save(): void {
    if (!this.changed) return;
    const body = Buffer.concat(this.current.flatMap((line) => [line, NEWLINE]));
    const draft = `${this.file}.${process.pid}`;
    try {
      prepareCacheFolder();
      fs.writeFileSync(draft, `${this.headerFor(body)}\n`, { mode: 0o600 });
      fs.appendFileSync(draft, body);
      fs.renameSync(draft, this.file);
    } catch {
      fs.rm(draft, { force: true }, () => undefined);
    }
  }

  private load(): Map<string, Buffer> {
    const lines = new Map<string, Buffer>();
    let bytes: Buffer;
    try {
      bytes = fs.readFileSync(this.file);
    } catch {
      return lines;
    }
    const headerEnd = bytes.indexOf(NEWLINE);
    const body = bytes.subarray(headerEnd + 1);
    if (bytes.toString('latin1', 0, headerEnd) !== this.headerFor(body)) return lines;
    for (let start = 0, end; (end = body.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      lines.set(body.toString('latin1', start, start + KEY_LENGTH), body.subarray(start, end));
    }
    return lines;
  }

  private headerFor(body: Buffer): string {
    return `${FORMAT} ${this.build} ${digest(body)}`;
  }
}

/** Facts depend on a file's name and bytes alone; no setting reaches them. */
function keyOf({ path: file, bytes }: Job): string {
  return digest(`${file}\0`, bytes);
}

/** Covers the extractor's own code, because builds from git differ while their version does not. */
function buildFingerprint(): string {
  const folder = path.join(__dirname, '../facts');
  const modules = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  const parser = require('@babel/parser/package.json') as { version: string };
  return digest(VERSION, parser.version, ...modules.sort().map((name) => fs.readFileSync(path.join(folder, name))));
}

function digest(...parts: (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('base64');
}
