// What is running now, by where it is. It shows only deadlocks, calls that have run for a while, and threads that are plainly busy.
import {byId, calls, clock, count, element, frameList, muted, redraw, sum, time} from './ui-dom.js';
import {groupKey} from './ui-model.js';
import {disclosure} from './ui-slow.js';

const OLD_SECONDS = 1;
const BUSY_CORES = 0.2;
const MAX_GROUPS = 12;
const STATES = {running: 'running', io: 'in I/O', waiting: 'waiting', blocked: 'blocked'};

const frames = entry => entry.frames ? frameList(entry.frames) : muted('p', 'Its stack was not taken.');

const holding = idle => idle >= OLD_SECONDS ? `holding a connection that has run no statement for ${time(idle)}, ` : 'holding a connection, ';

function describe({age, cpu, state, thread, lock, connectionHeld, connectionIdle}) {
  const holder = lock && `${lock.holder} holds${lock.holderChain.length ? ` in ${lock.holderChain.join(' › ')}` : ''}`;
  return `for ${time(age)}, with ${time(cpu)} of CPU, ${connectionHeld === undefined ? '' : holding(connectionIdle)}`
    + `${lock ? `waiting for a lock that ${holder}` : STATES[state]}; it runs on ${thread}`;
}

function group(state, entry) {
  const {oldest} = entry;
  const chain = (oldest.chain.join(' › ') || 'A request with no route yet') + (oldest.request ? ` (${oldest.request})` : '');
  const title = entry.count === 1 ? [element('strong', {}, chain), ' ', muted('span', describe(oldest))]
    : [element('strong', {}, `${calls(entry.count)} ${entry.where}`), ' ', muted('span', `the oldest for ${time(oldest.age)}`)];
  return disclosure(state, groupKey(entry), title,
    entry.count > 1 && muted('p', `${entry.timers.map(timer => `${count(timer.count)} of ${timer.name}`).join(', ')}. The oldest is ${chain}, ${describe(oldest)}.`),
    frames(oldest));
}

export function drawNow({state, page, isFile}) {
  const {open, groups, deadlocks, threads, note} = page.now;
  const old = groups.filter(entry => entry.oldest.age >= OLD_SECONDS);
  const largest = old.toSorted((a, b) => b.count - a.count).slice(0, MAX_GROUPS / 2);
  const shown = old.filter((entry, index) => index < MAX_GROUPS / 2 || old.length <= MAX_GROUPS || largest.includes(entry));
  const others = open - sum(shown, entry => entry.count);
  const rows = [
    ...deadlocks.map(deadlock => element('div', {},
      element('p', {className: 'bad'}, `Deadlock: the threads ${deadlock.threads.join(' and ')} wait for each other's locks.`),
      (deadlock.stacks ?? []).flatMap(stack => [muted('p', `Thread ${stack.thread}:`), frameList(stack.frames)]))),
    ...shown.map(entry => group(state, entry)),
    ...threads.filter(thread => thread.cores >= BUSY_CORES).map(thread => disclosure(state, groupKey({where: thread.thread, oldest: thread}),
      [element('strong', {}, `Thread ${thread.thread}`), ' ', muted('span', `uses ${thread.cores.toFixed(2)} cores outside any timer`)], frames(thread))),
  ];
  byId('now').hidden = !rows.length;
  byId('now-title').textContent = `Running ${isFile || state.paused ? `at ${clock(page.at)}` : 'now'}: ${calls(open)}`;
  redraw(byId('now-list'), [...rows, muted('p', [others > 0 && `Not shown: ${calls(others)}, younger or elsewhere.`, note].filter(Boolean).join(' '))]);
}
