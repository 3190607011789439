// This release set against the one before: each route's verdict, and a flame graph of one request of each.
import {byId, bytes, count, element, percent, redraw, table, time} from './ui-dom.js';
import {drawGraph} from './ui-flame.js';
import {update} from './ui-model.js';
import {matcher} from './ui-timers.js';

const MOST_UNCHANGED = 8;
const CAUSES = {new: 'is new', calls: 'is called another number of times', cost: 'has another cost'};
const FOR_A_REQUEST = {label: 'CPU time for each request', self: node => node.selfCpu, format: time, hue: 12, rise: node => node.rise && time(Math.abs(node.rise))};

const number = value => Number.isFinite(value) ? String(Number(value.toFixed(1))) : '–';
const pair = (figures, format) => figures ? `${format(figures.before)} → ${format(figures.after)}` : '–';
const signed = share => share === undefined ? '–' : `${share < 0 ? '−' : '+'}${percent(Math.abs(share))}`;

const row = route => [
  route.name,
  element('span', {className: route.verdict === 'dearer' ? 'badge bad' : 'badge'}, route.verdict),
  pair(route.requests, count), pair(route.statements, number), pair(route.allocation, bytes), pair(route.cpu, time), signed(route.cpuRise),
  route.cause ? `${route.cause.name} ${CAUSES[route.cause.kind]}` : '',
];

const node = frame => ({...frame, key: `${frame.method} ${frame.name}`, detail: `called ${number(frame.calls)} times`, children: frame.children.map(node)});

export function drawRelease({state, page: {release}, releaseZoom = []}) {
  byId('release').hidden = !release;
  if (!release) return;
  const {base, current, cores, machineFactor, differences, routes, roots} = release;
  const found = routes.filter(matcher(state));
  const shown = found.slice(0, found.filter(route => route.cause).length + MOST_UNCHANGED);
  const more = found.length - shown.length + (release.omitted ?? 0);
  byId('release-title').textContent = `Release ${current.release} against ${base.release}`;
  byId('release-note').textContent = [
    Math.abs(cores) >= 0.005 && `At this instance's traffic, the changes come to ${cores.toFixed(2)} cores.`,
    machineFactor && `Unchanged code takes about ${machineFactor.toFixed(2)} times the CPU time that it did. That is put down to the machine and left out of each change, `
      + 'so it would hide a change that hits all code alike.',
    ...differences,
    more > 0 && `${count(more)} more routes are not shown; filter to find one.`,
  ].filter(Boolean).join(' ');
  redraw(byId('release-routes'), [table(['For each request', 'Verdict', 'Requests', 'Statements', 'Allocation', 'CPU', 'Change', 'Cause'], shown.map(row))]);
  drawGraph({id: 'release-flame', zoom: releaseZoom, zoomTo: zoom => update({releaseZoom: zoom})}, {name: 'One request of each', children: roots.map(node)}, FOR_A_REQUEST);
}
