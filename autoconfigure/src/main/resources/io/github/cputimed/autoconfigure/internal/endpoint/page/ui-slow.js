// The slow calls.
import {REASONS, byId, calls, clock, count, element, frameList, keyed, muted, redraw, tagText, time} from './ui-dom.js';
import {slowKey} from './ui-model.js';
import {toggle} from './ui-state.js';
import {matcher} from './ui-timers.js';

/** A row that opens. Whether it is open is in the state. */
export function disclosure(state, key, title, ...content) {
  const onclick = event => {
    event.preventDefault();
    if (getSelection().isCollapsed) toggle('open', key);
  };
  return element('details', {open: state.open.includes(key)}, keyed(key, element('summary', {onclick}, title)), ...content);
}

const times = entry => `${time(entry.wall)} wall, ${entry.cpuIsEstimate ? '≈ ' : ''}${time(entry.cpu)} CPU`;

const part = (heading, items) => items.length ? [element('h4', {}, heading), element('ul', {}, items.map(item => element('li', {}, item)))] : [];

export function callRow(state, call, key = slowKey(call)) {
  const title = [
    !call.open && element('time', {dateTime: call.endedAt}, clock(call.endedAt)),
    element('strong', {}, call.name), ' ', call.request && element('code', {}, `${call.request} `),
    muted('span', times(call) + (call.costliest ? `, ${call.open ? 'now' : 'most of it'} in ${call.costliest}` : '')),
    tagText(call.tags) && element('span', {className: 'badge'}, tagText(call.tags)),
    !call.open && call.exception !== 'none' && element('span', {className: 'badge bad'}, call.exception),
    call.open && element('span', {className: 'badge bad'}, 'still running'),
  ];
  const callee = child => `${child.name} × ${count(child.calls)}: ${times(child)}`;
  return disclosure(state, key, title,
    ...part('Waits', Object.entries(call.wait ?? {}).filter(([, seconds]) => seconds > call.wall / 100).map(([reason, seconds]) => `${REASONS[reason]}: ${time(seconds)}`)),
    ...part('Callees', call.children.map(callee)),
    ...part('Statements', call.statements.map(callee)),
    ...part('Stacks', call.stacks.map(stack => [`After ${time(stack.after)}:`, frameList(stack.frames)])),
    muted('p', `Thread ${call.thread}${call.traceId ? `, trace ${call.traceId}` : ''}`));
}

function remark(slow, shown) {
  if (!slow.enabled) return 'Set cputimed.slow.wall or cputimed.slow.cpu to catch slow calls.';
  return [
    slow.calls.length > 0 && !shown && 'No slow call matches the filter.',
    slow.dropped > 0 && `About ${calls(slow.dropped)} of this period passed the threshold and were dropped; the latest and the worst are kept.`,
    slow.heldBack > 0 && `Held back while one is open: ${calls(slow.heldBack)}.`,
    !slow.calls.length && !slow.dropped && 'No call has passed the threshold in this period.',
  ].filter(Boolean).join(' ');
}

export function drawSlowCalls({state, page: {slow}}) {
  byId('slow-part').hidden = !slow;
  if (!slow) return;
  const rows = slow.calls.filter(matcher(state)).map(call => callRow(state, call));
  redraw(byId('slow'), [...rows, muted('p', remark(slow, rows.length))]);
}
