// Makes the files that the links at the top save. Each is made from what the page shows, and needs no server.
import {REASONS, bytes, count, instanceName, time} from './ui-dom.js';
import {REPORT_DATA} from './ui-model.js';
import {viewOf} from './ui-state.js';
import {allRows, filtersByTags, matcher, metricOf} from './ui-timers.js';

/** Anything else might be read as a formula, a number, a truth value or a date. */
const PLAINLY_TEXT = /^(?!(true|false)\s*$)(?!(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}{0,6}\P{L}*\d\P{L}*$)\p{L}/iu;

/** A spreadsheet set to split at semicolons sees a new cell after each, quoted or not. */
const cell = text => `"${PLAINLY_TEXT.test(text) ? '' : "'"}${text.replace(/;(?=[\s"]*[=+@-])/g, ";'").replaceAll('"', '""')}"`;

/** The tree's nodes, callers first, each with its path and whether it, a caller or a callee passes the filter. */
function nodesOf({state, page}) {
  const rows = new Map(allRows(page).map(row => [row.key, row]));
  const matches = matcher(state);
  const walk = (node, caller) => {
    const isMatch = matches(rows.get(node.key) ?? node);
    const entry = {...node, isMatch, statement: rows.get(node.key)?.statement, isBelowAMatch: isMatch || caller?.isBelowAMatch};
    entry.path = [...caller?.path ?? [], node.name.replaceAll(';', ':')];
    const callees = node.children.flatMap(child => walk(child, entry));
    entry.leadsToAMatch = isMatch || callees.some(callee => callee.isMatch);
    return [entry, ...callees];
  };
  return (page.roots ?? []).flatMap(root => walk(root));
}

function csv(model) {
  const seconds = value => value?.toFixed(9);
  const columns = {
    path: node => cell(node.path.join(';')),
    name: node => cell(node.name),
    class: node => cell(node.class),
    method: node => node.method && cell(node.method),
    calls: node => node.calls,
    cpu_seconds: node => seconds(node.cpu?.total),
    self_cpu_seconds: node => seconds(node.cpu?.self),
    wall_seconds: node => seconds(node.wall?.total),
    self_wall_seconds: node => seconds(node.wall?.self),
    allocated_bytes: node => node.allocation?.totalBytes,
    self_allocated_bytes: node => node.allocation?.selfBytes,
    errors: node => node.errors,
    ...Object.fromEntries(Object.keys(REASONS).map(reason => [`wait_${reason}_seconds`, node => seconds(node.wait?.[reason])])),
    statement: node => node.statement && cell(node.statement),
    from: () => model.page.from,
    to: () => model.page.to,
    ...filtersByTags(model) && {tags: () => 'all'},
  };
  const lines = [Object.keys(columns), ...nodesOf(model).filter(node => node.isMatch).map(node => Object.values(columns).map(value => value(node)))];
  const text = lines.map(line => `${line.join(',')}\r\n`).join('');
  // Excel takes a file for UTF-8 only if it starts with a byte order mark.
  return /[^\p{ASCII}]/u.test(text) ? `\uFEFF${text}` : text;
}

function text(model) {
  const {state, page} = model;
  const nodes = nodesOf(model).filter(node => node.leadsToAMatch);
  const estimated = (node, figure) => `${node.sampled === undefined ? '' : '≈ '}${figure}`;
  const rows = [
    ['Name', 'Calls', 'Wall', 'Mean', 'CPU', 'Self CPU', 'Allocated'],
    ...nodes.map(node => ['  '.repeat(node.path.length - 1) + node.name, count(node.calls), time(node.wall?.total), time(node.wall?.total / node.calls),
      ...[time(node.cpu?.total), time(node.cpu?.self), bytes(node.allocation?.totalBytes)].map(figure => estimated(node, figure))]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map(row => row[column].length)));
  return [
    `${instanceName(page.instance)}, from ${page.from} until ${page.to}`,
    ...state.filter ? [`Filter: ${state.filter}${filtersByTags(model) ? ' (the figures are those of all tags)' : ''}`] : [],
    '',
    ...rows.map(row => row.map((figure, column) => column ? figure.padStart(widths[column]) : figure.padEnd(widths[0])).join('  ')),
    '',
    ...new Set(nodes.filter(node => node.statement && node.isMatch).map(node => `${node.name}: ${node.statement}`)),
  ].join('\n');
}

function folded(model) {
  const self = {wall: node => node.wall?.self * 1e9, allocation: node => node.allocation?.selfBytes}[metricOf(model)] ?? (node => node.cpu?.self * 1e9);
  return nodesOf(model).filter(node => node.isBelowAMatch && self(node) > 0).map(node => `${node.path.join(';')} ${Math.round(self(node))}\n`).join('');
}

export const titleOf = page => `${page.instance.application} at ${page.at.replace(/\.\d+/, '')}: CpuTimed report`;

function report({state, page, look, blankReport}) {
  if (!blankReport) throw new Error('the server has not yet sent the blank report');
  const inside = look?.result && {...look.result, title: look.title};
  const data = {...JSON.parse(blankReport.match(REPORT_DATA)[2]), ...page, saved: undefined, writable: undefined, inside, view: viewOf(state)};
  const json = JSON.stringify(data).replace(/[^ -~]|[<>&]/g, letter => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return blankReport.replace('CpuTimed report', () => titleOf(page).replaceAll('&', '&amp;').replaceAll('<', '&lt;')).replace(REPORT_DATA, (_, start) => start + json);
}

const FORMATS = {txt: [text, 'text/plain'], csv: [csv, 'text/csv'], folded: [folded, 'text/plain'], html: [report, 'text/html']};

/** Has the link save the file. It throws where there is nothing to save. */
export function prepare(anchor, model) {
  const {page} = model;
  const {format} = anchor.dataset;
  if (!page || (format !== 'html' && !page.roots)) throw new Error('the page has no figures');
  const [make, type] = FORMATS[format];
  const content = make(model);
  const stamp = instant => instant.replace(/[-:]|\.\d+/g, '');
  URL.revokeObjectURL(anchor.href);
  anchor.href = URL.createObjectURL(new Blob([content], {type: `${type};charset=utf-8`}));
  anchor.download = `cputimed-${page.instance.application.replace(/[^\p{L}\p{N}_-]/gu, '_')}-${format === 'html' ? stamp(page.at) : `${stamp(page.from)}-${stamp(page.to)}`}.${format}`;
}
