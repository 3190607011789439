// The page's one state, which is its address. A reload, a link and Back therefore all show the same.

const USUAL = {last: '1m', from: '', to: '', filter: '', metric: 'cpu', paused: '', sort: [], zoom: [], open: [], idle: []};
const CHOICES = {last: ['1m', '5m', '15m', 'all'], metric: ['cpu', 'wall', 'allocation', 'change']};

let listener;

export function readState() {
  const address = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries(Object.entries(USUAL).map(([key, usual]) => {
    const given = address.get(key);
    const isValid = given && (CHOICES[key]?.includes(given) ?? true);
    return [key, !isValid ? usual : Array.isArray(usual) ? given.split(',') : given];
  }));
}

/** With replace, it makes no step for Back, as each further letter of a filter should not. */
export function change(changes, replace = false) {
  const unusual = Object.entries({...readState(), ...changes}).filter(([key, value]) => String(value) !== String(USUAL[key]));
  const address = `#${String(new URLSearchParams(unusual)).replaceAll('%3A', ':').replaceAll('%2C', ',')}`;
  if (address === (location.hash || '#')) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', address);
  listener();
}

/** Adds the item to one of the state's lists, or takes it out. */
export function toggle(list, item) {
  const items = readState()[list];
  change({[list]: items.includes(item) ? items.filter(other => other !== item) : [...items, item]}, true);
}

export function onChange(then) {
  listener = then;
  window.onhashchange = then;
}

/** The state's period as the endpoint's parameters. */
export const periodOf = ({last, from, to}) => from ? {from, ...to && {to}} : last === 'all' ? {} : {last};
