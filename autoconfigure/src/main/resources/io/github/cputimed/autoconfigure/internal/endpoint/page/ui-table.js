// The sortable tables of routes, methods and statements. A row opens to show why it waited, its tags and its callers.
import {REASONS, byId, bytes, count, element, estimate, keyed, link, percent, redraw, segment, sum, tagText, time} from './ui-dom.js';
import {lookButton} from './ui-inside.js';
import {callRow} from './ui-slow.js';
import {change, readState, toggle} from './ui-state.js';
import {labeller, lacksCpuTime, matcher, narrowed} from './ui-timers.js';

const MAX_ROWS = 200;
const MAX_DETAILS = 12;
const PARTS = {user: 'User', system: 'System', cpu: 'CPU', ...REASONS, off: 'Off CPU', unknown: 'CPU not measured'};

/** A route is judged by all that it causes, a method by what it does itself, and a statement by how long it takes. */
const USUAL_SORTS = {routes: '-total', timers: '-self', statements: '-wall'};

const cpuTime = (value, row) => estimate(time(value), row.cpu?.sampled);
const atLeast = (row, text) => row.partial ? ['≥ ', text] : text;
const perHolder = ({connections}, figure) => connections && connections[figure] / connections.calls;
const unfinished = row => row.unfinishedCpu ?? row.running?.cpu;
const withRunning = row => unfinished(row) === undefined ? row.cpu?.total : (row.cpu?.total ?? 0) + unfinished(row);

const COLUMNS = [
  {key: 'name', title: 'Name', value: row => row.name},
  {key: 'self', title: 'Self CPU', value: row => row.selfCpu, format: (value, row) => atLeast(row, estimate(time(value), row.sampled))},
  {key: 'total', title: 'Total CPU', value: withRunning, format: (value, row) => atLeast(row, cpuTime(value, row))},
  {key: 'calls', title: 'Calls', value: row => row.calls, format: (value, row) => atLeast(row, count(value))},
  {key: 'errors', title: 'Errors', value: row => row.errors, format: n => n ? element('span', {className: 'bad'}, count(n)) : n},
  {key: 'cpu', title: 'CPU / call', value: row => row.cpu?.mean, format: cpuTime},
  {key: 'wall', title: 'Wall / call', value: row => row.wall?.mean, format: time},
  {key: 'allocation', title: 'Alloc / call', value: row => row.allocation?.meanBytes, format: (value, row) => estimate(bytes(value), row.allocation?.sampled)},
  {key: 'held', title: 'Connection held', ofConnections: true, value: row => perHolder(row, 'held'), format: time},
  {key: 'unused', title: 'Held without SQL', ofConnections: true, value: row => perHolder(row, 'idle'), format: time},
  {title: 'Inside', needsServer: true, value: row => row.key, format: (key, row) => key && lookButton(row)},
  {title: 'Where wall time goes', value: row => row.cpuShare, format: (_, row) => bar(row)},
  {key: 'share', title: 'CPU / wall', value: row => row.cpuShare, format: (value, row) => estimate(percent(value), row.cpu?.sampled)},
];

/** Shares of the bar. A call that works on several threads has more CPU than wall time, and fills it. */
function parts(row) {
  if (!row.calls) return {};
  if (row.cpuShare === undefined) return {unknown: 1};
  const busy = Math.min(1, row.cpuShare);
  const waits = Object.entries(row.wait ?? {});
  const waited = sum(waits, ([, seconds]) => seconds);
  const off = waited ? Object.fromEntries(waits.map(([reason, seconds]) => [reason, (1 - busy) * seconds / waited])) : {off: 1 - busy};
  if (row.cpu.user === undefined) return {cpu: busy, ...off};
  const user = row.cpu.user / (row.cpu.user + row.cpu.system);
  return {user: busy * user, system: busy * (1 - user), ...off};
}

const inWords = row => (row.sampled === undefined ? '' : 'About ')
  + Object.entries(parts(row)).map(([part, share]) => `${PARTS[part]} ${part === 'unknown' ? '' : percent(share)}`).join(', ');

