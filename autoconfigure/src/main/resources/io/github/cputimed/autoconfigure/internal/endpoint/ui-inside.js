// A look inside one timer or pool: its sampled frames as a flame graph, and the hottest of them.
import {byId, count, element, identity, keyed, percent, redraw} from './ui-dom.js';
import {drawGraph} from './ui-flame.js';
import {load} from './ui-server.js';
import {weaveButton} from './ui-weave.js';

const SECONDS = 5;
const SAMPLES = {label: 'samples', self: node => (node.selfRunning ?? 0) + (node.selfWaiting ?? 0), format: count, hue: 12};
const WAITING_HUE = 192;

let looking = false;

const shortName = site => `${site.class.replace(/.*\./, '')}.${site.method}`;
const place = site => `${site.class}.${site.method}${site.line ? `, line ${site.line}` : ''}`;

function node(site) {
  return {
    ...site,
    name: shortName(site),
    hue: site.waiting > site.running ? WAITING_HUE : undefined,
    detail: `${count(site.running)} running and ${count(site.waiting)} waiting, in ${place(site)}`,
    children: site.children.map(node),
  };
}

function draw(look) {
  const counts = `${count(look.samples)} samples: ${count(look.running)} running (red) and ${count(look.waiting)} waiting (blue).`;
  byId('inside-note').textContent = [look.roots.length && counts, look.note].filter(Boolean).join(' ');
  byId('inside-results').hidden = !look.roots.length;
  const onZoom = site => redraw(byId('inside-zoomed'), site.pattern ? [`${place(site)} `, weaveButton(site.pattern)] : []);
  drawGraph({id: 'inside-flame', zoom: [], onZoom}, {name: look.name, children: look.roots.map(node)}, SAMPLES, () => true);
  redraw(byId('hottest').tBodies[0], look.hottest.map(site => element('tr', {},
    element('td', {}, place(site)),
    [site.selfRunning, site.selfWaiting, site.samples].map(samples => element('td', {}, percent(samples / look.samples))),
    element('td', {}, site.pattern && weaveButton(site.pattern)))));
}

async function lookInside(kind, name) {
  if (looking) return;
  looking = true;
  byId('inside').hidden = false;
  byId('inside-results').hidden = true;
  byId('inside-title').textContent = `Inside ${name}`;
  byId('inside-note').textContent = `Sampling for ${SECONDS} seconds…`;
  byId('inside').scrollIntoView({block: 'nearest'});
  try {
    draw(await load(`/inside?${new URLSearchParams({[kind]: name, seconds: SECONDS})}`));
  } catch (failure) {
    byId('inside-note').textContent = `Cannot look inside (${failure.message}).`;
  }
  looking = false;
}

export const lookButton = timer =>
  keyed(`look ${identity(timer)}`, element('button', {className: 'link', onclick: () => lookInside('name', timer.name)}, 'Look inside'));

export const poolButton = (pool, label) =>
  keyed(`pool ${pool}`, element('button', {className: 'link', title: 'Look inside this pool', onclick: () => lookInside('pool', pool)}, label));
