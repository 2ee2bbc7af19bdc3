import type { Framework } from '../framework';

export const webComponents: Framework = {
  name: 'Web components',
  buildsSubclasses: [
    {
      base: /^((HTML|SVG)\w*Element|(lit|lit-element|@polymer\/.+|@microsoft\/fast-element|lwc)\.\w*Element)$/,
      advice: 'a custom element takes no arguments, so set it as a property',
    },
  ],
};
