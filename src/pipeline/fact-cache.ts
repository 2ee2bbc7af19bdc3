import { CacheFile, digest, packed, unpacked } from './cache-file';
import type { Job } from './extract-one';

type Entries = Map<string, Uint8Array>;

/** The facts of one project between runs. Each file's are packed alone, so an edit repacks only that file. */
export class FactCache {
  private readonly file: CacheFile<Entries>;
  private readonly stored: Entries;
  private readonly current: Entries = new Map();
  private changed = false;

  constructor(root: string) {
    this.file = new CacheFile(root, 'facts');
    this.stored = this.file.load() ?? new Map();
  }

  get(job: Job): string | undefined {
    if (this.stored.size === 0) return undefined;
    const key = keyOf(job);
    const entry = this.stored.get(key);
    if (entry) this.current.set(key, entry);
    return entry && unpacked(entry).toString();
  }

  set(job: Job, json: string): void {
    this.current.set(keyOf(job), packed(json));
    this.changed = true;
  }

  /** Keeps only what this run used, in an order that does not depend on which thread was first. */
  save(): void {
    if (this.changed) this.file.save(new Map([...this.current].sort(([a], [b]) => (a < b ? -1 : 1))));
  }
}

/** Facts depend on a file's name and bytes alone; no setting reaches them. */
function keyOf({ path: file, bytes }: Job): string {
  return digest(`${file}\0`, bytes);
}
