import type { ReportClass } from '../types';
import { byRank } from '../metrics/rank';
import { formatNumber, describeOrigin } from '../wording';
import { el, fill } from './dom';
import type { Model } from './model';
import type { Store } from './store';

const MOST_RESULTS = 12;

export function searchBox({ report }: Model, store: Store): HTMLElement {
  const list = el('ul', { id: 'results', role: 'listbox', 'aria-label': 'Classes', hidden: true });
  const input = el('input', {
    id: 'search',
    role: 'combobox',
    placeholder: 'Find a class  ( / )',
    autocomplete: 'off',
    spellcheck: 'false',
    'aria-label': 'Find a class',
    'aria-controls': list.id,
    'aria-expanded': false,
  });
  let results: ReportClass[] = [];
  let matches = 0;
  let current = 0;

  const draw = (): void => {
    const options = results.map((entry, index) =>
      el(
        'li',
        { id: `result-${index}`, role: 'option', 'aria-selected': index === current, onmousedown: () => choose(entry) },
        el('strong', {}, entry.name),
        el('span', { class: 'muted' }, describeOrigin(entry)),
      ),
    );
    const rest =
      matches > results.length &&
      `${formatNumber(matches - results.length)} more match. Type more of the name or path.`;
    const remark = matches === 0 ? 'No class matches.' : rest;
    fill(list, [...options, remark && el('li', { class: 'muted', role: 'status' }, remark)]);
    list.hidden = input.value.trim() === '';
    input.setAttribute('aria-expanded', String(!list.hidden));
    input.setAttribute('aria-activedescendant', options[current]?.id ?? '');
  };
  const search = (text: string): void => {
    input.value = text;
    const all = matching(report.classes, text);
    [results, matches, current] = [all.slice(0, MOST_RESULTS), all.length, 0];
    draw();
  };
  const choose = ({ id }: ReportClass): void => {
    search('');
    store.show({ kind: 'class', id });
    document.querySelector<HTMLElement>('.canvas')?.focus();
  };

  input.addEventListener('input', () => search(input.value));
  input.addEventListener('blur', () => search(''));
  input.addEventListener('keydown', (event) => {
    const chosen = results[current];
    if (event.key === 'Escape') input.blur();
    else if (event.key === 'Enter' && chosen) choose(chosen);
    else if ((event.key === 'ArrowDown' || event.key === 'ArrowUp') && chosen) {
      current = (current + (event.key === 'ArrowDown' ? 1 : results.length - 1)) % results.length;
      event.preventDefault();
      draw();
    }
  });
  return el('div', { class: 'search', role: 'search' }, input, list);
}

/** Whole names first, then beginnings, parts of names, and parts of paths. */
function matching(classes: readonly ReportClass[], text: string): ReportClass[] {
  const wanted = text.trim().toLowerCase();
  if (wanted === '') return [];
  const closeness = ({ name }: ReportClass): number => {
    const lower = name.toLowerCase();
    return Number(lower === wanted) + Number(lower.startsWith(wanted)) + Number(lower.includes(wanted));
  };
  return classes
    .filter(({ id }) => id.toLowerCase().includes(wanted))
    .sort((a, b) => closeness(b) - closeness(a) || byRank(a, b));
}
