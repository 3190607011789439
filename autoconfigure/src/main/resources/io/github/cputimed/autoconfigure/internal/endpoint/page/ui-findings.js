// The diagnosis, each finding with a link to its evidence, and the reports that incidents have saved.
import {byId, dateAndTime, element, link, muted, redraw} from './ui-dom.js';
import {change} from './ui-state.js';

/** For each kind of evidence, its section and the state that shows it. */
const EVIDENCE = {
  now: {section: 'now', label: 'See the calls'},
  slow: {section: 'slow-part', label: 'See the slow calls'},
  inside: {section: 'inside', label: 'See the frames'},
  heap: {section: 'heap', label: 'See what fills it'},
  process: {section: 'process', label: 'See the threads'},
  allocation: {section: 'flame-part', label: 'See the flame graph', state: () => ({metric: 'allocation', zoom: []})},
  change: {section: 'flame-part', label: 'See the flame graph', state: () => ({metric: 'change', zoom: []})},
  statements: {section: 'statements-part', label: 'See the statement', state: ({name}) => ({filter: name})},
};

function item(finding, index) {
  const {section, label, state} = EVIDENCE[finding.evidence];
  return element('li', {}, element('span', {className: 'badge bad'}, finding.kind), finding.text, ' ', link(`finding ${index}`, label, () => {
    if (state) change(state(finding));
    byId(section).scrollIntoView();
  }));
}

export function drawFindings({page}) {
  const {findings, gone} = page;
  byId('findings').classList.toggle('troubled', findings.length > 0);
  byId('verdict').textContent = findings.length ? `What ${gone ? 'is wrong now' : 'looks wrong'}` : `Nothing looks wrong${gone ? ' now' : ''}.`;
  redraw(byId('finding-list'), findings.map(item));
}

export function drawSaved({page}) {
  const {incidents, note} = page.saved;
  redraw(byId('saved-list'), [
    ...incidents.map(({id, kind, at, text, instance, problem}) => element('li', {},
      problem ? dateAndTime(at) : element('a', {href: `incidents/${encodeURIComponent(id)}`}, dateAndTime(at)),
      element('span', {className: 'badge'}, kind), ' ', text, instance && muted('span', ` On ${instance.host}.`))),
    ...note || !incidents.length ? [muted('li', note ?? 'No incident has been saved.')] : [],
  ]);
}
