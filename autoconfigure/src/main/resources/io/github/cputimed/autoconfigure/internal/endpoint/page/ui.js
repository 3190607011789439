// Connects the controls to the state, and draws each part of the page from the model.
import {byId, count, element, instanceId, redraw} from './ui-dom.js';
import {prepare} from './ui-export.js';
import {downloader, drawFindings, drawSaved} from './ui-findings.js';
import {drawFlame} from './ui-flame.js';
import {drawHeap} from './ui-heap.js';
import {drawLook} from './ui-inside.js';
import {model, start, stateChanged, update} from './ui-model.js';
import {drawGaps, drawSummary} from './ui-notes.js';
import {drawNow} from './ui-now.js';
import {drawProcess} from './ui-process.js';
import {drawRelease} from './ui-release.js';
import {drawSlowCalls} from './ui-slow.js';
import {change, onChange} from './ui-state.js';
import {drawControls, drawStatus} from './ui-status.js';
import {drawTables} from './ui-table.js';
import {backButton, drawTimeline} from './ui-timeline.js';
import {drawWoven} from './ui-weave.js';

const TICK_MILLIS = 500;

/** What each part was last drawn from. Drawing replaces elements, so a part is left alone while that is the same. */
const drawnFrom = new Map();

/** A click would be lost if its button were replaced under it. */
let isPressed = false;

function part(drawer, ...inputs) {
  const signature = JSON.stringify(inputs);
  if (drawnFrom.get(drawer) !== signature) drawer(model);
  drawnFrom.set(drawer, signature);
}

function drawPeriod({state, page, isFile}) {
  byId('of-the-period').hidden = !page.process;
  if (page.process) drawProcess(model);
  else redraw(byId('answer'), [page.gone]);
  byId('other-span').hidden = !page.process;
  if ((state.from || page.gone) && !isFile) byId('answer').append(' ', backButton());
}

function drawResults({state, page}) {
  const {summary, roots, tables} = page;
  const hasFigures = Boolean(tables) && (roots.length > 0 || tables.routes.rows.some(route => route.running));
  byId('empty').hidden = hasFigures || !summary;
  byId('results').hidden = !hasFigures;
  if (!summary) return;
  byId('empty-advice').textContent = !summary.timers ? 'Set cputimed.auto=all, or put @CpuTimed on a bean, and use the application.'
    : summary.anyEnabled ? `Timers waiting for a call: ${count(summary.timers)}.` : 'All timers are switched off.';
  part(drawSummary, summary);
  part(drawTables, tables, roots, page.dearest, page.filter, summary.partial, state.filter, state.sort, state.open, state.idle, state.paused);
  part(drawFlame, roots, tables, Boolean(page.comparedWith), state.filter, state.metric, state.zoom);
}

function draw() {
  const {state, page, look, written, isFile} = model;
  drawStatus(model);
  if (isPressed) return;
  drawControls(model);
  document.querySelector('main').hidden = !page;
  if (!page) return;
  part(drawFindings, page.findings, page.gone, page.process?.ago > 0, page.saved, page.at);
  part(drawHeap, page.heap);
  part(drawNow, page.now, state.open, state.paused);
  part(drawLook, look, instanceId(page.instance));
  part(drawWoven, page.weave, written);
  part(drawPeriod, page.process, page.gone, state.from, state.paused, state.span);
  part(drawTimeline, page.timeline, page.from, page.to, state.from, state.paused);
  drawResults(model);
  part(drawRelease, page.release, state.filter, model.releaseZoom);
  part(drawSlowCalls, page.slow, state.filter, state.open);
  part(drawGaps, page.notes, page.skipped, page.limits, page.clockNotes, page.tables);
  if (!isFile) part(drawSaved, page.saved);
}

byId('filter').oninput = ({target}) => change({filter: target.value}, Boolean(model.state.filter));
byId('metric').onchange = ({target}) => change({metric: target.value});
byId('period').onchange = ({target}) => change({last: target.value, from: '', to: '', span: []});
byId('live').onchange = ({target}) => change({paused: target.checked ? '' : 'true', span: []}, true);
document.querySelector('nav').onclick = event => {
  try {
    if (event.target.dataset.format) prepare(event.target, model);
    update({notSaved: undefined});
  } catch (obstacle) {
    event.preventDefault();
    update({notSaved: obstacle.message});
  }
};
document.onkeydown = event => {
  if (event.key === '/' && event.target !== byId('filter')) {
    event.preventDefault();
    byId('filter').focus();
  }
};
// A browser scrolls to a control only if none of it is in sight.
document.onkeyup = ({key, target}) => {
  if (key === 'Tab') target.scrollIntoView({block: 'nearest', inline: 'nearest'});
};
addEventListener('pointerdown', ({button}) => isPressed = !button, true);
for (const type of ['pointerup', 'pointercancel']) {
  addEventListener(type, () => {
    isPressed = false;
    setTimeout(draw);
  }, true);
}

if (model.isFile) document.querySelectorAll('.needs-server').forEach(control => control.remove());
else setInterval(() => drawStatus(model), TICK_MILLIS);
if (model.state.report) document.querySelector('header').append(element('nav', {}, downloader(model.state.report), element('a', {href: 'ui'}, 'Live page')));
onChange(stateChanged);
start(draw);
