// The page's one state, which is its address. A reload, a link and Back therefore all show the same.

const USUAL = {last: '1m', from: '', to: '', filter: '', metric: '', paused: '', span: [], report: '', sort: [], zoom: [], open: [], idle: []};
const CHOICES = {last: ['1m', '5m', '15m', 'all'], metric: ['cpu', 'wall', 'allocation', 'change']};

// A query survives a login form, which drops the fragment. A file can change only its fragment.
const MARK = location.protocol.startsWith('http') ? '?' : '#';

const inTheAddress = () => (location.hash || location.search).slice(1);

let listener;

export function readState() {
  const address = new URLSearchParams(inTheAddress());
  return Object.fromEntries(Object.entries(USUAL).map(([key, usual]) => {
    const given = address.get(key);
    const isValid = given && (CHOICES[key]?.includes(given) ?? true);
    return [key, !isValid ? usual : Array.isArray(usual) ? given.split(',') : given];
  }));
}

/** With replace, it makes no step for Back, as each further letter of a filter should not. */
export function change(changes, replace = false) {
  const unusual = Object.entries({...readState(), ...changes}).filter(([key, value]) => String(value) !== String(USUAL[key]));
  const address = String(new URLSearchParams(unusual)).replaceAll('%3A', ':').replaceAll('%2C', ',');
  if (address === inTheAddress()) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', MARK + address);
  listener();
}

/** Adds the item to one of the state's lists, or takes it out. */
export function toggle(list, item) {
  const items = readState()[list];
  change({[list]: items.includes(item) ? items.filter(other => other !== item) : [...items, item]}, true);
}

export function onChange(then) {
  listener = then;
  window.onpopstate = then;
}

/** The part of the state that a saved report keeps. */
export const viewOf = ({filter, metric, sort, zoom, open, idle}) => ({filter, metric, sort, zoom, open, idle});

/** Opens a report as it was saved, unless the address asks for another view. */
export function restore(view) {
  if (view && JSON.stringify(viewOf(readState())) === JSON.stringify(viewOf(USUAL))) change(viewOf({...USUAL, ...view}), true);
}

/** The state's period as the endpoint's parameters. A paused page has the span that it was paused at. */
export function periodOf({last, from, to, paused, span}) {
  if (from) return {from, ...to && {to}};
  if (paused && span.length) return {from: span[0], to: span[1]};
  return last === 'all' ? {} : {last};
}
