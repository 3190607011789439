// Fetches the endpoint's documents every few seconds, and has the parts of the page draw them.
import {byId, count} from './ui-dom.js';
import {drawFlame} from './ui-flame.js';
import {drawGaps, drawSlowCalls, drawSummary} from './ui-notes.js';
import {drawProcess} from './ui-process.js';
import {load} from './ui-server.js';
import {drawTables} from './ui-table.js';
import {drawWoven} from './ui-weave.js';

const REFRESH_MILLIS = 3000;

let data;

function draw() {
  if (!data) return;
  const {report, tree, slow} = data;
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
  drawFlame(tree.roots, matches);
  drawSlowCalls(slow, matches);
  drawGaps(report);
  drawWoven(report.weave);
}

/** Drawing replaces elements, which would lose a click or a selection in progress. */
const isBusy = () => document.querySelector('main :active') || !getSelection().isCollapsed;

/** Without the period and the clock's window, which never stand still. */
const figures = ({report, tree, slow}) =>
  JSON.stringify([report.timers, report.skipped, report.notes, report.clock.notes, report.weave, tree.roots, slow.calls]);

const period = () => document.querySelector('#period :checked').value;

async function update(anyway) {
  const problem = byId('problem');
  const asked = period();
  const query = asked && `?last=${asked}`;
  try {
    const {report, tree, slow, process} = await load(`/snapshot${query}`);
    if (asked !== period()) return;
    const changed = figures({report, tree, slow}) !== (data && figures(data));
    problem.hidden = true;
    if (anyway || !isBusy()) {
      drawProcess(process, !asked);
      data = {report, tree, slow};
      if (changed) draw();
    }
  } catch (failure) {
    problem.textContent = `Cannot read the endpoint (${failure.message}).${data ? ' The figures below are out of date.' : ''}`;
    problem.hidden = false;
  }
  document.querySelectorAll('nav a').forEach(link => link.search = query);
}

async function refresh() {
  if (!data || (byId('live').checked && !document.hidden)) await update(!data);
  setTimeout(refresh, REFRESH_MILLIS);
}

byId('period').onchange = () => update(true);
byId('filter').oninput = draw;
byId('metric').onchange = draw;
document.onkeydown = event => {
  if (event.key === '/' && event.target !== byId('filter')) {
    event.preventDefault();
    byId('filter').focus();
  }
};
refresh();
