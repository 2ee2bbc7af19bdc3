import type { ListedContainer, ListedService } from '../../containers/inspect/listing';
import { plural, printable } from '../wording';
import { colorsFor, joinBlocks, table, type Colors, type TerminalOptions } from './terminal';

export type ServicesSection = 'services' | 'parameters' | 'envVars' | 'types';

const NOUNS: Record<ServicesSection, string> = {
  services: 'service',
  parameters: 'parameter',
  envVars: 'environment variable',
  types: 'type',
};

/** Keeps the entries with `filter` in one of their own names, whatever the case. */
export function filtered(container: ListedContainer, filter: string): ListedContainer {
  const has = (...names: (string | null)[]): boolean =>
    names.some((it) => it?.toLowerCase().includes(filter.toLowerCase()));
  return {
    ...container,
    services: container.services.filter((it) => has(it.id, it.class, ...it.aliases)),
    overrides: container.overrides.filter((it) => has(it.id, it.class)),
    parameters: container.parameters.filter((it) => has(it.name)),
    envVars: container.envVars.filter((it) => has(it.name)),
    types: container.types.filter((it) => has(it.name, ...it.services)),
  };
}

function serviceLines(services: readonly ListedService[], { bold, dim }: Colors): string[] {
  const rows = services.map((it) => [it.id, it.class ?? '-', it.lifetime, it.public ? 'public' : '']);
  return table([{ paint: bold }, {}, {}, { paint: dim }], rows).flatMap((line, index) => [
    line,
    ...(['arguments', 'aliases', 'users'] as const).flatMap((label) => {
      const items = services[index]?.[label] ?? [];
      return items.length > 0 ? `    ${dim(label.padEnd(9))}  ${printable(items.join(', '))}` : [];
    }),
  ]);
}

function linesOf(container: ListedContainer, section: ServicesSection, colors: Colors): string[] {
  const titled = (titles: string[], rows: string[][]): string[] => {
    const columns = titles.map((title) => ({ title }));
    return table(columns, rows, colors.dim);
  };
  switch (section) {
    case 'services': {
      const overrides = container.overrides.map((it) => ({ ...it, id: `${it.id} (in ${it.environment})`, users: [] }));
      return serviceLines([...container.services, ...overrides], colors);
    }
    case 'parameters':
      return titled(
        ['name', 'value', 'users'],
        container.parameters.map((it) => [it.name, it.value, it.users.join(', ')]),
      );
    case 'envVars':
      return titled(
        ['name', 'default', 'users'],
        container.envVars.map((it) => [it.name, it.default ?? '-', it.users.join(', ')]),
      );
    case 'types':
      return titled(
        ['type', 'service'],
        container.types.map(({ name, services }) => [
          name,
          `${services.length > 1 ? 'ambiguous: ' : ''}${services.join(', ')}`,
        ]),
      );
  }
}

export function renderServices(
  containers: readonly ListedContainer[],
  sections: readonly ServicesSection[],
  options: TerminalOptions = {},
): string {
  const colors = colorsFor(options);
  return joinBlocks(
    sections.flatMap((section) => {
      const blocks = containers
        .filter((container) => container[section].length > 0)
        .map((container) => [
          `${colors.bold(printable(container.file))} (${container.library}): ${plural(container[section].length, NOUNS[section])}`,
          ...linesOf(container, section, colors),
        ]);
      return blocks.length > 0 ? blocks : [[`No ${NOUNS[section]}s.`]];
    }),
  );
}
