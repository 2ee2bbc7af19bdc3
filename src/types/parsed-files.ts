import type { ts } from 'ts-morph';
import { obtain } from '../project/helpers/collections';
import type { Compiler } from './compiler';

/** Changed and new files, by the compiler's name for them. */
export type Overlay = ReadonlyMap<string, string>;

/** Parsed files, shared by every program whose compiler and settings parse and bind them alike. */
export class ParsedFiles {
  private readonly onDisk = new Map<string, Map<string, ts.SourceFile | undefined>>();
  /** Only the last text of each file is kept. */
  private readonly inMemory = new Map<string, Map<string, ts.SourceFile>>();

  loaderFor(
    { api, readFile }: Compiler,
    options: ts.CompilerOptions,
    overlay: Overlay,
  ): ts.CompilerHost['getSourceFile'] {
    const settings = `${api.version} ${api.createDocumentRegistry().getKeyForCompilationSettings(options)}`;
    const onDisk = obtain(this.onDisk, settings, () => new Map<string, ts.SourceFile | undefined>());
    const inMemory = obtain(this.inMemory, settings, () => new Map<string, ts.SourceFile>());
    return (name, language) => {
      const text = overlay.get(name);
      if (text !== undefined) {
        if (inMemory.get(name)?.text !== text) inMemory.set(name, api.createSourceFile(name, text, language));
        return inMemory.get(name);
      }
      if (!onDisk.has(name)) {
        const saved = readFile(name);
        onDisk.set(name, saved === undefined ? undefined : api.createSourceFile(name, saved, language));
      }
      return onDisk.get(name);
    };
  }
}
