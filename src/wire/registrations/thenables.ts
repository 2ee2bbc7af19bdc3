import { lineageOf } from '../../graph/hierarchy';
import type { External, KnownClass } from '../../graph/types';
import type { InstalledPackage } from '../../project/resolution/installed-package';

const DEFINES_THEN =
  /\.then\s*=[^=]|^\s*(?:async\s+)?then\s*(?:<.*>)?\(.*\)\s*[{:]|\bthen\s*:\s*function|\bkey:\s*['"]then['"]/m;

type Installed = (name: string) => InstalledPackage | undefined;

/** The package's files are searched as text, for one that declares the class and either defines `then` or extends Promise. */
function packageDefinesThen(installed: Installed, { source, path: members }: External, localName: string): boolean {
  const name = (members.at(-1) ?? localName).replace(/\W/g, '.');
  const declares = new RegExp(`\\b(?:class|function) ${name}\\b( extends Promise\\b)?`, 'i');
  for (const text of installed(source)?.sources() ?? []) {
    const declaration = declares.exec(text);
    if (declaration && (declaration[1] !== undefined || DEFINES_THEN.test(text))) return true;
  }
  return false;
}

/** Whether an instance may have a `then` method.  */
export function mayBeThenable(known: KnownClass, localName: string, installed: Installed): boolean {
  if (known.kind === 'external') {
    return known.origin === 'package' ? packageDefinesThen(installed, known, localName) : known.source === 'Promise';
  }
  return lineageOf(known).some(({ facts, base }) => {
    const members = [...facts.methods.map(({ name }) => name), ...facts.stores.map(([name]) => name)];
    if (members.includes('then') || facts.ownConstructor?.returnsObject) return true;
    return typeof base === 'object' && base.kind === 'external' && mayBeThenable(base, facts.baseText ?? '', installed);
  });
}
