import type { ContainerEntry } from './entry';

export const ANGULAR = {
  id: 'angular',
  name: 'Angular',
  package: '@angular/core',
  access: [
    {
      path: /^(\w*Injector\.(new|create\.\(\))|createEnvironmentInjector\.\(\)|\w+Ref\.new\.injector)\.$/,
      lookups: /^get$/,
    },
  ],
  hooks: /^ngOnDestroy$/,
  since: { rootTokens: '6', injectFunction: '14' },
} as const satisfies ContainerEntry;
