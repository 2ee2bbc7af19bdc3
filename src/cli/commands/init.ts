import path from 'node:path';
import type { Command } from 'commander';
import { asOneLine, say } from '../output';

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a starter unnew.config.json; none is required')
    .action(() => {
      const { writeStarterConfig } =
        require('../../project/config/starter-config') as typeof import('../../project/config/starter-config');
      say(`Wrote ${asOneLine(path.relative(process.cwd(), writeStarterConfig(process.cwd())))}`);
    });
}
