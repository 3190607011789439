// Builds elements and formats figures. Text only ever becomes text nodes, never markup.

export const REASONS = {
  processor: 'No processor', gc: 'Garbage collection', lock: 'Lock', io: 'I/O', parked: 'Parked', other: 'Other waiting',
};

export const byId = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child != null && child !== false));
  return node;
}

/** Gives a control an identity, by which it keeps the focus when its container is drawn again. */
export function keyed(key, control) {
  control.dataset.key = key;
  return control;
}

/** What looks the same is left alone, so a control's handler must not hold on to the state. */
export function redraw(container, children) {
  const fresh = element('div', {}, children).childNodes;
  if (fresh.length === container.childNodes.length && [...fresh].every((node, index) => node.isEqualNode(container.childNodes[index]))) return;
  const key = container.contains(document.activeElement) && document.activeElement.dataset.key;
  container.replaceChildren(...fresh);
  if (key) {
    [...container.querySelectorAll('[data-key]')].find(node => node.dataset.key === key)?.focus({preventScroll: true});
  }
}

/** One part of a bar. */
export function segment(className, share) {
  const piece = element('i', {className});
  piece.style.width = `${100 * share}%`;
  return piece;
}

/** Marks a figure that rests on so many calls. Where every call was read there is no such number. */
export const estimate = (text, sampled) => sampled === undefined ? text
  : element('span', {className: 'estimate', title: `An estimate from ${count(sampled)} calls that were read in full`}, `≈ ${text}`);

export const muted = (tag, ...children) => element(tag, {className: 'muted'}, ...children);

export const link = (key, label, onclick, properties = {}) => keyed(key, element('button', {className: 'link', onclick, ...properties}, label));

export const table = (titles, rows) => element('div', {className: 'scroll'}, element('table', {},
  element('thead', {}, element('tr', {}, titles.map(title => element('th', {scope: 'col'}, title)))),
  element('tbody', {}, rows.map(cells => element('tr', {}, cells.map(cell => element('td', {}, cell)))))));

export function swatch(background) {
  const square = element('i');
  square.style.background = background;
  return square;
}

const PALETTE = ['#ee7434', '#3d9be0', '#3fae62', '#a468d9', '#e0b420', '#e0569b', '#1fb5ad', '#5a5fd6', '#a5c242', '#b5443c', '#f2a58e', '#2a6f77'];
const colours = {timers: new Map(), pools: new Map()};

/** A name keeps the colour that it first got, whatever its rank. */
export function colourOf(name, kind = 'timers') {
  const given = colours[kind];
  if (!given.has(name)) given.set(name, PALETTE[given.size % PALETTE.length]);
  return given.get(name);
}

export const clock = instant => new Date(instant).toLocaleTimeString();
export const dateAndTime = instant => new Date(instant).toLocaleString(undefined, {dateStyle: 'medium', timeStyle: 'long'});

export const instanceId = ({host, pid, startedAt}) => `${host} ${pid} ${startedAt}`;
export const instanceName = ({application, version, host, pid}) => `${application}${version ? ` ${version}` : ''} on ${host}, process ${pid}`;

export const tagText = (tags = {}) =>
  Object.entries(tags).filter(([, value]) => value !== 'none').map(([key, value]) => `${key}=${value}`).join(', ');

export const sum = (items, figure) => items.reduce((total, item) => total + (figure(item) ?? 0), 0);

const ABSENT = '–';

function scaled(value, units) {
  if (!Number.isFinite(value)) return ABSENT;
  let unit = 0;
  for (; value >= 999.5 && unit < units.length - 1; unit++) value /= 1000;
  return `${value >= 100 ? count(Math.round(value)) : Number(value.toPrecision(3))} ${units[unit]}`;
}

export const time = seconds => scaled(seconds * 1e9, ['ns', 'µs', 'ms', 's']);
export const bytes = amount => scaled(amount, ['B', 'kB', 'MB', 'GB', 'TB']);
export const count = number => number.toLocaleString('en-US');
export const calls = number => `${count(number)} ${number === 1 ? 'call' : 'calls'}`;

export function percent(share) {
  if (!Number.isFinite(share)) return ABSENT;
  return share > 0 && share < 0.005 ? '<1%' : `${Math.round(share * 100)}%`;
}

export const frameList = frames => element('ul', {className: 'frames'},
  frames.map(frame => element('li', {}, `${frame.class}.${frame.method}${frame.line ? `, line ${frame.line}` : ''}`)));
