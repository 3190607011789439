// The sortable tables of routes, methods and statements. A row opens to show its tags and its callers.
import {REASONS, byId, bytes, count, element, estimate, identity, keyed, percent, redraw, segment, sum, tagText, time} from './ui-dom.js';
import {lookButton} from './ui-inside.js';

const MAX_ROWS = 200;
const MAX_DETAILS = 12;
const PARTS = {user: 'User', system: 'System', cpu: 'CPU', ...REASONS, off: 'Off CPU', unknown: 'CPU not measured'};

const cpuTime = (value, row) => estimate(time(value), row.cpu?.sampled);

const COLUMNS = [
  {title: 'Name', value: row => row.name},
  {title: 'Self CPU', value: row => row.selfCpu, format: (value, row) => estimate(time(value), row.sampled)},
  {title: 'Total CPU', value: row => row.cpu?.total, format: cpuTime},
  {title: 'Calls', value: row => row.calls, format: count},
  {title: 'Errors', value: row => row.errors, format: n => n ? element('span', {className: 'bad'}, count(n)) : n},
  {title: 'CPU / call', value: row => row.cpu?.mean, format: cpuTime},
  {title: 'Wall / call', value: row => row.wall?.mean, format: time},
  {title: 'Alloc / call', value: row => row.allocation?.meanBytes, format: bytes},
  {title: 'Inside', value: row => row.selfCpu, format: (_, row) => row.name && lookButton(row)},
  {title: 'Where wall time goes', value: row => row.cpuShare, format: (_, row) => bar(row)},
  {title: 'CPU / wall', value: row => row.cpuShare, format: (value, row) => estimate(percent(value), row.cpu?.sampled)},
];

/** A route is judged by all that it causes, a method by what it does itself, and a statement by how long it takes. */
const sorting = {
  routes: {column: COLUMNS[2], descending: true},
  timers: {column: COLUMNS[1], descending: true},
  statements: {column: COLUMNS[6], descending: true},
};
const unfolded = new Set();
const opened = new Set();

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

function bar(row) {
  const shares = Object.entries(parts(row));
  if (!shares.length) return null;
  const title = shares.map(([part, share]) => `${PARTS[part]} ${part === 'unknown' ? '' : percent(share)}`).join(', ');
  return element('div', {className: 'bar', role: 'img', title: row.sampled === undefined ? title : `About ${title}`}, shares.map(([part, share]) => segment(part, share)));
}

/** What was not measured sorts last, either way. */
function compare(a, b, sorted) {
  const [x, y] = [a, b].map(sorted.column.value);
  if (x === undefined || y === undefined) return (x === undefined) - (y === undefined);
  return (typeof x === 'string' ? x.localeCompare(y) : x - y) * (sorted.descending ? -1 : 1);
}

function line(label, row, className = '') {
  return element('tr', {className}, element('td', {}, label),
    COLUMNS.slice(1).map(column => element('td', {}, column.format(column.value(row), row))));
}

function callers(timer, nodes, path = []) {
  return nodes.flatMap(node => [
    ...identity(node) === identity(timer) ? [{path, node}] : [],
    ...callers(timer, node.children, [...path, node.name]),
  ]);
}

function details(timer, roots, matches) {
  const tags = (timer.series ?? []).filter(series => matches(timer.name + timer.class) || matches(tagText(series.tags)))
    .map(series => [tagText(series.tags) || 'no tags', series]);
  const from = callers(timer, roots).map(({path, node}) => [
    path.length ? `called from ${path.join(' › ')}` : 'called from untimed code',
    {
      selfCpu: node.cpu?.self,
      calls: node.calls,
      wait: node.wait,
      sampled: node.sampled,
      cpu: {sampled: node.sampled, total: node.cpu?.total, mean: node.cpu?.total / node.calls},
      wall: {mean: node.wall?.total / node.calls},
      allocation: {meanBytes: node.allocation?.totalBytes / node.calls},
      cpuShare: node.cpu && node.wall ? node.cpu.total / node.wall.total : undefined,
    },
  ]);
  return [tags, from].flatMap(group => [
    ...group.sort((a, b) => (b[1].cpu?.total ?? 0) - (a[1].cpu?.total ?? 0)).slice(0, MAX_DETAILS)
      .map(([label, row]) => line(element('span', {title: label}, label), row, 'detail')),
    ...group.length > MAX_DETAILS ? [element('tr', {className: 'detail'},
      element('td', {colSpan: COLUMNS.length}, `and ${group.length - MAX_DETAILS} more with less CPU`))] : [],
  ]);
}

