import type { Framework } from '../framework';

export const serverless: Framework = {
  name: 'Serverless Framework',
  entryPoints: [
    {
      role: 'program',
      // Large services keep their functions in further files, which serverless.yml takes in with `${file(…)}`.
      configs: ['serverless{,.*,-*}.{yml,yaml,json,js,cjs,mjs,ts}', '{,*.,*-}functions.{yml,yaml}'],
      keys: ['handler'],
      form: 'handler',
    },
  ],
};