const holding = row => `${count(row.connections.calls)} of its ${count(row.calls)} calls held a database connection, each for `
  + `${time(perHolder(row, 'held'))} on average. For ${time(perHolder(row, 'idle'))} of that no statement was running.`;

function bar(row) {
  const shares = Object.entries(parts(row));
  return shares.length > 0 && element('div', {className: 'bar', role: 'img', title: inWords(row)}, shares.map(([part, share]) => segment(part, share)));
}

/** What was not measured sorts last, either way. */
function order(sort) {
  const {value} = COLUMNS.find(column => column.key === sort.replace('-', '')) ?? COLUMNS[0];
  return (a, b) => {
    const [x, y] = [a, b].map(value);
    if (x === undefined || y === undefined) return (x === undefined) - (y === undefined);
    return (typeof x === 'string' ? x.localeCompare(y) : x - y) * (sort.startsWith('-') ? -1 : 1);
  };
}

const line = (columns, label, row, className = '') => element('tr', {className}, element('td', {}, label),
  columns.slice(1).map(column => element('td', {}, column.format(column.value(row), row))));

const words = (columns, content) => element('tr', {className: 'detail words'}, element('td', {colSpan: columns.length}, content));

const callers = (timer, nodes, path = []) => nodes.flatMap(node => [
  ...node.key === timer.key ? [{path, node}] : [],
  ...callers(timer, node.children, [...path, node.name]),
]);

function dearest(columns, timer, {state, page}) {
  const calls = page.dearest?.calls.filter(call => call.name === timer.name && call.class === timer.class && call.method === timer.method) ?? [];
  return !calls.length ? [] : [words(columns, element('div', {className: 'dearest'},
    element('h3', {}, 'Its dearest calls of the last 15 minutes'), calls.map(call => callRow(state, call, `dear${call.number}`))))];
}

function details(columns, timer, roots, matches) {
  const tags = (timer.series ?? []).filter(series => matches({...timer, series: [series]})).map(series => [tagText(series.tags) || 'no tags', series]);
  const from = (timer.onlyTags ? [] : callers(timer, roots)).map(({path, node}) => [
    path.length ? `called from ${path.join(' › ')}` : 'called from untimed code',
    {
      selfCpu: node.cpu?.self,
      calls: node.calls,
      wait: node.wait,
      sampled: node.sampled,
      partial: node.partial,
      cpu: {sampled: node.sampled, total: node.cpu?.total, mean: node.cpu?.total / node.calls},
      wall: {mean: node.wall?.total / node.calls},
      allocation: {sampled: node.sampled, meanBytes: node.allocation?.totalBytes / node.calls},
      cpuShare: node.cpu && node.wall ? node.cpu.total / node.wall.total : undefined,
    },
  ]);
  return [
    ...timer.statement ? [words(columns, element('code', {}, timer.statement))] : [],
    ...timer.connections ? [words(columns, element('span', {}, holding(timer)))] : [],
    ...timer.wait ? [words(columns, element('span', {}, `Where its wall time goes: ${inWords(timer)}.`))] : [],
    ...[[tags, timer.moreSeries ?? 0], [from, Math.max(0, from.length - MAX_DETAILS)]].flatMap(([group, more]) => [
      ...group.sort((a, b) => (b[1].cpu?.total ?? 0) - (a[1].cpu?.total ?? 0)).slice(0, MAX_DETAILS)
        .map(([label, row]) => line(columns, element('span', {title: label}, label), row, 'detail')),
      ...more ? [words(columns, element('span', {}, `and ${more} more with less CPU`))] : [],
    ]),
  ];
}

