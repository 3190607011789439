// All that the page is drawn from: the state, one reply, and how loading it goes. Only this file loads figures.
// Filters, exports and saved reports are made from that one reply, so a paused page never changes.
import {byId, instanceId} from './ui-dom.js';
import {failure, load, loadText, query} from './ui-server.js';
import {change, periodOf, readState, restore} from './ui-state.js';
import {matcher} from './ui-timers.js';

const REFRESH_MILLIS = 3000;
const MOST_OPEN_ROWS = 50;

export const REPORT_DATA = /(\x3cscript type="application\/json" id="cputimed-report">)([^<]*)/;

const embedded = byId('cputimed-report');

/** It has askedAt while a request is under way, and shownAt is when the one was sent whose reply is on the page. */
export const model = {state: readState(), isFile: Boolean(embedded || readState().report)};

let draw;
let request;
let nextRefresh;

export function update(changes) {
  Object.assign(model, changes);
  draw();
}

export const slowKey = call => `slow${call.number}`;
export const groupKey = ({where, oldest}) => `now${[...where + (oldest.lock?.name ?? '')].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) % 1e9, 7)}`;

/** What is being read stays: an opened slow call keeps its place, and a running call its frames. */
function keepWhatIsOpen(before, page, state) {
  for (const group of page.now.groups) {
    const earlier = before.now.groups.find(other => groupKey(other) === groupKey(group))?.oldest;
    if (earlier?.thread === group.oldest.thread && earlier.age <= group.oldest.age) group.oldest.frames ??= earlier.frames;
  }
  if (page.slow && before.slow?.calls.filter(matcher(state)).some(call => state.open.includes(slowKey(call)))) {
    const latest = new Map(page.slow.calls.map(call => [call.number, call]));
    const listed = before.slow.calls.map(call => latest.get(call.number) ?? call);
    page.slow = {...page.slow, calls: listed, heldBack: page.slow.calls.filter(call => !listed.includes(call)).length};
  }
}

const samePeriod = (one, other) => query(periodOf(one)) === query(periodOf(other));

/** Whether the figures on the page are of another period than the one that is chosen. */
export const isOfAnotherPeriod = ({state, page, loadedFor} = model) =>
  Boolean(page) && !samePeriod(loadedFor, state) && query(periodOf(state)) !== query({from: page.from, to: page.to});

/** Drawing would drop the selection. */
export const isSelecting = () => !getSelection().isCollapsed && Boolean(getSelection().anchorNode?.parentElement?.closest('main'));

function show(page, state, askedAt) {
  const before = model.page;
  const isOther = Boolean(before) && instanceId(before.instance) !== instanceId(page.instance);
  const isSame = Boolean(before) && !isOfAnotherPeriod();
  if (isSame && (model.state.paused || isSelecting())) {
    if (!isOther) update({page: {...before, weave: page.weave, saved: page.saved}});
    return;
  }
  if (isSame && !isOther) keepWhatIsOpen(before, page, model.state);
  update({page, loadedFor: state, shownAt: askedAt, ...isOther && {switched: {from: before.instance, at: Date.now()}}});
}

/** A paused page keeps its figures. Asking for its span has the history keep that span's edges, for whoever is given the address. */
export async function refresh() {
  clearTimeout(nextRefresh);
  request?.abort();
  const {signal} = request = new AbortController();
  const {state} = model;
  const askedAt = Date.now();
  update({askedAt});
  try {
    const page = await load(`/page${query({...periodOf(state), filter: state.filter, rows: [state.sort, state.open.slice(-MOST_OPEN_ROWS), state.zoom].join(' ')})}`, {signal});
    if (!page?.instance?.startedAt || !page.now) throw failure('something other than CpuTimed has answered');
    show(page, state, askedAt);
    update({failure: undefined, askedAt: undefined});
    if (!model.blankReport) loadText('/blank-report').then(text => model.blankReport = REPORT_DATA.test(text) && text, () => {});
  } catch (cause) {
    if (signal.aborted) return;
    update({failure: cause, askedAt: undefined});
  }
  nextRefresh = setTimeout(refreshIfLive, REFRESH_MILLIS);
  putThePauseIntoTheAddress();
}

function refreshIfLive() {
  if (!model.page || model.failure || !(model.state.paused || document.hidden || isSelecting())) refresh();
  else nextRefresh = setTimeout(refreshIfLive, REFRESH_MILLIS / 10);
}

function putThePauseIntoTheAddress() {
  const {state, page} = model;
  if (state.paused && !state.from && !state.span.length && page?.from && !isOfAnotherPeriod()) change({span: [page.from, page.to]}, true);
}

export function stateChanged() {
  const before = model.state;
  update({state: readState()});
  const {state, page} = model;
  if (state.report !== before.report) location.reload();
  if (model.isFile) return;
  const rows = ({filter, sort, zoom, open}) => JSON.stringify([filter, (page?.cut || page?.dearest?.cut) && [sort, zoom, open]]);
  if (!samePeriod(before, state) || (!state.paused && (before.paused || rows(before) !== rows(state)))) refresh();
  putThePauseIntoTheAddress();
}

function showReport(json) {
  const page = JSON.parse(json);
  restore(page.view);
  update({page, state: readState(), loadedFor: readState(), look: page.inside && {result: page.inside, title: page.inside.title, zoom: []}});
}

/** A report from the list is drawn by this page, as the application's own policy may forbid the script inside the file. */
export function start(drawer) {
  draw = drawer;
  if (embedded) showReport(embedded.textContent);
  else if (!model.isFile) refresh();
  else loadText(`/incidents/${encodeURIComponent(model.state.report)}`).then(html => {
    if (!REPORT_DATA.test(html)) throw failure('something other than CpuTimed has answered');
    showReport(html.match(REPORT_DATA)[2]);
  }).catch(cause => update({failure: cause}));
}
