// The answer at the top: the cores in use, the share that timers explain, and the pools of threads.
import {byId, clock, colourOf, count, element, percent, redraw, segment, swatch} from './ui-dom.js';
import {poolButton} from './ui-inside.js';
import {periodOf} from './ui-state.js';

const NAMED = 7;
const SAME_MILLIS = 50;
const TITLES = {gc: 'garbage collection', jit: 'the compiler', jvm: 'the rest of the JVM', other: 'other or ended threads'};

function length(seconds) {
  if (seconds < 100) return `${Math.round(seconds)} seconds`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} minutes` : `${count(Math.round(seconds / 3600))} hours`;
}

/** Empty unless the address names a span that the history no longer has as it is. */
function otherSpan({from, to}, page) {
  const later = (one, other) => Date.parse(one) - Date.parse(other) > SAME_MILLIS;
  if (!from || !to || !page.from) return '';
  const asked = `The address asks for ${clock(from)} until ${clock(to)}`;
  if (later(page.from, from)) return `${asked}, but the history no longer reaches back that far. The figures cover the span that is marked.`;
  return later(from, page.from) || later(page.to, to) ? `${asked}, but the history has that only as part of a longer span, which is marked and shown.` : '';
}

export function drawProcess({state, page, loadedFor, isFile}) {
  byId('other-span').textContent = isFile ? '' : otherSpan(periodOf(loadedFor), page);
  const {process} = page;
  const span = length(process.period);
  const when = page.isAll ? `All ${span} since the start or reset`
    : `The ${state.from || state.paused || isFile ? '' : 'last '}${span} from ${clock(page.from)} until ${clock(page.to)}`;
  const cores = process.cores === undefined ? 'an unknown number' : process.cores < 0.005 ? 'under 0.01' : process.cores.toFixed(2);
  byId('answer').textContent = `${when}: ${cores} of ${process.processors} cores in use`
    + (process.explained === undefined ? '.' : `, and timers explain ${percent(process.explained)} of that.`)
    + (process.cpu > 0 ? ` Timing itself takes at least ${percent(process.ownCpu / process.cpu)}.` : '');

  const total = process.pools.reduce((cpu, pool) => cpu + pool.cpu, 0);
  const parts = process.pools.slice(0, NAMED).map(pool => ({
    pool: isFile || Object.hasOwn(TITLES, pool.name) ? undefined : pool.name,
    title: Object.hasOwn(TITLES, pool.name) ? TITLES[pool.name] : pool.name,
    share: pool.cpu / total,
    colour: pool.name === 'gc' ? 'var(--gc)' : colourOf(pool.name, 'pools'),
  }));
  if (process.pools.length > NAMED) {
    const share = 1 - parts.reduce((named, part) => named + part.share, 0);
    parts.push({title: `${process.pools.length - NAMED} more pools`, share, colour: 'var(--off)'});
  }
  const coloured = (node, part) => {
    node.style.background = part.colour;
    return node;
  };
  const label = part => `${part.title} ${percent(part.share)}`;
  byId('pool-bar').title = parts.map(label).join(', ');
  redraw(byId('pool-bar'), parts.map(part => coloured(segment('', part.share), part)));
  redraw(byId('pools'), parts.map(part => element('li', {}, swatch(part.colour), part.pool ? poolButton(part.pool, label(part)) : label(part))));
  byId('advice').textContent = [!page.findings.length && process.advice, ...process.notes].filter(Boolean).join(' ');
}
