// The diagnosis, each finding with a link to its evidence, and the reports that incidents have saved.
import {byId, clock, dateAndTime, element, link, muted, redraw} from './ui-dom.js';
import {change} from './ui-state.js';

const HOUR_MILLIS = 3600000;

/** For each kind of evidence, its section and the state that shows it. */
const EVIDENCE = {
  now: {section: 'now', label: 'See the calls'},
  slow: {section: 'slow-part', label: 'See its slow calls', state: ({name}) => ({filter: name ?? ''})},
  inside: {section: 'inside', label: 'See the frames'},
  heap: {section: 'heap', label: 'See what fills it'},
  release: {section: 'release', label: 'See the release'},
  process: {section: 'process', label: 'See the threads'},
  allocation: {section: 'flame-part', label: 'See the flame graph', state: () => ({metric: 'allocation', zoom: []})},
  change: {section: 'flame-part', label: 'See the flame graph', state: () => ({metric: 'change', zoom: []})},
  statements: {section: 'statements-part', label: 'See the statement', state: ({name}) => ({filter: name})},
};

function item(finding) {
  const {kind, text, name, beganAt, lastSeenAt} = finding;
  const {section, label, state} = EVIDENCE[finding.evidence];
  return element('li', {},
    element('span', {className: lastSeenAt ? 'badge' : 'badge bad'}, kind),
    lastSeenAt && `From ${clock(beganAt)} until ${clock(lastSeenAt)}: `, text, ' ',
    link(`finding ${kind} ${name} ${Boolean(lastSeenAt)}`, label, () => {
      if (state) change(state(finding));
      byId(section).scrollIntoView();
    }));
}

const opener = ({id}, label) => element('a', {href: `ui?report=${encodeURIComponent(id)}`}, label);

export const downloader = id => element('a', {href: `incidents/${encodeURIComponent(id)}`, download: `${id}.html`}, 'Download');

/** A restart is often the end of an incident. */
function leftBehind({saved, instance, at}) {
  const started = Date.parse(instance.startedAt);
  const last = saved?.incidents.find(report => !report.problem && Date.parse(report.at) < started);
  return !last || Date.parse(at) - Date.parse(last.at) > HOUR_MILLIS ? []
    : [`Before this process started, one on ${last.instance.host} saved a report of a ${last.kind} incident. `, opener(last, `Open it (${clock(last.at)})`)];
}

export function drawFindings({page}) {
  const live = page.findings.filter(finding => !finding.lastSeenAt);
  const ended = page.findings.filter(finding => finding.lastSeenAt);
  const isOfNow = page.gone || (ended.length > 0 && !page.process?.ago);
  byId('findings').classList.toggle('troubled', live.length > 0);
  byId('verdict').textContent = live.length ? `What ${page.gone ? 'is wrong now' : 'looks wrong'}` : `Nothing looks wrong${isOfNow ? ' now' : ''}.`;
  byId('verdict').hidden = !live.length && ended.length > 0 && !isOfNow;
  redraw(byId('finding-list'), live.map(item));
  byId('ended').hidden = !ended.length;
  redraw(byId('ended-list'), ended.map(item));
  redraw(byId('left-behind'), leftBehind(page));
}

export function drawSaved({page}) {
  const {incidents, note} = page.saved;
  redraw(byId('saved-list'), [
    ...incidents.map(report => element('li', {},
      report.problem ? dateAndTime(report.at) : opener(report, dateAndTime(report.at)),
      element('span', {className: 'badge'}, report.kind), ' ', report.text, report.instance && muted('span', ` On ${report.instance.host}. `),
      !report.problem && downloader(report.id))),
    ...note || !incidents.length ? [muted('li', note ?? 'No incident has been saved.')] : [],
  ]);
}
