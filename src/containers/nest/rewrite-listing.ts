import type * as t from '@babel/types';
import { arrayOf, imported, property, type Code } from '../../wire/code/code';
import type { ImportReference } from '../../source/imports/import-statements';
import { fileImportedBy, rebase, specifierOfFile } from '../../source/imports/specifiers';
import { exportedName } from '../../source/module-exports';
import { propertyName, textOf } from '../../source/source-module';
import { indentationAt, pathTo } from '../../source/tree';
import { toCode } from '../../wire/code/to-code';
import { listAdditions } from '../../source/list-edits';
import type { Application } from './application';
import { metadataIn, type Listing } from './listings';
import { providerCode } from './provider-code';
import type { Provider } from './providers';
import { spanOf, startOf } from '../../facts/syntax';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import { present } from '../../project/helpers/present';

/** Adds the providers to the listing's `providers`. */
export function rewriteListing(
  application: Application,
  file: EditedFile,
  listing: Listing,
  providers: Provider[],
): void {
  const { module: source, dialect, printer } = file;
  const added = providers.map((provider) => itemFor(application, file, provider));
  const metadata = present(metadataIn(source)[listing.index], `the module in ${source.path}`);
  const member = metadata.properties.find((it) => propertyName(it) === 'providers') as t.ObjectProperty | undefined;
  const append = (list: t.Node, items: t.Node[], codes: Code[]): void => {
    const print = (indentation: string): string[] => codes.map((code) => printer.print(code, indentation));
    file.add(listAdditions(source.text, dialect, { list, items, separator: ',', print }));
  };
  if (!member) return append(metadata, metadata.properties, [property('providers', [arrayOf(added)])]);
  const { value } = member;
  const items = value.type === 'ArrayExpression' ? value.elements.filter((it) => it !== null) : undefined;
  const written = textOf(source, value);
  // A list on one line is written afresh, so that it can be broken.
  if (items && /\n|\/[/*]/.test(written)) return append(value, items, added);
  const verbatim = (node: t.Node): Code[number] => ({ kind: 'verbatim', text: textOf(source, node) });
  const listed = items?.map((it) => [verbatim(it)]) ?? [['...', verbatim(value)]];
  const indentation = indentationAt(source.text, startOf(member));
  const whole = printer.print(['providers: ', arrayOf([...listed, ...added])], indentation);
  file.replace(spanOf(member), whole);
}

function itemFor({ sources, graph: { project } }: Application, file: EditedFile, provider: Provider): Code {
  const { owner, sites } = provider.dependency;
  const { facts } = sites[0];
  const home = sources.of(owner.module);
  const here = file.module.path;
  const reference = (name: string): Code => {
    if (here === home.path) return [{ kind: 'global', name }];
    const binding = home.bindings.get(name);
    const target = binding?.kind === 'import' ? fileImportedBy(project, home.path, binding) : home.path;
    const known = [...file.module.bindings.values()]
      .filter((it) => it.kind === 'import')
      .find((it) => target && fileImportedBy(project, here, it) === target);
    const from: Pick<ImportReference, 'specifier' | 'exported'> =
      binding?.kind === 'import'
        ? { specifier: rebase(binding.specifier, home.path, here), exported: binding.exported }
        : {
            specifier: specifierOfFile(here, home.path, file.dialect.extensions),
            exported: exportedName(home, name) ?? name,
          };
    return [imported({ ...from, specifier: known?.specifier ?? from.specifier, file: target, local: name })];
  };
  if (provider.constant) return reference(provider.constant);
  const site = pathTo(home.program, facts.start).find((it) => it.type === 'NewExpression' && it.end === facts.end);
  const value = toCode(home, present(site, 'the `new` of the provider'), {
    free: (name) => (name === facts.calleeText ? reference(name) : [{ kind: 'global', name }]),
  });
  return providerCode(provider, { target: reference(facts.calleeText), value, inject: [] });
}
