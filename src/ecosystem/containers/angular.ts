import type { ContainerEntry } from './entry';

export const ANGULAR = {
  id: 'angular',
  name: 'Angular',
  package: '@angular/core',
  family: /^@angular\//,
  access: [
    {
      path: /^(\w*Injector\.(new|create\.\(\))|createEnvironmentInjector\.\(\)|\w+Ref\.new\.injector)\.$/,
      lookups: /^get$/,
    },
    // `inject(Injector)` has the same path as any other injected thing.
    { path: /^inject\.\(\)\.$/, named: /injector/i, lookups: /^get$/ },
  ],
  hooks: /^ngOnDestroy$/,
  builds: { harmless: /^@ngneat\/until-destroy\.UntilDestroy$/, idioms: /^(@angular\/|rxjs\b)/ },
  since: { rootTokens: '6', injectFunction: '14' },
} as const satisfies ContainerEntry;
