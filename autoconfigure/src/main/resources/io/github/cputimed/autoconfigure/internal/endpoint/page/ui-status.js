// The line that stays in sight: whose figures these are, how old, and why they are not fresh.
import {byId, dateAndTime, instanceName, link, redraw} from './ui-dom.js';
import {titleOf} from './ui-export.js';
import {isOfAnotherPeriod, isSelecting} from './ui-model.js';

const SLOW_MILLIS = 1500;
const SWITCH_IS_NEWS_MILLIS = 60000;

function age(millis) {
  const seconds = Math.round(millis / 1000);
  return seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

function whyNotFresh({state, page, failure, askedAt}) {
  const waited = Date.now() - askedAt;
  if (failure?.needsSignIn) return 'The server no longer knows you: sign in again.';
  if (failure?.isOwn) return `The server refuses: ${failure.message}`;
  if (failure) return `The server is unreachable (${failure.message}).`;
  if (!page) return `Waiting for the first figures${waited > SLOW_MILLIS ? `, for ${age(waited)} now` : ''}…`;
  if (isOfAnotherPeriod()) return 'Waiting for the chosen period; these figures are of the one before.';
  if (state.paused) return 'Paused.';
  if (isSelecting()) return 'Paused while text is selected.';
  return waited > SLOW_MILLIS ? 'Waiting for the server.' : '';
}

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function drawStatus(model) {
  const {page, isFile, switched, failure} = model;
  if (page) {
    setText(byId('instance'), `${instanceName(page.instance)}, started ${dateAndTime(page.instance.startedAt)}.`);
    setText(byId('age'), isFile ? `A report from ${dateAndTime(page.at)}; the server's time zone is ${page.timeZone}.`
      : `The figures are ${age(Date.now() - model.shownAt)} old.`);
  }
  const words = isFile && page ? page.cut ? 'It was cut: the cheapest timers, or all, were left out for lack of room.' : ''
    : [whyNotFresh(model), model.notSaved && `Nothing was saved, as ${model.notSaved}.`,
      Date.now() - switched?.at < SWITCH_IS_NEWS_MILLIS && `The instance has changed; before, it was ${instanceName(switched.from)}.`]
      .filter(Boolean).join(' ');
  byId('status').classList.toggle('stale', Boolean(words));
  if (byId('reason').dataset.words !== words) {
    byId('reason').dataset.words = words;
    redraw(byId('reason'), [words, ...failure?.needsSignIn ? [' ', link('sign in', 'Sign in', () => location.reload())] : []]);
  }
}

export function drawControls({state, page, isFile}) {
  if (byId('filter').value !== state.filter) byId('filter').value = state.filter;
  if (page) document.title = isFile ? titleOf(page) : `${page.instance.application}: CpuTimed`;
  if (isFile) return;
  byId('live').checked = !state.paused;
  byId('period').querySelectorAll('input').forEach(radio => radio.checked = !state.from && radio.value === state.last);
}
