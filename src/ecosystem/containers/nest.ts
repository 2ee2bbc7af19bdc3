import type { ContainerEntry } from './entry';

export const NEST = {
  id: 'nest',
  name: 'NestJS',
  package: '@nestjs/core',
  family: /^@nestjs\//,
  access: [
    {
      path: /^(ModuleRef\.new|I?Nest\w*(Application|Microservice)\w*\.new|NestFactory\.create\w*\.\(\))\.(select\.\(\)\.)*$/,
      lookups: /^(get|resolve|create)$/,
    },
  ],
  awaitsInstances: true,
  hooks: /^(onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown)$/,
  wiring: 'modules',
  builds: {
    tokenDecorator: { from: '@nestjs/common', name: 'Inject' },
    idioms: /^@nestjs\/common\.((Console)?Logger|\w+Pipe)$/,
  },
} as const satisfies ContainerEntry;
