import { listOf } from '../../project/helpers/listed';
import type { Span } from '../../project/syntax';
import { Names, upperFirst } from '../../source/names';
import { onLines, type Source } from '../../source/source-file';
import type { ClassPlan, Dependency, Parameter } from '../types';

const DESCRIBED_PARAMETER = /@param\s+(\{.*\}\s+)?\[?[\w$.]+\S*[ \t]+[^\s*{]/;

const MOST_USERS = 3;

/** The description of a parameter. Its name and type already say what it is, so this says which methods use it. */
function purposeOf({ text }: Source, { owner, sites }: Dependency): string {
  const { methods, end } = owner.facts;
  const [{ facts, targetName }] = sites;
  const field = facts.use.kind === 'field' ? `this.${facts.use.name}` : undefined;
  const constructorStart = owner.facts.ownConstructor?.start ?? end;
  const users = methods.filter(({ start }, index) => {
    if (sites.some((it) => it.facts.place === 'method' && it.facts.member === index)) return true;
    // Facts do not say where a method ends, so its text is taken to reach to the next member.
    const next = Math.min(methods[index + 1]?.start ?? end, constructorStart > start ? constructorStart : Infinity);
    const fieldsUsed = text.slice(start, next).match(/\bthis\.#?[\w$]+/g);
    return field !== undefined && fieldsUsed?.includes(field);
  });
  const names = users.slice(0, MOST_USERS).map((it) => `\`${it.name}\``);
  if (users.length > MOST_USERS) names.push('others');
  if (names.length === 0) return field ? `becomes \`${field}\`` : `the ${targetName} to set the instance up with`;
  return `used by ${listOf(names)}`;
}

/** With a capital and a full stop, where the comment's other descriptions have them. */
function likeOthers(description: string, doc: string): string {
  const model = /@param\s+(?:\{.*\}\s+)?\S+[ \t]+(?:- )?([^\s*{].*?)[ \t]*(?:\*\/)?\r?$/m.exec(doc)?.[1] ?? '';
  return (/^\p{Lu}/u.test(model) ? upperFirst(description) : description) + (model.endsWith('.') ? '.' : '');
}

function tagsFor(source: Source, plan: ClassPlan, doc: string): string[] {
  const { node, dependencies, forwarded, grouped } = plan;
  const hasTypes =
    node.module.facts.types !== 'typescript' && (node.module.settings.typeChecked || /@param\s+\{/.test(doc));
  const marksTypeOptional = /=\} /.test(source.text);
  const dash = /@param.*\S - \S/.test(doc) ? '- ' : '';
  const tag = ({ name, type, optional }: Parameter, description: string, fallback = '*'): string => {
    const text = (type?.text ?? fallback).replace(/\s*\n\s*\*?\s*/g, ' ');
    const marked = !optional
      ? `{${text}} ${name}`
      : marksTypeOptional
        ? `{${text.includes('=>') ? `(${text})` : text}=} ${name}`
        : `{${text}} [${name}]`;
    return `@param ${hasTypes ? marked : name}${DESCRIBED_PARAMETER.test(doc) ? ` ${dash}${likeOthers(description, doc)}` : ''}`;
  };
  const holder = new Names(node.facts.constructionNames).claim([], 'dependencies');
  const prefix = grouped ? `${holder}.` : '';
  return [
    ...(plan.repeated ?? []).map((it) => tag(it, `passed to ${node.facts.baseText}`)),
    ...(grouped ? [tag({ name: holder, optional: true }, 'replacements for what the class builds', 'object')] : []),
    ...forwarded.map((it) => tag({ ...it, name: prefix + it.name }, `passed to ${node.facts.baseText}`)),
    ...dependencies.map((dependency) => {
      const { name, type, factory } = dependency;
      const [site] = dependency.sites;
      const description = factory ? site.kind.default.functionPurpose(site) : purposeOf(source, dependency);
      return tag({ name: prefix + name, type, optional: true }, description, factory ? 'Function' : '*');
    }),
  ];
}

/** The checker cannot infer these parameters, so a checked JavaScript file must give their types in a comment. */
function needsComment({ node, dependencies, forwarded, repeated }: ClassPlan): boolean {
  const { facts, settings } = node.module;
  if (!settings.typeChecked || facts.types) return false;
  const takesArguments = dependencies.some((it) => it.factory?.parameters.length);
  return takesArguments || forwarded.length > 0 || !!repeated?.length || node.facts.form !== 'class';
}

/** The comment for a constructor that has none, with a line break after it, if it needs one. */
export function newComment(source: Source, plan: ClassPlan): string {
  return needsComment(plan) ? `/**${onLines(tagsFor(source, plan, ''), ' * ')}\n */\n` : '';
}

/** Adds the new parameters to a comment that documents the old ones. */
export function extendComment(source: Source, plan: ClassPlan, span: Span): void {
  const doc = source.text.slice(span.start, span.end);
  if (!doc.includes('@param') && !needsComment(plan)) return;
  const indent = source.indentAt(span.start);
  const tags = tagsFor(source, plan, doc);
  const margin = /\n([ \t]*\*[ \t]+)@/.exec(doc)?.[1] ?? `${indent} * `;
  if (!source.startsLine(span.end - 2)) {
    const text = doc.slice(3, -2).trim();
    return source.replace(span, `/**${onLines([text, ...tags], margin)}\n${indent} */`);
  }
  const lastTag = Math.max(doc.lastIndexOf('@param'), 0);
  const next = /(\r?\n[ \t]*\*?[ \t]*)*\r?\n[ \t]*(\*[ \t]*@|\*\/$)/.exec(doc.slice(lastTag));
  source.insert(span.start + lastTag + (next?.index ?? 0), onLines(tags, margin));
}
