import type { Framework } from '../framework';

export const withOwnServices: Framework = {
  name: 'Vue, Ember, Stimulus, oclif and Egg',
  buildsSubclasses: [
    {
      base: /^(vue(-class-component|-property-decorator)?|@ember\/.+|@glimmer\/.+|@hotwired\/stimulus|@oclif\/.+|egg)(\.|$)/,
      advice: "use the framework's own services",
    },
  ],
};
