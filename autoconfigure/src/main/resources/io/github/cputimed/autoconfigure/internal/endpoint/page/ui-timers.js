// What the tables, the flame graph and the exports all need to know of timers.
import {sum, tagText} from './ui-dom.js';

export const allRows = page => Object.values(page.tables ?? {}).flatMap(table => table.rows);

/** Tells whether a timer, a node or a slow call passes the filter. A statement's name is followed by # and its digest. */
export function matcher({filter}) {
  const wanted = filter.trim().toLowerCase();
  return timer => [
    timer.class === 'sql' ? `${timer.name} #${timer.method}` : timer.name,
    timer.class, timer.statement, timer.request, tagText(timer.tags), ...(timer.series ?? []).map(series => tagText(series.tags)),
  ].some(text => text?.toLowerCase().includes(wanted));
}

/** The sums of these fields, over those parts that have any. */
function total(parts, ...fields) {
  const present = parts.filter(Boolean);
  return !present.length ? undefined : Object.fromEntries(fields
    .filter(field => present.some(part => part[field] !== undefined)).map(field => [field, sum(present, part => part[field])]));
}

function times(parts) {
  const all = total(parts, 'count', 'total', 'user', 'system', 'sampled');
  return all && {...all, mean: all.total / all.count};
}

/** Where the filter has found a timer by its tags, the row has the figures of those tags alone. */
export function narrowed(timer, matches) {
  const chosen = timer.series?.filter(series => matches({tags: series.tags}));
  if (!chosen?.length || matches({...timer, series: []})) return timer;
  const {key, name, class: type, method, statement, enabled, notes} = timer;
  const figures = total(chosen, 'calls', 'errors', 'selfCpu', 'sampled');
  const [cpu, wall] = ['cpu', 'wall'].map(kind => times(chosen.map(series => series[kind])));
  const allocation = total(chosen.map(series => series.allocation), 'totalBytes', 'sampled');
  return {
    key, name, class: type, method, statement, enabled, notes, ...figures, cpu, wall,
    series: chosen,
    onlyTags: chosen.length === 1 ? tagText(chosen[0].tags) : `${chosen.length} sets of tags`,
    partial: chosen.some(series => series.partial) || (timer.moreSeries > 0 && chosen.length === timer.series.length),
    cpuShare: cpu && wall && cpu.total / wall.total,
    allocation: allocation && {...allocation, meanBytes: allocation.totalBytes / figures.calls},
    connections: total(chosen.map(series => series.connections), 'calls', 'held', 'idle'),
    wait: total(chosen.map(series => series.wait), ...new Set(chosen.flatMap(series => Object.keys(series.wait ?? {})))),
  };
}

/** Whether the filter has chosen any row by its tags, which the call tree does not have. */
export const filtersByTags = ({state, page}) => allRows(page).some(timer => narrowed(timer, matcher(state)) !== timer);

/** Whether most of the time has no CPU time measured, as on virtual threads without the agent. */
export const lacksCpuTime = ({roots}) => sum(roots, root => root.cpu ? 0 : root.calls) > sum(roots, root => root.calls) / 2;

/** What the flame graph and the folded stacks show. */
export function metricOf({state, page}) {
  const isOffered = state.metric && (state.metric !== 'change' || page.comparedWith);
  return isOffered ? state.metric : lacksCpuTime(page) ? 'wall' : 'cpu';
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
