// Fetches the endpoint's documents every few seconds, and has the parts of the page draw them.
import {byId, count} from './ui-dom.js';
import {drawFindings, loadChanges, withRises} from './ui-findings.js';
import {drawFlame} from './ui-flame.js';
import {drawGaps, drawSlowCalls, drawSummary} from './ui-notes.js';
import {drawNow} from './ui-now.js';
import {latest, onPeriodChange, query, setServerTime, stretch} from './ui-period.js';
import {drawProcess} from './ui-process.js';
import {load} from './ui-server.js';
import {drawTables} from './ui-table.js';
import {drawTimeline} from './ui-timeline.js';
import {drawWoven} from './ui-weave.js';

const REFRESH_MILLIS = 3000;

let data;

function draw() {
  if (!data) return;
  const {report, tree, slow, changes} = data;
  const wanted = byId('filter').value.trim().toLowerCase();
  const matches = text => text.toLowerCase().includes(wanted);
  const isEmpty = !tree.roots.length;
  byId('empty').hidden = !isEmpty;
  byId('results').hidden = isEmpty;
  byId('empty-advice').textContent = !report.timers.length
    ? 'Set cputimed.auto=all, or put @CpuTimed on a bean, and use the application.'
    : report.timers.some(timer => timer.enabled)
      ? `Timers waiting for a call: ${count(report.timers.length)}.`
      : 'All timers are switched off.';
  drawSummary(report.timers);
  drawTables(report.timers, tree.roots, matches);
  drawFlame(withRises(tree.roots, changes), matches);
  drawFindings(report.repeats, changes);
  drawSlowCalls(slow, matches);
  drawGaps(report);
  drawWoven(report.weave);
}

/** Drawing replaces elements, which would lose a click or a selection in progress. */
const isBusy = () => document.querySelector('main :active') || !getSelection().isCollapsed;

/** Without the period and the clock's window, which never stand still. */
const figures = ({report, tree, slow, changes}) =>
  JSON.stringify([changes?.timers.map(timer => timer.text), report.timers, report.skipped, report.notes, report.clock.notes, report.weave, tree.roots, slow.calls]);

const period = () => latest() + location.hash;

async function update(anyway) {
  const problem = byId('problem');
  const asked = period();
  try {
    const timeline = await load('/timeline');
    setServerTime(timeline.now);
    if (anyway || !isBusy()) drawTimeline(timeline);
    const [{report, tree, slow, process}, changes] = await Promise.all([load(`/snapshot${query()}`), loadChanges(latest(), timeline)]);
    if (asked !== period()) return;
    const changed = figures({report, tree, slow, changes}) !== (data && figures(data));
    problem.hidden = true;
    if (anyway || !isBusy()) {
      drawProcess(process, !latest(), stretch());
      data = {report, tree, slow, changes};
      if (changed) draw();
    }
    const now = await load('/now');
    if (anyway || !isBusy()) drawNow(now);
  } catch (failure) {
    problem.textContent = `Cannot read the endpoint (${failure.message}).${data ? ' The figures below are out of date.' : ''}`;
    problem.hidden = false;
  }
  document.querySelectorAll('nav a').forEach(link => link.search = query());
}

async function refresh() {
  if (!data || (byId('live').checked && !document.hidden)) await update(!data);
  setTimeout(refresh, REFRESH_MILLIS);
}

onPeriodChange(() => update(true));
byId('filter').oninput = draw;
byId('metric').onchange = draw;
document.onkeydown = event => {
  if (event.key === '/' && event.target !== byId('filter')) {
    event.preventDefault();
    byId('filter').focus();
  }
};
refresh();
