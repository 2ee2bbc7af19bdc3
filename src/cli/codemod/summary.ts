import type { LeftOutClass, Proposal } from '../../apply/change-variants';
import type { Restoration } from '../../apply/write/restore';
import type { Change } from '../../source/change';
import { asOneLine } from '../output';
import { inert } from './terminal-diff';

const HEADINGS: Record<LeftOutClass['cause'], string> = {
  'type-check': 'Left unchanged, because the rewrite does not compile:',
  tests: 'Left unchanged, because the tests fail with the rewrite:',
  review: 'Skipped in review:',
};

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function summaryLines({ change, leftOut }: Proposal, written: boolean, participle = 'wired'): string[] {
  return [headline(change, written, participle), ...leftOutLines(leftOut), ...change.notes.map(asOneLine)];
}

function headline({ files, classes }: Change, written: boolean, participle: string): string {
  if (files.length === 0) return 'Nothing to change.';
  const created = files.filter((file) => !file.before).map((file) => file.path);
  const edited = files.length - created.length;
  const sites = classes.reduce((sum, { liftedSites }) => sum + liftedSites, 0);
  const where = counted(classes.length, 'class', 'classes');
  const done =
    sites > 0 ? `${counted(sites, 'dependency', 'dependencies')} lifted, ${where} changed` : `${where} ${participle}`;
  const actions = [
    ...(edited > 0 ? [`${written ? 'edited' : 'edits'} ${counted(edited, 'file')}`] : []),
    ...(created.length > 0 ? [`${written ? 'created' : 'creates'} ${created.join(', ')}`] : []),
  ];
  return asOneLine(
    `${written ? 'unnew' : 'The change'} ${actions.join(' and ')}${classes.length > 0 ? `: ${done}` : ''}.`,
  );
}

function leftOutLines(leftOut: LeftOutClass[]): string[] {
  return Object.entries(HEADINGS).flatMap(([cause, heading]) => {
    const classes = leftOut.filter((each) => each.cause === cause);
    if (classes.length === 0) return [];
    if (cause === 'review') return [`${heading} ${counted(classes.length, 'class', 'classes')}.`];
    const describe = ({ name, file, detail }: LeftOutClass): string[] => [
      `  ${asOneLine(`${name} (${file})`)}`,
      ...indentedOutput(detail, '    '),
    ];
    return [heading, ...classes.flatMap(describe)];
  });
}

/** Output of the compiler or the tests. */
export function indentedOutput(output: string, indent: string): string[] {
  return output.split('\n').map((line) => indent + inert(line));
}

export function restorationLines({ restored, removed, edited, displaced = [] }: Restoration): string[] {
  const removals = removed.length > 0 ? ` and removed ${removed.join(', ')}` : '';
  const kept = edited.map(
    ({ path, copy }) =>
      `${path} was edited since and is left alone${copy ? `; its text before the write is in ${copy}` : ''}.`,
  );
  const saved = displaced.flatMap(({ path, copy }) =>
    copy ? `${path} had been changed by the fixer or by you; that text is in ${copy}.` : [],
  );
  return [`Restored ${counted(restored.length, 'file')}${removals}.`, ...kept, ...saved].map(asOneLine);
}

export function commandLine(args: string[]): string {
  const quote = (arg: string): string => (/^[\w@%+=:,./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", `'\\''`)}'`);
  return args.map(quote).join(' ');
}
