import type { ValueResolver } from '../resolve/resolver';
import type { External, Referent } from '../types';

/** How a library's container is reached, and what is asked of it. */
export interface Library {
  name: string;
  packages: RegExp;
  /** The path from the package to a container, with a dot after each part. */
  container: RegExp;
  /** Its methods that hand out a service. Undefined if every property is one. */
  lookups?: RegExp;
  /** For a key that carries no type, a look-up gives what its caller expects, or else `unknown`. */
  infersResult?: true;
}

const AWILIX = String.raw`(createContainer\.\(\)|AwilixContainer\.new)\.((createScope|register|loadModules|\(\))\.)*`;

const LIBRARIES: Library[] = [
  { name: 'awilix', packages: /^awilix$/, container: new RegExp(`^${AWILIX}$`), lookups: /^(resolve|build)$/ },
  { name: 'awilix', packages: /^awilix$/, container: new RegExp(`^${AWILIX}cradle\\.$`) },
  {
    name: 'tsyringe',
    infersResult: true,
    packages: /^tsyringe$/,
    container: /^(container|DependencyContainer\.new)\.((createChildContainer|register\w*|\(\))\.)*$/,
    lookups: /^resolve(All)?$/,
  },
  {
    name: 'inversify',
    infersResult: true,
    packages: /^inversify$/,
    container: /^(interfaces\.)?Container\.new\.((createChild|parent|\(\))\.)*$/,
    lookups: /^(try)?[gG]et(All)?(Named|Tagged)?(Async)?$|^resolve$/,
  },
  {
    name: 'typedi',
    infersResult: true,
    packages: /^typedi$/,
    container: /^(Container\.|ContainerInstance\.new\.)?(of\.\(\)\.)?$/,
    lookups: /^get(Many)?$/,
  },
  {
    name: 'typed-inject',
    packages: /^typed-inject$/,
    container: /^(createInjector\.\(\)|Injector\.new|rootInjector)\.((provide\w+|createChildInjector|\(\))\.)*$/,
    lookups: /^(resolve|injectClass|injectFunction)$/,
  },
  {
    name: 'NestJS',
    packages: /^@nestjs\/(core|common|platform-\w+)$/,
    container:
      /^(ModuleRef\.new|I?Nest\w*(Application|Microservice)\w*\.new|NestFactory\.create\w*\.\(\))\.(select\.\(\)\.)*$/,
    lookups: /^(get|resolve|create)$/,
  },
  {
    name: 'Angular',
    packages: /^@angular\/core$/,
    container: /^(\w*Injector\.(new|create\.\(\))|createEnvironmentInjector\.\(\)|\w+Ref\.new\.injector)\.$/,
    lookups: /^get$/,
  },
  {
    name: 'node-dependency-injection',
    packages: /^node-dependency-injection$/,
    container: /^ContainerBuilder\.new\.$/,
    lookups: /^get$/,
  },
  { name: 'bottlejs', packages: /^bottlejs$/, container: /^(new|\(\)|pop\.\(\))\.(\w+\.\(\)\.)*container\.$/ },
];

// `bind` is read as the language's own, so only the `to…` after it shows.
const REGISTERS = /^(register\w*|to([A-Z]\w+)?|load(Modules)?|provide\w+|set|service|factory|provider)$/;

function libraryOfExternal({ origin, source, path }: External): Library | undefined {
  if (origin !== 'package') return undefined;
  return LIBRARIES.find((it) => it.packages.test(source) && it.container.test(path.map((part) => `${part}.`).join('')));
}

/** The library whose container the thing is, also where a class of the project extends it. */
export function libraryOf(resolver: ValueResolver, referent: Referent): Library | undefined {
  if (referent.kind === 'external') return libraryOfExternal(referent);
  const base = referent.kind === 'instance' ? resolver.hierarchy?.foreignBaseOf(referent.of) : undefined;
  return typeof base === 'object' ? libraryOfExternal(resolver.referents.below(base, 'new')) : undefined;
}

/** Whether calling the thing adds to a library's container. */
export function isRegistering(referent: Referent): boolean {
  if (referent.kind !== 'external' || !REGISTERS.test(referent.path.at(-1) ?? '')) return false;
  const receiver = referent.path.slice(0, -1);
  // A bottle registers, and its `container` hands out.
  return [receiver, [...receiver, 'container']].some((path) => libraryOfExternal({ ...referent, path }));
}

/** Angular's `inject(Injector)`, whose result the resolver cannot tell from any other injected thing. */
export const isAngularInjection = (referent: Referent): boolean =>
  referent.kind === 'external' && referent.source === '@angular/core' && referent.path.join('.') === 'inject.()';
