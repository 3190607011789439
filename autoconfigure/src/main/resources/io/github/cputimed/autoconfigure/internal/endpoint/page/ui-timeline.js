// Cores, latency, open calls and errors over the kept history. Each slice is a button, and a stretch of them sets the page's period.
import {byId, clock, colourOf, count, element, link, redraw, sum, swatch, time} from './ui-dom.js';
import {change} from './ui-state.js';

const TICKS = 5;
const LATEST = {from: '', to: '', span: []};

const cores = slice => (slice.rest ?? 0) + sum(slice.timers, timer => timer.cores);

/** A lane's scale is never less than its floor, so that a calm one looks calm. Its label is a range, lest it be read as a figure. */
const LANES = [
  {value: cores, floor: 0.01, title: 'Cores', format: top => top.toFixed(2)},
  {value: slice => slice.latency, floor: 0.001, colour: '#2f6fd6', title: 'Latency', format: time},
  {value: slice => slice.open, floor: 10, colour: '#d6336c', title: 'Open calls', format: count},
  {value: slice => slice.errors, floor: 5, colour: 'var(--bad)', title: 'Errors', format: count},
];

/** Where a stretch that is being chosen began. */
let anchor;

const between = (one, other) => {
  const times = [one.from, one.to, other.from, other.to].sort((a, b) => Date.parse(a) - Date.parse(b));
  return {from: times[0], to: times[3]};
};

function isIn(slice, {from, to}) {
  const middle = (Date.parse(slice.from) + Date.parse(slice.to)) / 2;
  return Date.parse(from) < middle && middle < Date.parse(to);
}

function piece(colour, share) {
  const block = swatch(colour);
  block.style.height = `${100 * share}%`;
  return block;
}

function lanes(slice, tops) {
  const collecting = Math.min(slice.gc ?? 0, slice.rest ?? 0);
  const stacked = [...slice.timers.map(timer => [colourOf(timer.name), timer.cores]), ['var(--gc)', collecting], ['var(--off)', (slice.rest ?? 0) - collecting]];
  return LANES.map((lane, index) => element('span', {},
    (index ? [[lane.colour, lane.value(slice) ?? 0]] : stacked).map(([colour, amount]) => piece(colour, amount / tops[index]))));
}

const describe = slice => [
  `${clock(slice.from)} to ${clock(slice.to)}: ${cores(slice).toFixed(2)} cores`,
  ...slice.timers.map(timer => `${timer.name} ${timer.cores.toFixed(2)}`),
  slice.gc >= 0.005 && `garbage collection ${slice.gc.toFixed(2)}`,
  `${count(slice.calls)} calls ended`,
  slice.latency !== undefined && `in ${time(slice.latency)} each`,
  `${count(slice.errors)} errors`,
  slice.open !== undefined && `up to ${count(slice.open)} open`,
].filter(Boolean).join(', ');

/** The pointer is captured, so a drag may end anywhere. */
function listen(graph, slices, buttons, covered) {
  const under = ({clientX}) => slices[Math.max(0, buttons.findLastIndex(button => button.getBoundingClientRect().left <= clientX))];
  const mark = stretch => buttons.forEach((button, index) => button.ariaPressed = String(isIn(slices[index], stretch)));
  graph.onpointerdown = event => {
    if (event.button) return;
    graph.setPointerCapture(event.pointerId);
    anchor = under(event);
    mark(anchor);
  };
  graph.onpointermove = event => {
    if (graph.hasPointerCapture(event.pointerId)) mark(between(anchor, under(event)));
  };
  graph.onpointerup = event => {
    if (graph.hasPointerCapture(event.pointerId)) change(between(anchor, under(event)));
  };
  graph.onpointercancel = () => mark(covered);
  graph.onkeydown = event => {
    const index = buttons.indexOf(event.target);
    const next = index + {ArrowLeft: -1, ArrowRight: 1}[event.key];
    if (event.key === 'Escape') change(LATEST);
    if (event.key === 'Enter' || event.key === ' ') {
      anchor = slices[index];
      change(between(anchor, anchor));
    }
    if (!slices[next]) return;
    event.preventDefault();
    buttons[next].focus();
    anchor = event.shiftKey ? anchor ?? slices[index] : undefined;
    if (anchor) change(between(anchor, slices[next]));
  };
}

export function drawTimeline({state, page, isFile}) {
  const {slices, timers} = page.timeline ?? {slices: []};
  const graph = byId('timeline');
  byId('history').hidden = !slices.length;
  if (!slices.length) return;
  const tops = LANES.map(lane => Math.max(lane.floor, ...slices.map(slice => lane.value(slice) ?? 0)));
  const focused = graph.contains(document.activeElement) && Number(document.activeElement.dataset.middle);
  const covered = state.from || state.paused || isFile ? page : {};
  const read = slice => byId('timeline-reading').textContent = describe(slice);
  if (!graph.matches(':hover') && !focused) byId('timeline-reading').textContent = `Point at the timeline to read it.${isFile ? '' : ' Drag, or use Shift and the arrows, to choose a stretch.'}`;
  const buttons = slices.map((slice, index) => {
    const button = element('button', {
      ariaLabel: describe(slice),
      ariaPressed: String(isIn(slice, covered)),
      onmouseenter: () => read(slice),
      onfocus: () => read(slice),
      tabIndex: index === slices.length - 1 ? 0 : -1,
      ariaDisabled: String(isFile),
    }, lanes(slice, tops));
    button.style.flexGrow = slice.period;
    button.dataset.middle = (Date.parse(slice.from) + Date.parse(slice.to)) / 2;
    return button;
  });
  graph.replaceChildren(...buttons);
  if (!isFile) listen(graph, slices, buttons, covered);
  // Slices are merged as they age, so the focus follows the time and not the button.
  if (focused) buttons.at(slices.findIndex(slice => Date.parse(slice.to) > focused)).focus({preventScroll: true});

  const [start, end] = [slices[0].from, slices.at(-1).to].map(Date.parse);
  redraw(byId('axis'), Array.from({length: TICKS}, (_, tick) => element('span', {}, clock(start + (end - start) * tick / (TICKS - 1)))));
  redraw(byId('lanes'), LANES.map((lane, index) => element('div', {}, element('strong', {}, lane.title), element('span', {}, `0–${lane.format(tops[index])}`))));
  redraw(byId('timeline-legend'), [
    ...[...timers.map(timer => [colourOf(timer.name), timer.name]), ['var(--gc)', 'garbage collection'], ['var(--off)', 'the rest']]
      .map(([colour, name]) => element('li', {}, swatch(colour), name)),
  ]);
}

export const backButton = () => link('latest', 'Back to the latest', () => change(LATEST));
