// The headline figures, the slow calls, and what is missing.
import {REASONS, byId, bytes, count, element, frameList, keyed, percent, redraw, sum, tagText, time} from './ui-dom.js';

const muted = (tag, text) => element(tag, {className: 'muted'}, text);

export function drawSummary(timers) {
  const selfCpu = sum(timers, timer => timer.selfCpu);
  const waiting = timer => timer.wall?.total * (1 - timer.cpuShare);
  const allocated = timer => timer.allocation?.totalBytes;
  const tile = (title, value, note) => element('div', {}, element('dt', {}, title), element('dd', {title: value}, value), muted('dd', note));
  const leader = (title, figure, describe) => {
    const [top] = timers.filter(timer => figure(timer) > 0).sort((a, b) => figure(b) - figure(a));
    return top ? [tile(title, top.name, describe(figure(top)))] : [];
  };
  redraw(byId('summary'), [
    tile('Timed calls', count(sum(timers, timer => timer.calls)), `${count(sum(timers, timer => timer.errors))} failed`),
    ...leader('Most self CPU', timer => timer.selfCpu, cpu => `${percent(cpu / selfCpu)} of ${time(selfCpu)} timed`),
    ...leader('Most waiting, with callees', waiting, seconds => `${time(seconds)} off CPU`),
    ...leader('Most allocation, with callees', allocated, bytes),
  ]);
}

export function drawSlowCalls(slow, matches) {
  const container = byId('slow');
  const open = new Set([...container.querySelectorAll('[open] > summary')].map(summary => summary.dataset.key));
  const calls = slow.calls.filter(call => [call.name, call.class, tagText(call.tags)].some(matches)).map(call => {
    const key = (call.endedAt ?? '') + call.thread + call.name;
    const times = entry => `${time(entry.wall)} wall, ${time(entry.cpu)} CPU`;
    return element('details', {open: open.has(key)},
      keyed(key, element('summary', {},
        element('strong', {}, call.name), ' ', muted('span', times(call) + (call.costliest ? `, ${call.open ? 'now' : 'most of it'} in ${call.costliest}` : '')),
        tagText(call.tags) && element('span', {className: 'badge'}, tagText(call.tags)),
        !call.open && call.exception !== 'none' && element('span', {className: 'badge bad'}, call.exception),
        call.open ? element('span', {className: 'badge bad'}, 'still running')
          : element('time', {dateTime: call.endedAt}, new Date(call.endedAt).toLocaleTimeString()))),
      element('ul', {},
        Object.entries(call.wait ?? {}).filter(([, seconds]) => seconds > call.wall / 100)
          .map(([reason, seconds]) => element('li', {}, `${REASONS[reason]}: ${time(seconds)}`)),
        [...call.children, ...call.statements.filter(statement => !call.children.some(child => child.name === statement.name))]
          .map(child => element('li', {}, `${child.name} × ${count(child.calls)}: ${times(child)}`)),
        call.stacks.map(stack => element('li', {}, `After ${time(stack.after)}:`, frameList(stack.frames))),
        element('li', {}, `Thread ${call.thread}${call.traceId ? `, trace ${call.traceId}` : ''}`)));
  });
  const nothing = !slow.enabled ? 'Set cputimed.slow.wall or cputimed.slow.cpu to catch slow calls.'
    : slow.calls.length ? 'No slow call matches the filter.' : 'No call has passed the threshold.';
  redraw(container, calls.length ? calls : [muted('p', nothing)]);
}

export function drawGaps({timers, skipped, notes, limits, clock}) {
  const reasons = new Map();
  const add = (reason, subject) => reasons.has(reason) ? reasons.get(reason).push(subject) : reasons.set(reason, [subject]);
  notes.forEach(note => add(note.text, note.subject));
  skipped.forEach(entry => add(entry.reason, entry.method ? `${entry.class}.${entry.method}` : entry.class));
  timers.forEach(timer => timer.notes.forEach(note => add(note, timer.name)));
  clock.notes.forEach(note => add(note, 'The clock'));
  limits.filter(limit => limit.folded > 0).forEach(limit => add(
    `The limit of ${count(limit.max)} has folded something into 'other' ${count(limit.folded)} times.`,
    `cputimed.limits.${limit.name}`));
  const items = [...reasons].map(([reason, subjects]) => element('li', {}, element('strong', {}, subjects.join(', ')), muted('div', reason)));
  redraw(byId('gaps'), items.length ? items : [muted('li', 'Nothing. Every chosen method is timed in full.')]);
}
