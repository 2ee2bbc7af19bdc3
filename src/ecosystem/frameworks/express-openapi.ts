import type { Framework } from '../framework';

export const expressOpenapi: Framework = {
  name: 'express-openapi',
  entryPoints: [{ role: 'handler', importersOf: 'express-openapi', keys: ['paths'], form: 'folder' }],
};
