// The flame graph, callers above callees. Each frame is a button, so it works by keyboard and screen reader.
import {byId, bytes, calls, element, keyed, percent, redraw, sum, time} from './ui-dom.js';
import {change} from './ui-state.js';
import {allRows, filtersByTags, labeller, lacksCpuTime, matcher, metricOf} from './ui-timers.js';

const HINT = 'Click a frame to zoom in, and one above it to zoom out. By keyboard: arrows, Enter and Escape.';
const NARROWEST = 0.002;

const METRICS = {
  cpu: {label: 'CPU time', self: node => node.cpu?.self, format: time, hue: 12},
  wall: {label: 'wall time', self: node => node.wall?.self, format: time, hue: 192},
  change: {label: 'CPU time', self: node => node.cpu?.self, format: time, hue: 12, rise: node => Math.abs(node.rise) >= 0.005 && `${Math.abs(node.rise).toFixed(2)} cores`},
  allocation: {label: 'allocation', self: node => node.allocation?.selfBytes, format: bytes, hue: 90},
};

/** A frame is as wide as its self figure and its callees together, so callees that ran in parallel still fit. */
function weigh(node, metric, path) {
  const children = node.children.map(child => weigh(child, metric, [...path, child.key]))
    .filter(child => child.total > 0).sort((a, b) => b.total - a.total);
  return {node, path, children, total: (metric.self(node) ?? 0) + sum(children, child => child.total)};
}

const shade = name => [...name].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) % 997, 7) % 34;

/** An arrow and a figure say what the colour does. */
const rise = (node, metric) => metric.rise?.(node) ? `${node.rise > 0 ? '▲ +' : '▼ −'}${metric.rise(node)} ` : '';

function neighbour(frame, key) {
  const stack = frame.parentElement;
  return {
    ArrowLeft: stack.previousElementSibling,
    ArrowRight: stack.nextElementSibling,
    ArrowUp: stack.parentElement.closest('.stack'),
    ArrowDown: stack.querySelector('.stack'),
  }[key]?.querySelector('.frame');
}

export function drawFlame({state, page}) {
  const rows = new Map(allRows(page).map(row => [row.key, row]));
  const matches = matcher(state);
  const labelOf = labeller(page);
  const described = node => ({
    ...node,
    name: labelOf(node),
    dimmed: !matches(rows.get(node.key) ?? node),
    detail: [calls(node.calls), rows.get(node.key)?.statement].filter(Boolean).join(': '),
    children: node.children.map(described),
  });
  const metric = metricOf({state, page});
  byId('flame-note').textContent = [
    lacksCpuTime(page) && 'Most calls have no CPU time. On virtual threads, start Java with -javaagent:cputimed-agent.jar to get it.',
    filtersByTags({state, page}) && 'The flame graph has the calls of all tags.',
  ].filter(Boolean).join(' ');
  byId('by-change').hidden = !page.comparedWith;
  byId('metric').querySelectorAll('input').forEach(radio => radio.checked = radio.value === metric);
  drawGraph({id: 'flame', zoom: state.zoom, zoomTo: zoom => change({zoom})}, {name: 'All timed calls', children: page.roots.map(described)}, METRICS[metric]);
}

/** The view names the container, and has the zoom and the way to change it. Returns the node that fills the graph. */
export function drawGraph({id, zoom, zoomTo}, root, metric) {
  const graph = byId(id);
  const detail = byId(`${id}-detail`);
  const all = weigh(root, metric, []);

  const trail = [all];
  for (const key of zoom) {
    const next = trail.at(-1).children.find(child => child.node.key === key);
    if (!next) break;
    trail.push(next);
  }
  const target = trail.at(-1);

  function stack(entry, share) {
    const {node, path, total} = entry;
    const outer = entry === all || path.length < target.path.length;
    const text = `${node.name}: ${metric.format(total)} of ${metric.label}, ${percent(total / all.total)} of all`
      + (entry === all ? '' : `, ${metric.format(metric.self(node))} self, ${node.detail}`);
    const frame = keyed(`/${path}`, element('button', {
      className: `frame ${outer ? 'outer' : node.dimmed ? 'dimmed' : ''}`,
      title: text,
      tabIndex: -1,
      onclick: () => zoomTo(path),
      onmouseenter: () => detail.textContent = text,
      onfocus() {
        detail.textContent = text;
        makeTabStop(frame);
      },
    }, `${rise(node, metric)}${node.name} · ${metric.format(total)}`));
    if (metric.rise && !outer) frame.classList.add(!metric.rise(node) ? 'level' : node.rise > 0 ? 'rose' : 'fell');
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
    graph.dataset.focused = frame.dataset.key;
  }

  graph.onkeydown = event => {
    if (event.key === 'Escape' && target.path.length) {
      event.stopPropagation();
      zoomTo(target.path.slice(0, -1));
    }
    if (event.key.startsWith('Arrow')) {
      event.preventDefault();
      neighbour(event.target, event.key)?.focus();
    }
  };

  const hadFocus = graph.contains(document.activeElement);
  detail.textContent = all.total > 0 ? HINT : `No ${metric.label} has been measured.`;
  redraw(graph, all.total > 0 ? [stack(all, 1)] : []);
  const frames = [...graph.querySelectorAll('.frame')];
  const stop = frames.find(frame => frame.dataset.key === graph.dataset.focused) ?? frames[0];
  if (stop) makeTabStop(stop);
  if (hadFocus) stop?.focus({preventScroll: true});
  return target.node;
}
