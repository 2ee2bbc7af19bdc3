import type { ContainerConfig } from '../../project/config/sections/container';
import { configError, ownValue } from './class-lookup';
import {
  arrayOf,
  callOf,
  globalName,
  joined,
  objectOf,
  packageExport,
  property,
  quoted,
  type Code,
} from '../code/code';
import type { ContainerParameter } from '../model';

export type Json = NonNullable<ContainerConfig['bind']>[string];

/** What the references in a value stand for. Each is given the key in the config, for errors. */
export interface References {
  es5: boolean;
  parameter(name: string, where: string): Code;
  service(id: string, where: string): Code;
  tagged(tag: string, where: string): Code;
}

const CONVERSIONS = new Map<string, { type: string; convert(text: Code): Code }>([
  ['string', { type: 'string', convert: (text) => text }],
  ['int', { type: 'number', convert: (text) => callOf([globalName('parseInt')], text, ['10']) }],
  ['float', { type: 'number', convert: (text) => callOf([globalName('parseFloat')], text) }],
  ['bool', { type: 'boolean', convert: (text) => callOf(['/^(true|yes|on|1)$/i.test'], text) }],
  ['json', { type: 'unknown', convert: (text) => callOf([globalName('JSON'), '.parse'], text) }],
  ['csv', { type: 'string[]', convert: (text) => ['(', ...text, ').split(', quoted(','), ').filter(Boolean)'] }],
  [
    'base64',
    {
      type: 'string',
      convert: (text) => [...callOf([globalName('Buffer'), '.from'], text, [quoted('base64')]), '.toString()'],
    },
  ],
  [
    'file',
    { type: 'string', convert: (text) => callOf([packageExport('node:fs', 'readFileSync')], text, [quoted('utf8')]) },
  ],
]);

const ENVIRONMENT = /^%env\((.*)\)%$/;

/** `%env(json:base64:KEY)%` converts from right to left. */
function environmentValue(expression: string, where: string, es5: boolean): Code {
  const [name = '', ...steps] = expression.split(':').reverse();
  if (!/^[A-Za-z_]\w*$/.test(name)) throw configError(where, `"${name}" is not the name of an environment variable`);
  let type = 'string';
  let value: Code = [globalName('process'), `.env.${name} ${es5 ? '||' : '??'} `, quoted('')];
  for (const step of steps) {
    const conversion = CONVERSIONS.get(step);
    if (!conversion) throw configError(where, `"${step}" is not one of ${[...CONVERSIONS.keys()].join(', ')}`);
    if (type !== 'string') throw configError(where, `"${step}" needs text, and is given ${type}`);
    [type, value] = [conversion.type, conversion.convert(value)];
  }
  return value;
}

export function valueCode(value: Json, where: string, references: References): Code {
  const inner = (item: Json): Code => valueCode(item, where, references);
  if (Array.isArray(value)) return [arrayOf(value.map(inner))];
  if (value !== null && typeof value === 'object') {
    return [objectOf(Object.entries(value).map(([key, item]) => property(key, inner(item))))];
  }
  if (typeof value !== 'string') return [JSON.stringify(value)];
  if (/^(@@|%%|!!)/.test(value)) return [quoted(value.slice(1))];
  if (value.startsWith('@')) return references.service(value.slice(1), where);
  if (value.startsWith('!tagged ')) return references.tagged(value.slice('!tagged '.length).trim(), where);
  const environment = ENVIRONMENT.exec(value)?.[1];
  if (environment !== undefined) return environmentValue(environment, where, references.es5);
  return /^%[\w$]+%$/.test(value) ? references.parameter(value.slice(1, -1), where) : [quoted(value)];
}

/** The parameters that the config declares. They are values, so they cannot refer to services. */
export class ConfiguredParameters {
  private readonly visiting = new Set<string>();

  constructor(
    private readonly declared: Record<string, Json>,
    private readonly es5: boolean,
  ) {}

  names(): string[] {
    return Object.keys(this.declared);
  }

  get(name: string): ContainerParameter | undefined {
    const json = ownValue(this.declared, name);
    if (json === undefined) return undefined;
    if (this.visiting.has(name)) throw configError(`parameters.${name}`, 'it refers to itself');
    this.visiting.add(name);
    const parameter = this.of(name, json, `parameters.${name}`);
    this.visiting.delete(name);
    return parameter;
  }

  of(name: string, json: Json, where: string): ContainerParameter {
    const refuse = (): never => {
      throw configError(where, 'a parameter cannot refer to a service; write "@@" for a plain "@"');
    };
    const parameter = (other: string): Code => {
      const found = this.get(other);
      if (!found) throw configError(where, `there is no parameter "${other}"`);
      return found.value;
    };
    const value = valueCode(json, where, { es5: this.es5, parameter, service: refuse, tagged: refuse });
    return { name, value, type: this.typeOf(json) };
  }

  private typeOf(json: Json): Code {
    if (Array.isArray(json)) {
      const types = [
        ...new Map(json.map((item) => this.typeOf(item)).map((type) => [JSON.stringify(type), type])).values(),
      ];
      if (types.length < 2) return [...(types[0] ?? ['string']), '[]'];
      return ['(', ...joined(types, ' | '), ')[]'];
    }
    if (json === null) return ['null'];
    if (typeof json === 'object')
      return [objectOf(Object.entries(json).map(([key, item]) => property(key, this.typeOf(item))))];
    if (typeof json !== 'string') return [typeof json];
    const [outermost = '', more] = ENVIRONMENT.exec(json)?.[1]?.split(':') ?? [];
    if (more !== undefined) return [CONVERSIONS.get(outermost)?.type ?? 'string'];
    return (/^%[\w$]+%$/.test(json) && this.get(json.slice(1, -1))?.type) || ['string'];
  }
}

/** The environment variables that the config refers to. */
export function environmentVariablesIn(config: ContainerConfig): string[] {
  return Array.from(JSON.stringify(config).matchAll(/"%env\((?:\w+:)*(\w+)\)%"/g), ([, name = '']) => name);
}
