import type { Span } from '../../project/syntax';
import type { Source } from '../../source/source-file';
import type { Dependency, SitePlan } from '../types';

/** `(new X()).run()` needed its parentheses only for looks. */
function withIdleParentheses({ text }: Source, { start, end }: Span): Span {
  const isIdle =
    text[start - 1] === '(' &&
    text.startsWith(').', end) &&
    /[=(,:>{};]\s*$|\b(return|await)\s+$/.test(text.slice(Math.max(0, start - 40), start - 1));
  return isIdle ? { start: start - 1, end: end + 1 } : { start, end };
}

function referenceAt({ facts }: SitePlan, { name, stored, inheritedField }: Dependency): string {
  const field = stored?.name ?? inheritedField;
  return facts.place === 'method' && field ? `${facts.receiver ?? 'this'}.${field}` : name;
}

/** Points each site at its parameter or field. The last goes first, as it may be among the arguments of another. */
export function rewriteSites(source: Source, dependencies: readonly Dependency[]): void {
  const uses = dependencies.flatMap((dependency) => dependency.sites.map((site) => ({ site, dependency })));
  uses.sort((a, b) => b.site.facts.start - a.site.facts.start);
  for (const { site, dependency } of uses) rewriteSite(source, site, dependency);
}

function rewriteSite(source: Source, site: SitePlan, dependency: Dependency): void {
  const { facts, owner } = site;
  const { factory } = dependency;
  const reference = referenceAt(site, dependency);
  if (dependency.renaming && site === dependency.sites[0])
    source.replace(dependency.renaming.declaration, dependency.renaming.text);
  if (facts.isShorthand) {
    const value = factory ? `${reference}()` : reference;
    return source.replace(facts, value === facts.calleeText ? value : `${facts.calleeText}: ${value}`);
  }
  if (!factory) {
    const isShorthand = facts.property?.key === reference && owner.module.facts.syntax !== 'es5';
    return source.replace(
      isShorthand && facts.property ? facts.property : withIdleParentheses(source, facts),
      reference,
    );
  }
  if (facts.lazyLoad) {
    const { start, end } = facts.lazyLoad;
    source.replace({ start, end: end + source.text.slice(end, facts.start).search(/\S|$/) }, '');
  }
  const typeArguments = factory.typeParameters ? (facts.typeArguments?.text ?? '') : '';
  const keepsArguments = factory.form !== 'fixed' && facts.parentheses !== undefined;
  const head = `${facts.inCallee ? '(' : ''}${reference}${typeArguments}${keepsArguments ? '' : '()'}`;
  source.replace({ start: facts.start, end: keepsArguments ? facts.headEnd : facts.end }, head);
  if (facts.inCallee) source.insert(facts.end, ')');
}