function heading(id, column, sort) {
  const isSorted = column.key === sort.replace('-', '');
  const descending = isSorted ? !sort.startsWith('-') : column.key !== 'name';
  const onclick = () => change({sort: [...readState().sort.filter(other => !other.startsWith(`${id}.`)), `${id}.${descending ? '-' : ''}${column.key}`]});
  return element('th', {scope: 'col', ariaSort: !isSorted ? null : sort.startsWith('-') ? 'descending' : 'ascending'},
    column.key ? keyed(column.title, element('button', {onclick}, column.title)) : column.title);
}

function drawTable(id, {state, page, isFile}) {
  const table = page.tables[id];
  const part = byId(`${id}-part`);
  const holdsConnections = id === 'routes' && table.rows.some(row => row.connections);
  const columns = COLUMNS.filter(column => !(isFile && column.needsServer) && (holdsConnections || !column.ofConnections));
  const sort = state.sort.find(each => each.startsWith(`${id}.`))?.slice(id.length + 1) ?? (lacksCpuTime(page) ? '-wall' : USUAL_SORTS[id]);
  const matches = matcher(state);
  const labelOf = labeller(page);
  const found = table.rows.filter(matches).map(timer => narrowed(timer, matches)).sort(order(sort));
  const isFrozen = isFile || Boolean(state.paused);
  const isUnfolded = state.idle.includes(id);
  const shown = found.filter(timer => isUnfolded || !timer.idle).slice(0, MAX_ROWS);
  part.hidden = id !== 'timers' && !found.length;

  redraw(byId(id).tHead, [element('tr', {}, columns.map(column => heading(id, column, sort)))]);
  redraw(byId(id).tBodies[0], shown.flatMap(timer => {
    const isOpen = state.open.includes(timer.key);
    const label = [
      keyed(timer.key, element('button', {
        title: timer.class === 'none' ? 'A section' : `${timer.class}.${timer.method}`,
        ariaExpanded: String(isOpen),
        onclick: () => toggle('open', timer.key),
      }, labelOf(timer))),
      !timer.enabled && element('span', {className: 'badge'}, 'switched off'),
      timer.running?.oldest >= 1 && element('span', {className: 'badge bad'}, `${count(timer.running.calls)} running, for ${time(timer.running.oldest)}`),
      !timer.running && timer.unfinishedCpu > 0 && element('span', {className: 'badge bad'}, 'still running at the end'),
      timer.onlyTags && element('span', {className: 'badge'}, `only ${timer.onlyTags}`),
      timer.statement && element('code', {title: timer.statement}, timer.statement),
    ];
    return [line(columns, label, timer), ...isOpen ? [...details(columns, timer, page.roots, matches), ...dearest(columns, timer, {state, page})] : []];
  }));

  const used = new Set(shown.flatMap(timer => Object.keys(parts(timer))));
  redraw(part.querySelector('.legend'), Object.keys(PARTS).filter(each => used.has(each))
    .map(className => element('li', {}, element('i', {className}), PARTS[className])));
  const isCounted = (page.filter ?? '') === state.filter;
  const [all, idle] = isCounted ? [table.found, table.idle] : [found.length, found.filter(timer => timer.idle).length];
  const listed = isUnfolded ? all : all - idle;
  redraw(part.querySelector('.note'), [
    !found.length && 'Nothing matches the filter. ',
    listed > shown.length && `The first ${shown.length} of ${count(listed)}. ${isFrozen ? '' : 'Sort or filter to see the others. '}`,
    isFrozen && page.cut && `Only the rows that this ${isFile ? 'report' : 'paused page'} has are sorted and searched. `,
    shown.some(timer => timer.sampled !== undefined) && '≈ marks an estimate from a sample of the calls. ',
    shown.some(timer => timer.partial) && '≥ marks a timer that was too cheap for the history to keep all of. ',
    idle > 0 && link('fold', `${isUnfolded ? 'Hide' : 'Show'} ${count(idle)} not called${page.summary.partial ? ' or not kept' : ''} in this period`,
      () => toggle('idle', id), {ariaExpanded: String(isUnfolded)}),
  ].filter(Boolean));
}

export const drawTables = model => Object.keys(USUAL_SORTS).forEach(id => drawTable(id, model));
