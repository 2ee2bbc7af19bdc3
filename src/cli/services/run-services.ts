import { listContainers } from '../../containers/inspect/listing';
import { UserError } from '../../project/user-error';
import { renderJson } from '../../report/formats/json';
import { filtered, renderServices } from '../../report/formats/services';
import { analyseFor, saySkipped } from '../analyse';
import type { ProjectFlags } from '../options';
import { print, usesColour } from '../output';

export interface ServicesFlags extends ProjectFlags {
  parameters?: boolean;
  envVars?: boolean;
  types?: boolean;
  format: 'text' | 'json';
}

export function runServices(filter: string | undefined, flags: ServicesFlags): void {
  const analysis = analyseFor([], flags);
  saySkipped(analysis);
  const containers = listContainers(analysis.graph).map((it) => (filter ? filtered(it, filter) : it));
  if (containers.length === 0) throw new UserError('this project has no container; `unnew migrate --write` writes one');
  if (flags.format === 'json') return print(renderJson({ schemaVersion: 1, containers }));
  const chosen = (['parameters', 'envVars', 'types'] as const).filter((section) => flags[section]);
  print(renderServices(containers, chosen.length > 0 ? chosen : ['services'], { color: usesColour(process.stdout) }));
}
