import type * as t from '@babel/types';
import { arrayOf, globalName, imported, property, verbatim, type Code, type Part } from '../../wire/code/code';
import { fileImportedBy } from '../../source/imports/specifiers';
import { propertyName, textOf } from '../../source/source-module';
import { indentationAt, pathTo } from '../../source/tree';
import { toCode } from '../../wire/code/to-code';
import { metadataIn, type Listing } from './listings';
import { providerCode } from './provider-code';
import type { Provider } from './providers';
import { spanOf, startOf } from '../../project/syntax';
import { present } from '../../project/helpers/present';
import { referenceTo } from '../injection/moved-code';
import type { Module } from '../../graph/types';
import type { Workbench } from '../injection/workbench';

/** Adds the providers to the listing's `providers`. */
export function rewriteListing(bench: Workbench, listing: Listing, providers: Provider[]): void {
  const file = bench.fileOf(listing.module);
  const { module: source, printer } = file;
  const added = providers.map((provider) => itemFor(bench, listing.module, provider));
  const metadata = present(metadataIn(source)[listing.index], `the module in ${source.path}`);
  const member = metadata.properties.find((it) => propertyName(it) === 'providers') as t.ObjectProperty | undefined;
  if (!member) return file.addItems(metadata, metadata.properties, [property('providers', [arrayOf(added)])]);
  const { value } = member;
  const items = value.type === 'ArrayExpression' ? value.elements.filter((it) => it !== null) : undefined;
  const written = textOf(source, value);
  // A list on one line is written afresh, so that it can be broken.
  if (items && /\n|\/[/*]/.test(written)) return file.addItems(value, items, added);
  const asWritten = (node: t.Node): Part => verbatim(textOf(source, node));
  const listed = items?.map((it) => [asWritten(it)]) ?? [['...', asWritten(value)]];
  const indentation = indentationAt(source.text, startOf(member));
  const whole = printer.print(['providers: ', arrayOf([...listed, ...added])], indentation);
  file.replace(spanOf(member), whole);
}

function itemFor(bench: Workbench, to: Module, provider: Provider): Code {
  const { project } = bench.sources.graph;
  const { owner, sites } = provider.item.dependency;
  const { facts } = sites[0];
  const home = bench.sources.of(owner.module);
  const reference = (name: string): Code => {
    if (to === owner.module) return [globalName(name)];
    const wanted = referenceTo(bench, home, name, to);
    // The module's file may have a way of its own to spell that import, such as an alias.
    const known = bench
      .sourceOf(to)
      .imports.find((it) => wanted.file && fileImportedBy(project, to.path, it) === wanted.file);
    return [imported({ ...wanted, specifier: known?.specifier ?? wanted.specifier })];
  };
  if (provider.constant) return reference(provider.constant);
  const site = pathTo(home.program, facts.start).find((it) => it.type === 'NewExpression' && it.end === facts.end);
  const value = toCode(home, present(site, 'the `new` of the provider'), {
    free: (name) => (name === facts.calleeText ? reference(name) : [globalName(name)]),
  });
  return providerCode(provider, { target: reference(facts.calleeText), value, inject: [] });
}
