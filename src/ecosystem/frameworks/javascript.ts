import type { Framework } from '../framework';

export const javascript: Framework = {
  name: 'JavaScript',
  buildsSubclasses: [
    {
      base: /^(Promise|RegExp|\w*Array|(Shared)?ArrayBuffer)$/,
      advice: 'its own methods build the subclass, so wrap it instead',
    },
  ],
};
