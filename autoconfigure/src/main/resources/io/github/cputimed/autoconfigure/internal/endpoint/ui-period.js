// The period of the whole page: the last so long, or a stretch of the timeline, which the address holds.
import {byId} from './ui-dom.js';

/** The server's clock less this browser's. */
let skew = 0;

export const setServerTime = now => skew = Date.parse(now) - Date.now();

/** In the server's milliseconds, or undefined. */
export function stretch() {
  const address = new URLSearchParams(location.hash.slice(1));
  const [from, to] = ['from', 'to'].map(key => Date.parse(address.get(key)));
  return from < to ? {from, to} : undefined;
}

export function chooseStretch(chosen) {
  location.hash = chosen ? `from=${new Date(chosen.from).toISOString()}&to=${new Date(chosen.to).toISOString()}` : '';
}

/** Such as '1m'. It is empty for all time, and for a stretch. */
export const latest = () => stretch() ? '' : document.querySelector('#period :checked').value;

export function query() {
  const chosen = stretch();
  if (!chosen) return latest() && `?last=${latest()}`;
  return `?last=${Math.round(chosen.to - chosen.from)}ms&ago=${Math.max(0, Math.round(Date.now() + skew - chosen.to))}ms`;
}

export function onPeriodChange(update) {
  const radios = [...byId('period').querySelectorAll('input')];
  const changed = () => {
    if (stretch()) radios.forEach(radio => radio.checked = false);
    else if (!radios.some(radio => radio.checked)) radios[0].checked = true;
  };
  changed();
  window.onhashchange = () => {
    changed();
    update();
  };
  byId('period').onchange = () => stretch() ? chooseStretch(undefined) : update();
}
