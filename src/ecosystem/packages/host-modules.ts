import type { PackageKnowledge } from '../package-knowledge';

export const hostModules: PackageKnowledge[] = [
  { names: /^(vscode|electron|atom|obsidian|server-only|client-only|cloudflare:\w+)$/, needsHost: true },
];
