import { FACTORY_FUNCTION } from '../../ecosystem/containers/list';
import type { Code } from '../../wire/code/code';
import type { Dialect } from '../../source/dialect';
import { restyle } from './container-file';
import { PUBLIC_SERVICES } from '../reading/layout';
import { isPlainTarget, type ContainerLibrary } from '../target';

export interface SkeletonOptions {
  /** Whether a plain container returns every service, and not only those that are public. */
  exposesAll: boolean;
  print(code: Code): string;
}

/** A container with nothing in it and no imports yet. Everything else is added as it would be to any container. */
export function skeleton(target: ContainerLibrary, dialect: Dialect, options: SkeletonOptions): string {
  const { typescript, syntax, es5, strictDirective } = dialect;
  const exported = syntax === 'esm' ? 'export ' : '';
  const exports = ['container', FACTORY_FUNCTION].map((name) => (es5 ? `${name}: ${name}` : name)).join(', ');
  const sections = [
    strictDirective && syntax === 'commonjs' ? "'use strict';" : '',
    typescript ? 'export interface Services {}' : '',
    isPlainTarget(target) && dialect.typesResults && !options.exposesAll
      ? `export interface ${PUBLIC_SERVICES} {}`
      : '',
    isPlainTarget(target)
      ? plainFactory(dialect, exported, options)
      : libraryFactory(target, dialect, exported, options),
    `${exported}const container${dialect.typesExports ? `: ReturnType<typeof ${FACTORY_FUNCTION}>` : ''} = ${FACTORY_FUNCTION}();`,
    syntax === 'commonjs' ? `module.exports = { ${exports} };` : '',
  ];
  return restyle(`${sections.filter(Boolean).join('\n\n')}\n`, dialect);
}

function plainFactory(
  { typescript, typesResults, es5 }: Dialect,
  exported: string,
  { exposesAll }: SkeletonOptions,
): string {
  const overrides = typescript ? 'overrides: Partial<Services> = {}' : es5 ? 'overrides' : 'overrides = {}';
  const services = es5 ? '{};\n  Object.assign(services, overrides);' : '{\n    ...overrides,\n  };';
  const result = typescript && exposesAll ? ': Services' : typesResults ? `: ${PUBLIC_SERVICES}` : '';
  return `/** Nothing is built until it is asked for. An override replaces a service wherever it is used. */
${exported}function ${FACTORY_FUNCTION}(${overrides})${result} {
  const services${typescript ? ': Services' : ''} = ${services}
  return ${exposesAll ? 'services' : '{}'};
}`;
}

function libraryFactory(
  target: ContainerLibrary,
  dialect: Dialect,
  exported: string,
  { print }: SkeletonOptions,
): string {
  const type = dialect.typescript ? `: ${print(target.containerType('Services'))}` : '';
  return `/** Nothing is built until it is asked for, so a test can register a fake in place of any service. */
${exported}function ${FACTORY_FUNCTION}()${type} {
  const container = ${print(target.create(dialect, 'Services'))};
  return container;
}`;
}
