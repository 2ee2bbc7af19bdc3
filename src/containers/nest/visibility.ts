// Whether a module can see a provider of a token. Whatever cannot be read is taken to provide it.
import { NEST } from '../../ecosystem/containers/nest';
import type { ClassNode } from '../../graph/types';
import { isSpread } from '../../source/tree';
import { isInlineFunction, soleResult } from '../../project/syntax';
import { propertyValue } from '../reading/calls';
import type { Placed, Sources } from '../reading/sources';
import type { Application } from './application';
import { flatten, type Listing } from './listings';

/** The project's module that an item of `imports` names, plainly, by `forRoot()` or by `forwardRef`. */
function moduleOf(sources: Sources, item: Placed): ClassNode | 'package' | undefined {
  const { module, node } = item;
  const referent = sources.referentAt(item);
  if (referent) return referent.kind === 'class' ? referent : referent.kind === 'external' ? 'package' : undefined;
  if (node.type !== 'CallExpression') return undefined;
  const [later] = sources.nameIn(NEST, item) === 'forwardRef' ? node.arguments : [];
  const holder = node.callee.type === 'MemberExpression' ? node.callee.object : undefined;
  const named = isInlineFunction(later) ? soleResult(later) : holder;
  return named && moduleOf(sources, { module, node: named });
}

/** A second decorator may be `@Global()`, and a dynamic module may say `global: true`. */
function mayBeGlobal(sources: Sources, node: ClassNode): boolean {
  const { module, facts } = node;
  if (facts.decorators.length === 0 || !/global/i.test(sources.textOf(module))) return false;
  const { node: declaration, decorators } = sources.syntaxOf(node);
  if (!decorators.some((it) => sources.nameIn(NEST, { module, node: it }) === 'Module')) return false;
  return facts.decorators.length > 1 || /global/i.test(sources.textAt({ module, node: declaration.body }));
}

/** True only where Nest is certain to refuse to boot: the token is a class of the project, and out of the module's sight. */
export function isOutOfSight(application: Application, listing: Listing, token: Placed): boolean {
  const { sources, listings } = application;
  const wanted = sources.referentAt(token);
  if (wanted?.kind !== 'class' || !sources.bindingOf(wanted) || !listing.owner || wanted.isPublic) return false;
  const own = listings.filter(({ owner }) => owner === listing.owner);
  const hasSpread = ({ node }: Listing): boolean => node.properties.some(isSpread);
  const isDynamic = listing.owner.facts.methods.some((it) => it.static) || listing.owner.base !== undefined;
  const isModuleClass = listings.some(({ owner }) => owner === wanted);
  if (isDynamic || isModuleClass || own.some((it) => it.isOpen || hasSpread(it))) return false;
  if ('unknown' in application.buildersOf(wanted)) return false;

  const providers = application.providersOf(sources.tokenOf(token)).map((it) => it.listing);
  const homes = providers.filter(({ module }) => module.file.role !== 'test');
  if (homes.length === 0) return providers.length === application.entriesBuilding(wanted).length;
  const imports = own.flatMap(({ module, node }) => {
    const list = propertyValue(node, 'imports');
    return list ? flatten(sources, { module, node: list }).map((it) => moduleOf(sources, it)) : [];
  });
  if (imports.includes(undefined) || homes.some((it) => own.includes(it))) return false;
  // A module that exports other modules hands their providers on.
  const handsOn = (it: ClassNode): boolean => {
    const read = listings.filter(({ owner }) => owner === it);
    const exported = read.flatMap(({ exports }) => exports);
    return read.length === 0 || exported.some((item) => application.providersOf(sources.tokenOf(item)).length === 0);
  };
  const imported = imports.flatMap((it) => (typeof it === 'object' ? it : []));
  const inSight = [...imported, ...sources.graph.classes.filter((it) => mayBeGlobal(sources, it))];
  const mayBeIt = (item: Placed): boolean =>
    sources.tokenOf(item) === sources.tokenOf(token) || !sources.referentAt(item);
  const exportsIt = (it: Listing): boolean => it.exports.some(mayBeIt) || hasSpread(it);
  return !homes.some(
    (home) => !home.owner || (exportsIt(home) && inSight.some((it) => it === home.owner || handsOn(it))),
  );
}