export function drawTables(timers, roots, matches) {
  const routes = timers.filter(timer => timer.class === 'route');
  byId('routes-part').hidden = !routes.length;
  drawTable('routes', routes, roots, matches);
  const statements = timers.filter(timer => timer.class === 'sql');
  byId('statements-part').hidden = !statements.length;
  drawTable('statements', statements, roots, matches);
  drawTable('timers', timers.filter(timer => timer.class !== 'route' && timer.class !== 'sql'), roots, matches);
}

function drawTable(id, timers, roots, matches) {
  const again = () => drawTable(id, timers, roots, matches);
  const table = byId(id);
  const sorted = sorting[id];
  redraw(table.tHead, [element('tr', {}, COLUMNS.map(column => element('th', {
    scope: 'col',
    ariaSort: column !== sorted.column ? null : sorted.descending ? 'descending' : 'ascending',
  }, keyed(column.title, element('button', {
    onclick() {
      sorting[id] = {column, descending: column === sorted.column ? !sorted.descending : column !== COLUMNS[0]};
      again();
    },
  }, column.title)))))]);

  const found = timers
    .filter(timer => [timer.name, timer.class, timer.statement ?? '', ...(timer.series ?? []).map(series => tagText(series.tags))].some(matches))
    .sort((a, b) => compare(a, b, sorted));
  const called = found.filter(timer => timer.calls || timer.selfCpu !== undefined);
  const listed = unfolded.has(id) ? found : called;
  const shown = listed.slice(0, MAX_ROWS);
  redraw(table.tBodies[0], shown.flatMap(timer => {
    const key = identity(timer);
    const name = keyed(key, element('button', {
      title: timer.class === 'none' ? 'A section' : `${timer.class}.${timer.method}`,
      ariaExpanded: String(opened.has(key)),
      onclick() {
        if (!opened.delete(key)) opened.add(key);
        again();
      },
    }, timer.name));
    const badge = !timer.enabled && element('span', {className: 'badge'}, 'switched off');
    const text = timer.statement && element('code', {title: timer.statement}, timer.statement);
    return [line([name, badge, text], timer), ...opened.has(key) ? details(timer, roots, matches) : []];
  }));

  const used = new Set(shown.flatMap(timer => Object.keys(parts(timer))));
  redraw(byId(`${id}-part`).querySelector('.legend'), Object.keys(PARTS).filter(part => used.has(part))
    .map(className => element('li', {}, element('i', {className}), PARTS[className])));
  const idle = found.length - called.length;
  const fold = keyed('fold', element('button', {
    className: 'link',
    ariaExpanded: String(unfolded.has(id)),
    onclick() {
      if (!unfolded.delete(id)) unfolded.add(id);
      again();
    },
  }, `${unfolded.has(id) ? 'Hide' : 'Show'} ${count(idle)} not called in this period`));
  redraw(byId(`${id}-part`).querySelector('.note'), [
    ...found.length ? [] : ['Nothing matches the filter.'],
    ...listed.length > MAX_ROWS ? [`The first ${MAX_ROWS} of ${count(listed.length)}. Sort or filter to see the others. `] : [],
    ...shown.some(timer => timer.sampled !== undefined) ? ['≈ marks an estimate from a sample of the calls. '] : [],
    ...idle ? [fold] : [],
  ]);
}
