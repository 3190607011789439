// What has changed against an earlier period, and the statements that repeat.
import {REASONS, byId, element, identity, redraw, time} from './ui-dom.js';
import {load} from './ui-server.js';

const FURTHEST_SECONDS = 600;
const KEPT_SECONDS = 900;
const MAX_FINDINGS = 4;

/** Compares the latest period with the one that ended ten minutes ago, or as long ago as is kept. Undefined where none is. */
export async function loadChanges(latest, {slices}) {
  const last = 60 * parseInt(latest, 10);
  const kept = slices.length ? Math.min(KEPT_SECONDS, slices[0].ago + slices[0].period) : 0;
  const ago = Math.floor(Math.min(FURTHEST_SECONDS, kept - last));
  if (!(ago >= last)) return undefined;
  const query = `?last=${last}s&ago=${ago}s`;
  try {
    const [changes, tree] = await Promise.all([load(`/changes${query}`), load(`/tree${query}`)]);
    return {...changes, tree};
  } catch (failure) {
    if (failure.status === 400) return undefined;
    throw failure;
  }
}

/** Gives each node of a timer that has changed its own rise in cores. */
export function withRises(nodes, changes, earlier = changes?.tree.roots ?? []) {
  if (!changes) return nodes;
  changes.significant ??= new Set(changes.timers.filter(timer => timer.significant).map(identity));
  return nodes.map(node => {
    const before = earlier.find(other => identity(other) === identity(node));
    const rise = (node.cpu?.self ?? 0) / changes.period - (before?.cpu?.self ?? 0) / changes.periodBefore;
    return {...node, rise: changes.significant.has(identity(node)) ? rise : 0, children: withRises(node.children, changes, before?.children ?? [])};
  });
}

function wall({before, now}) {
  if (!before.wall || !now.wall) return '';
  const grown = reason => (now.wait?.[reason] ?? 0) - (before.wait?.[reason] ?? 0);
  const [reason] = Object.keys(REASONS).filter(each => grown(each) > now.wall / 4).sort((a, b) => grown(b) - grown(a));
  return ` Wall time per call went from ${time(before.wall)} to ${time(now.wall)}${reason ? ` (${REASONS[reason]})` : ''}.`;
}

export function drawFindings(repeats, changes) {
  const size = timer => Math.abs(timer.coresNow - timer.coresBefore);
  const changed = (changes?.timers ?? []).filter(timer => timer.significant).sort((a, b) => size(b) - size(a));
  const minutes = changes && Math.max(1, Math.round(changes.ago / 60));
  const items = [
    ...changed.slice(0, MAX_FINDINGS).map(timer => element('li', {}, `${timer.text}.`,
      element('span', {className: 'muted'}, ` Against ${minutes} min ago.${wall(timer)}`))),
    ...repeats.slice(0, MAX_FINDINGS).map(repeat => element('li', {}, `${repeat.text}.`)),
  ];
  byId('findings').hidden = !items.length;
  byId('by-change').hidden = !changes;
  redraw(byId('finding-list'), items);
}
