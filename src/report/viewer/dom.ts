import { define, TERMS, type Term } from '../terms';
import { printable } from '../wording';

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | (() => void)>;

/**
 * The one way the viewer makes markup. Strings only ever become text nodes or attribute values, so nothing from the
 * analysed project can become an element.
 */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value);
    else if (value !== false || name.startsWith('aria-')) element.setAttribute(name, String(value));
  }
  fill(element, children);
  return element;
}

export function fill(element: Element, children: Child[]): void {
  const present = children.filter((child): child is Node | string => Boolean(child));
  element.replaceChildren(...present.map((child) => (typeof child === 'string' ? printable(child) : child)));
}

/** A message, whose backticks mark code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? el('code', {}, part) : part));
}

/** A name or a path that wraps between its words where a column is narrow. */
export function breakable(name: string): Child[] {
  return name.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=\/)/u).flatMap((word) => [word, el('wbr')]);
}

export function badge(kind: string, text = kind): HTMLElement {
  return el('span', { class: 'badge', 'data-kind': kind }, text);
}

/** Long lists are drawn a page at a time, which keeps the report quick with tens of thousands of rows. */
export function pagedList<Item>(
  list: HTMLElement,
  items: readonly Item[],
  pageSize: number,
  draw: (item: Item, index: number) => HTMLElement,
): HTMLButtonElement {
  const more = el('button', { class: 'more', onclick: () => focusOn(addPage()) });
  const addPage = (): HTMLElement | undefined => {
    const first = list.childElementCount;
    const page = items.slice(first, first + pageSize).map((item, index) => draw(item, first + index));
    list.append(...page);
    const left = items.length - list.childElementCount;
    more.textContent = left > pageSize ? `Show ${pageSize} more of ${left}` : `Show ${left} more`;
    more.hidden = left === 0;
    return page[0];
  };
  list.replaceChildren();
  addPage();
  return more;
}

/** The button that asked for more may now be hidden, and the focus would fall back to the top of the page. */
function focusOn(item: HTMLElement | undefined): void {
  const button = item?.querySelector('button');
  if (!button) item?.setAttribute('tabindex', '-1');
  (button ?? item)?.focus();
}

/** A label that explains itself when pointed at. */
export function termLabel(term: Term, text: string = term): HTMLElement {
  return el('span', { class: 'term', title: TERMS[term] }, text);
}

export function definitionsOf(terms: readonly Term[]): HTMLElement {
  return el('p', { class: 'definitions' }, ...prose(`${define(terms)}.`));
}

/** Buttons of which exactly one is on. */
export function segmented<Value extends string | number>(
  label: string,
  choices: readonly (readonly [Value, string])[],
  choose: (value: Value) => void,
): { element: HTMLElement; show: (value: Value) => void } {
  const buttons = choices.map(([value, text]) => el('button', { onclick: () => choose(value) }, text));
  return {
    element: el('div', { class: 'segmented', role: 'group', 'aria-label': label }, ...buttons),
    show: (current) =>
      choices.forEach(([value], at) => buttons[at]?.setAttribute('aria-pressed', `${value === current}`)),
  };
}
