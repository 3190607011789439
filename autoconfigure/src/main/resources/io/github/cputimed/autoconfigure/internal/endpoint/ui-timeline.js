// The cores in use over the kept history. Each slice is a button, and a stretch of them sets the page's period.
import {byId, element, identity, keyed, redraw} from './ui-dom.js';
import {chooseStretch, stretch} from './ui-period.js';

const HUES = [18, 205, 140, 275, 45, 330];

/** Where a stretch that is being chosen began. */
let anchor;

const span = slice => ({from: Date.parse(slice.endedAt) - slice.period * 1000, to: Date.parse(slice.endedAt)});
const clock = millis => new Date(millis).toLocaleTimeString();
const height = slice => (slice.rest ?? 0) + slice.timers.reduce((cores, timer) => cores + timer.cores, 0);

function choose(slice) {
  const [one, other] = [anchor ?? span(slice), span(slice)];
  chooseStretch({from: Math.min(one.from, other.from), to: Math.max(one.to, other.to)});
}

function part(colour, share) {
  const piece = element('i');
  Object.assign(piece.style, {background: colour, height: `${100 * share}%`});
  return piece;
}

export function drawTimeline({slices, timers}) {
  const graph = byId('timeline');
  byId('history').hidden = !slices.length;
  const colours = new Map(timers.map((timer, index) => [identity(timer), `hsl(${HUES[index]} 65% 58%)`]));
  const highest = Math.max(0.01, ...slices.map(height));
  const chosen = stretch();
  const focused = graph.contains(document.activeElement) ? Number(document.activeElement.dataset.middle) : undefined;
  const buttons = slices.map((slice, index) => {
    const {from, to} = span(slice);
    const middle = (from + to) / 2;
    const title = `${clock(from)} to ${clock(to)}: ${height(slice).toFixed(2)} cores`
      + slice.timers.map(timer => `, ${timer.name} ${timer.cores.toFixed(2)}`).join('');
    const button = element('button', {
      title,
      ariaLabel: title,
      ariaPressed: String(Boolean(chosen) && chosen.from < middle && middle < chosen.to),
      tabIndex: index === slices.length - 1 ? 0 : -1,
      onpointerdown(event) {
        event.target.releasePointerCapture(event.pointerId);
        anchor = span(slice);
      },
      onpointerup: () => choose(slice),
      onkeydown(event) {
        const step = {ArrowLeft: -1, ArrowRight: 1}[event.key];
        if (event.key === 'Escape') chooseStretch(undefined);
        if (event.key === 'Enter' || event.key === ' ') {
          anchor = span(slice);
          choose(slice);
        }
        if (!step || !slices[index + step]) return;
        event.preventDefault();
        buttons[index + step].focus();
        anchor = event.shiftKey ? anchor ?? span(slice) : undefined;
        if (event.shiftKey) choose(slices[index + step]);
      },
    }, slice.timers.map(timer => part(colours.get(identity(timer)), timer.cores / highest)), part('var(--off)', (slice.rest ?? 0) / highest));
    button.style.flexGrow = slice.period;
    Object.assign(button.dataset, {middle, to});
    return button;
  });
  graph.replaceChildren(...buttons);
  // Slices are merged as they age, so the focus follows the time and not the button.
  if (focused) (buttons.find(button => Number(button.dataset.to) > focused) ?? buttons.at(-1))?.focus({preventScroll: true});

  const entry = (background, text) => {
    const swatch = element('i');
    swatch.style.background = background;
    return element('li', {}, swatch, text);
  };
  redraw(byId('timeline-legend'), [
    element('li', {}, slices.length ? `Since ${clock(span(slices[0]).from)}, up to ${highest.toFixed(2)} cores:` : ''),
    ...timers.map(timer => entry(colours.get(identity(timer)), timer.name)),
    entry('var(--off)', 'the rest'),
    element('li', {}, chosen
      ? keyed('latest', element('button', {className: 'link', onclick: () => chooseStretch(undefined)}, 'Back to the latest'))
      : 'Drag, or use Shift and the arrows, to choose a stretch.'),
  ]);
}
