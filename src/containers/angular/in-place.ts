// A class that calls `inject()` gains no parameters: it asks for each dependency where the `new` was.
import type * as t from '@babel/types';
import { rewriteSites } from '../../lift/rewrite/sites';
import type { Dependency } from '../../lift/types';
import { endOf, startOf } from '../../project/syntax';
import { insertionAfter } from '../../source/lines';
import { Source } from '../../source/source-file';
import { indentationAt } from '../../source/tree';
import type { LiftedClass } from '../injection/lifted-class';
import type { Workbench } from '../injection/workbench';
import { calleeName } from '../reading/calls';
import { classIn } from '../reading/sources';

/** `inject()` works only while the instance is built, so a callback cannot call it, and a method needs a field. */
export const canAskInPlace = ({ sites, stored }: Dependency): boolean =>
  stored?.form !== 'non-enumerable' && sites.every(({ facts }) => facts.place === 'method' || !facts.deferred);

/** `calls` has the `inject(TOKEN)` of each dependency. */
export function askInPlace(bench: Workbench, { node }: LiftedClass, calls: ReadonlyMap<Dependency, string>): void {
  const file = bench.open(node);
  const declaration = classIn(file.module, node);
  if (!declaration) return;
  const original = new Source(node.module.path, bench.sources.textOf(node.module));
  const asked = [...calls].map(([dependency, call]) => ({ ...dependency, name: call }));
  rewriteSites(original, asked);
  // Another class of the file may have been lifted, which has moved this one.
  const shift = endOf(declaration) - node.facts.end;
  file.add(original.edits.map(({ start, end, text }) => ({ start: start + shift, end: end + shift, text })));

  const { semicolon, newline, indent } = file.dialect;
  const fields = [...calls].flatMap(([{ stored }, call]) =>
    stored ? `${stored.form === 'plain' ? 'private ' : ''}readonly ${stored.name} = ${call}${semicolon}` : [],
  );
  if (fields.length === 0) return;
  // They come before any initialiser that could call a method.
  const members = declaration.body.body;
  const firstOther = members.findIndex((it) => !onlyInjects(it));
  const previous = members[(firstOther < 0 ? members.length : firstOther) - 1];
  const indentation = indentationAt(file.text, endOf(declaration) - 1) + indent;
  if (previous) return void file.add([insertionAfter(file.text, previous, fields, newline, indentation)]);
  const open = startOf(declaration.body) + 1;
  const isOnSameLine = !/^[ \t]*\r?\n/.test(file.text.slice(open));
  const gap = isOnSameLine || members[0]?.type === 'ClassMethod' ? newline : '';
  file.insert(open, fields.map((it) => newline + indentation + it).join('') + gap);
}

const onlyInjects = (member: t.Node): boolean =>
  (member.type === 'ClassProperty' || member.type === 'ClassPrivateProperty') &&
  member.value?.type === 'CallExpression' &&
  member.value.callee.type === 'Identifier' &&
  calleeName(member.value) === 'inject';
