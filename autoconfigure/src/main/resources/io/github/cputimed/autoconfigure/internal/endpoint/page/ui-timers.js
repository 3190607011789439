// What the tables and the flame graph both need to know of timers.
import {tagText} from './ui-dom.js';

export const allRows = page => Object.values(page.tables ?? {}).flatMap(table => table.rows);

/** Tells whether a timer, a node or a slow call passes the filter. */
export function matcher({filter}) {
  const wanted = filter.trim().toLowerCase();
  return timer => [timer.name, timer.class, timer.statement, tagText(timer.tags), ...(timer.series ?? []).map(series => tagText(series.tags))]
    .some(text => text?.toLowerCase().includes(wanted));
}

/** Statements that share a name are told apart by the start of their digest. */
export function labeller(page) {
  const digests = new Map();
  const visit = timer => {
    if (timer.class === 'sql') digests.set(timer.name, (digests.get(timer.name) ?? new Set()).add(timer.method));
    timer.children?.forEach(visit);
  };
  [...allRows(page), ...page.roots].forEach(visit);
  return timer => timer.class === 'sql' && digests.get(timer.name).size > 1 ? `${timer.name} #${timer.method.slice(0, 4)}` : timer.name;
}
