// The headline figures, and what is missing.
import {byId, bytes, count, element, muted, percent, redraw, time} from './ui-dom.js';
import {allRows} from './ui-timers.js';

export function drawSummary({page: {summary}}) {
  const tile = (title, value, note) => element('div', {}, element('dt', {}, title), element('dd', {title: value}, value), muted('dd', note));
  const leader = (title, top, describe) => top ? [tile(title, top.name, describe(top.amount))] : [];
  redraw(byId('summary'), [
    tile('Timed calls', `${summary.partial ? '≥ ' : ''}${count(summary.calls)}`, `${count(summary.errors)} failed`),
    ...leader('Most self CPU', summary.mostCpu, cpu => `${percent(cpu / summary.selfCpu)} of ${time(summary.selfCpu)} timed`),
    ...leader('Most waiting, with callees', summary.mostWaiting, seconds => `${time(seconds)} off CPU`),
    ...leader('Most allocation, with callees', summary.mostAllocation, bytes),
  ]);
}

export function drawGaps({page}) {
  const reasons = new Map();
  const add = (reason, subject) => reasons.has(reason) ? reasons.get(reason).push(subject) : reasons.set(reason, [subject]);
  page.notes.forEach(note => add(note.text, note.subject));
  page.skipped.forEach(entry => add(entry.reason, entry.method ? `${entry.class}.${entry.method}` : entry.class));
  if (page.moreSkipped) add("The endpoint's JSON lists them all.", `${count(page.moreSkipped)} more that are skipped`);
  allRows(page).forEach(timer => timer.notes.forEach(note => add(note, timer.name)));
  page.clockNotes.forEach(note => add(note, 'The clock'));
  page.limits.filter(limit => limit.folded > 0).forEach(limit => add(
    `The limit of ${count(limit.max)} has folded something into 'other' ${count(limit.folded)} times.`,
    `cputimed.limits.${limit.name}`));
  const items = [...reasons].map(([reason, subjects]) => element('li', {}, element('strong', {}, subjects.join(', ')), muted('div', reason)));
  redraw(byId('gaps'), items.length ? items : [muted('li', 'Nothing. Every chosen method is timed in full.')]);
}
