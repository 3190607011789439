// What is running now. It shows only deadlocks, calls that have run for a while, and threads that are plainly busy.
import {byId, count, element, frameList, keyed, redraw, time} from './ui-dom.js';

const OLD_SECONDS = 1;
const BUSY_CORES = 0.2;
const MAX_CALLS = 10;
const STATES = {running: 'running', io: 'in I/O', waiting: 'waiting', blocked: 'blocked'};

export function drawNow({calls, omitted, deadlocks, threads}) {
  const list = byId('now-list');
  const opened = new Set([...list.querySelectorAll('[open] > summary')].map(summary => summary.dataset.key));
  const row = (entry, title, words) => element('details', {open: opened.has(entry.thread)},
    keyed(entry.thread, element('summary', {}, element('strong', {}, title), ' ', element('span', {className: 'muted'}, words))),
    frameList(entry.frames ?? []));
  const lock = ({holder, holderChain}) => `, waiting for a lock that ${holder} holds${holderChain.length ? ` in ${holderChain.join(' › ')}` : ''}`;
  const old = calls.filter(call => call.age >= OLD_SECONDS);
  const more = Math.max(0, old.length - MAX_CALLS);
  const rows = [
    ...deadlocks.map(deadlock => element('p', {className: 'bad'}, `Deadlock: ${deadlock.text}`)),
    ...old.slice(0, MAX_CALLS).map(call => row(call, call.chain.join(' › ') || 'A request with no route yet',
      `for ${time(call.age)}, with ${time(call.cpu)} of CPU, ${STATES[call.state]} on ${call.thread}${call.lock ? lock(call.lock) : ''}`)),
    ...more ? [element('p', {className: 'muted'}, `And ${count(more)} more${omitted ? `, besides ${count(omitted)} younger calls` : ''}.`)] : [],
    ...threads.filter(thread => thread.cores >= BUSY_CORES)
      .map(thread => row(thread, `Thread ${thread.thread}`, `uses ${thread.cores.toFixed(2)} cores outside any timer`)),
  ];
  byId('now').hidden = !rows.length;
  redraw(list, rows);
}
