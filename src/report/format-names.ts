// Apart from the renderers, so that `--help` can list the formats without loading them.
export const FORMATS = ['text', 'json', 'html', 'markdown', 'mermaid', 'dot', 'sarif'] as const;
export type Format = (typeof FORMATS)[number];

const BY_EXTENSION = new Map<string, Format>([
  ['json', 'json'],
  ['html', 'html'],
  ['htm', 'html'],
  ['md', 'markdown'],
  ['mmd', 'mermaid'],
  ['dot', 'dot'],
  ['gv', 'dot'],
  ['sarif', 'sarif'],
]);

export function formatOfFile(file: string): Format | undefined {
  return BY_EXTENSION.get(/\.(\w+)$/.exec(file.toLowerCase().replace(/\.sarif\.json$/, '.sarif'))?.[1] ?? '');
}
