import type { Framework } from '../framework';

const TEMPLATES = ['{template,sam}{,.*,-*}.{yml,yaml,json}'];

export const aws: Framework = {
  name: 'AWS SAM and CDK',
  entryPoints: [
    {
      role: 'program',
      configs: TEMPLATES,
      keys: ['Properties.Handler', 'Globals.Function.Handler'],
      relativeTo: 'CodeUri',
      form: 'handler',
    },
    { role: 'program', configs: TEMPLATES, keys: ['BuildProperties.EntryPoints'], relativeTo: 'CodeUri' },
    { role: 'program', importersOf: 'aws-cdk-lib', keys: ['entry'] },
  ],
};
