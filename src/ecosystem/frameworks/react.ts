import type { Framework } from '../framework';

export const react: Framework = {
  name: 'React',
  dependencies: ['react-scripts'],
  entryPoints: [{ role: 'bundle', files: ['src/index.*'] }],
  buildsSubclasses: [
    { base: /^(react|preact(\/compat)?|inferno|React)\.(Pure)?Component$/, advice: 'pass it as a prop or by context' },
  ],
};
