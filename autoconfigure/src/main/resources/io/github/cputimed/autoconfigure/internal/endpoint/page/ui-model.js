// All that the page is drawn from: the state, one reply, and how loading it goes. Only this file loads figures.
import {byId, instanceId} from './ui-dom.js';
import {load, query} from './ui-server.js';
import {periodOf, readState} from './ui-state.js';

const REFRESH_MILLIS = 3000;
const MOST_OPEN_ROWS = 50;

const saved = byId('cputimed-report');
const ofTheFile = saved && JSON.parse(saved.textContent);

/** It has askedAt while a request is under way, and shownAt is when the one was sent whose reply is on the page. */
export const model = {state: readState(), page: ofTheFile, isFile: Boolean(saved), look: ofTheFile?.inside && {result: ofTheFile.inside, zoom: []}};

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
function keepWhatIsOpen(before, page, {open}) {
  for (const group of page.now.groups) {
    const earlier = before.now.groups.find(other => groupKey(other) === groupKey(group))?.oldest;
    if (earlier?.thread === group.oldest.thread && earlier.age <= group.oldest.age) group.oldest.frames ??= earlier.frames;
  }
  if (page.slow && before.slow?.calls.some(call => open.includes(slowKey(call)))) {
    const latest = new Map(page.slow.calls.map(call => [call.number, call]));
    const listed = before.slow.calls.map(call => latest.get(call.number) ?? call);
    page.slow = {...page.slow, calls: listed, heldBack: page.slow.calls.filter(call => !listed.includes(call)).length};
  }
}

const samePeriod = (one, other) => query(periodOf(one)) === query(periodOf(other));

/** A paused page asks only for other rows of the span that it shows. */
async function refresh() {
  clearTimeout(nextRefresh);
  request?.abort();
  const {signal} = request = new AbortController();
  const {state, page: before, loadedFor} = model;
  const isSame = Boolean(before) && samePeriod(loadedFor, state);
  const onlyRows = isSame && Boolean(state.paused);
  const period = onlyRows && before.from && !before.isAll ? {from: before.from, to: before.to} : periodOf(state);
  const askedAt = Date.now();
  update({askedAt});
  try {
    const page = await load(`/page${query({...period, filter: state.filter, sort: state.sort, zoom: state.zoom, open: state.open.slice(-MOST_OPEN_ROWS)})}`, {signal});
    const isOther = Boolean(before) && instanceId(before.instance) !== instanceId(page.instance);
    if (isSame && !isOther) keepWhatIsOpen(before, page, model.state);
    const isHeld = isSame && samePeriod(state, model.state) && (model.state.paused || isSelecting());
    if (!isHeld) {
      update({page, loadedFor: state, shownAt: askedAt, ...isOther && {switched: {from: before.instance, at: Date.now()}}});
    } else if (onlyRows && !isOther && page.tables) {
      update({page: {...before, tables: page.tables, roots: page.roots}});
    }
    update({failure: undefined, askedAt: undefined});
  } catch (failure) {
    if (signal.aborted) return;
    update({failure, askedAt: undefined});
  }
  nextRefresh = setTimeout(refreshIfLive, REFRESH_MILLIS);
}

/** Drawing would drop the selection. */
export const isSelecting = () => !getSelection().isCollapsed && Boolean(getSelection().anchorNode?.parentElement?.closest('main'));

function refreshIfLive() {
  if (!model.page || !(model.state.paused || document.hidden || isSelecting())) refresh();
  else nextRefresh = setTimeout(refreshIfLive, REFRESH_MILLIS / 10);
}

/** Whether the figures on the page are of another period than the one that is chosen. */
export const isOfAnotherPeriod = () => Boolean(model.loadedFor) && !samePeriod(model.loadedFor, model.state);

export function stateChanged() {
  const before = model.state;
  update({state: readState()});
  const asked = state => JSON.stringify([periodOf(state), state.filter, (model.page?.cut || model.page?.dearest?.cut) && [state.sort, state.zoom, state.open]]);
  if (!model.isFile && (asked(before) !== asked(model.state) || (before.paused && !model.state.paused))) refresh();
}

export function start(drawer) {
  draw = drawer;
  if (model.isFile) draw();
  else refresh();
}
