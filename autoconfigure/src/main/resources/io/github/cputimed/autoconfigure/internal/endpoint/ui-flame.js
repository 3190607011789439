// The flame graph, callers above callees. Each frame is a button, so it works by keyboard and screen reader.
import {byId, bytes, count, element, identity, keyed, percent, redraw, sum, time} from './ui-dom.js';

const HINT = 'Click a frame to zoom in, and one above it to zoom out. By keyboard: arrows, Enter and Escape.';
const NARROWEST = 0.002;

const METRICS = {
  cpu: {label: 'CPU time', self: node => node.cpu?.self, format: time, hue: 12},
  wall: {label: 'wall time', self: node => node.wall?.self, format: time, hue: 192},
  change: {label: 'CPU time', self: node => node.cpu?.self, format: time, hue: 12, showsRise: true},
  allocation: {label: 'allocation', self: node => node.allocation?.selfBytes, format: bytes, hue: 90},
};

/** A frame is as wide as its self figure and its callees together, so callees that ran in parallel still fit. */
function weigh(node, metric, path) {
  const children = node.children.map(child => weigh(child, metric, [...path, identity(child)]))
    .filter(child => child.total > 0).sort((a, b) => b.total - a.total);
  return {node, path, children, total: (metric.self(node) ?? 0) + sum(children, child => child.total)};
}

const shade = name => [...name].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) % 997, 7) % 34;

/** An arrow and a figure say what the colour does. */
const rise = node => Math.abs(node.rise) >= 0.005 ? `${node.rise > 0 ? '▲ +' : '▼ −'}${Math.abs(node.rise).toFixed(2)} cores ` : '';

function neighbour(frame, key) {
  const stack = frame.parentElement;
  return {
    ArrowLeft: stack.previousElementSibling,
    ArrowRight: stack.nextElementSibling,
    ArrowUp: stack.parentElement.closest('.stack'),
    ArrowDown: stack.querySelector('.stack'),
  }[key]?.querySelector('.frame');
}

const TIMED = {id: 'flame', zoom: [], focused: ''};

export function drawFlame(roots, matches) {
  drawGraph(TIMED, {name: 'All timed calls', children: roots}, METRICS[document.querySelector('#metric :checked').value], matches);
}

/** The view names the container, remembers its zoom and focus, and may ask to be told of the zoom. */
export function drawGraph(view, root, metric, matches) {
  const graph = byId(view.id);
  const detail = byId(`${view.id}-detail`);
  const all = weigh(root, metric, []);

  const trail = [all];
  for (const key of view.zoom) {
    const next = trail.at(-1).children.find(child => identity(child.node) === key);
    if (!next) break;
    trail.push(next);
  }
  const target = trail.at(-1);
  view.onZoom?.(target.node);

  function zoomTo(path) {
    view.zoom = path;
    drawGraph(view, root, metric, matches);
  }

  function stack(entry, share) {
    const {node, path, total} = entry;
    const outer = entry === all || path.length < target.path.length;
    const text = `${node.name}: ${metric.format(total)} of ${metric.label}, ${percent(total / all.total)} of all`
      + (entry === all ? '' : `, ${metric.format(metric.self(node))} self, ${node.detail ?? `${count(node.calls)} calls`}`);
    const frame = keyed(`/${path}`, element('button', {
      className: `frame ${outer ? 'outer' : matches(node.name) || matches(node.class) ? '' : 'dimmed'}`,
      title: text,
      tabIndex: -1,
      onclick: () => zoomTo(path),
      onmouseenter: () => detail.textContent = text,
      onfocus() {
        detail.textContent = text;
        makeTabStop(frame);
      },
    }, `${metric.showsRise ? rise(node) : ''}${node.name} · ${metric.format(total)}`));
    if (metric.showsRise && !outer) frame.classList.add(!rise(node) ? 'level' : node.rise > 0 ? 'rose' : 'fell');
    frame.style.setProperty('--hue', (node.hue ?? metric.hue) + shade(node.name));
    const callees = path.length < target.path.length ? [stack(trail[path.length + 1], 1)]
      : entry.children.filter(child => child.total / target.total >= NARROWEST).map(child => stack(child, child.total / total));
    const column = element('div', {className: 'stack'}, frame, element('div', {className: 'callees'}, callees));
    column.style.width = `${100 * share}%`;
    return column;
  }

  function makeTabStop(frame) {
    graph.querySelector('[tabindex="0"]')?.setAttribute('tabindex', '-1');
    frame.tabIndex = 0;
    view.focused = frame.dataset.key;
  }

  graph.onkeydown = event => {
    if (event.key === 'Escape') zoomTo(target.path.slice(0, -1));
    if (event.key.startsWith('Arrow')) {
      event.preventDefault();
      neighbour(event.target, event.key)?.focus();
    }
  };

  const hadFocus = graph.contains(document.activeElement);
  detail.textContent = all.total > 0 ? HINT : `No ${metric.label} has been measured.`;
  redraw(graph, all.total > 0 ? [stack(all, 1)] : []);
  const frames = [...graph.querySelectorAll('.frame')];
  const stop = frames.find(frame => frame.dataset.key === view.focused) ?? frames[0];
  if (stop) makeTabStop(stop);
  if (hadFocus) stop?.focus({preventScroll: true});
}
