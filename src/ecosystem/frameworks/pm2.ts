import type { Framework } from '../framework';

export const pm2: Framework = {
  name: 'pm2',
  entryPoints: [
    {
      role: 'program',
      configs: ['{ecosystem,pm2,process,processes}{,.*}.{json,yml,yaml}', '{ecosystem,pm2}{,.*}.{js,cjs}'],
      keys: ['script'],
      relativeTo: 'cwd',
    },
  ],
};
