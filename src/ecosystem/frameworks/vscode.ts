import type { Framework } from '../framework';

export const vscode: Framework = {
  name: 'VS Code',
  manifestKeys: ['engines.vscode'],
  hostsPackage: true,
  entryPoints: [{ role: 'program', configs: ['package.json'], keys: ['^main', '^browser'] }],
};
