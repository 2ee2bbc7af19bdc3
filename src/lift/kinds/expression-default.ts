import { camelCase, upperFirst, wordsOf } from '../../source/names';
import { agreedType, fieldFilledBy, narrowedType } from '../signature/factories';
import { composed } from '../signature/placed-types';
import type { PlacedType, SitePlan } from '../types';
import type { DefaultForm } from './kind';

function declaredType(site: SitePlan): PlacedType | undefined {
  const field = fieldFilledBy(site);
  // Unlike a `new`, the expression may itself be the `undefined` that its field allows.
  const isNullable = field?.optional || field?.type?.text.includes('|');
  return narrowedType(site, site.expectedType ?? (isNullable ? undefined : field?.type) ?? site.facts.variableType);
}

/** For a site that moves to the parameter list as it is written. As a function it is `() => expression`. */
export const expressionDefault: DefaultForm = {
  movesWhole: true,
  namesUsed: ({ facts }) => facts.freeNames,
  subjectOf: (site) => site.targetName,
  valueType: () => undefined,
  declaredType,

  functionKey: ({ facts, expectedType }, text) => `${text.slice(facts.start, facts.end)} ${expectedType?.text}`,
  functionSignature: () => ({ form: 'fixed', parameters: [] }),
  functionPurpose: (site) => `gets the ${wordsOf(site.targetName).join(' ').toLowerCase()}`,
  functionResult: (source, sites) => ({ code: source.lifted(sites[0].facts), type: agreedType(sites) }),

  functionType({ sites: [site] }) {
    const result = site.kind.default.declaredType(site) ?? site.kind.default.valueType(site);
    return result && composed`() => ${result}`;
  },

  functionNames({ owner, targetName }) {
    const subject = upperFirst(camelCase(targetName));
    return [`get${subject}`, `read${subject}`, `get${owner.name}${subject}`];
  },
};
