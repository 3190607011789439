// A look inside one timer or pool: the hottest of its sampled frames, and all as a flame graph.
import {byId, count, element, instanceId, instanceName, link, percent, redraw} from './ui-dom.js';
import {drawGraph} from './ui-flame.js';
import {model, update} from './ui-model.js';
import {load, query} from './ui-server.js';
import {weaveButton} from './ui-weave.js';

const ROUND_SECONDS = 2;
const MOST_ROUNDS = 150;
const ENOUGH = 20;
const PLENTY = 200;
const LONG_ENOUGH_SECONDS = 6;
const HOTTEST = 8;
const CONFLICT = 409;
const SAMPLES = {label: 'samples', self: node => (node.selfRunning ?? 0) + (node.selfWaiting ?? 0), format: count, hue: 12};
const WAITING_HUE = 192;

const place = site => `${site.class}.${site.method}${site.line ? `, line ${site.line}` : ''}`;

const node = site => ({
  ...site,
  key: `${site.class}.${site.method}`,
  name: `${site.class.replace(/.*\./, '')}.${site.method}`,
  hue: site.waiting > site.running ? WAITING_HUE : undefined,
  detail: `${count(site.running)} running and ${count(site.waiting)} waiting, in ${place(site)}`,
  children: site.children.map(node),
});

const amend = changes => update({look: {...model.look, ...changes}});

/** Each round adds to the samples of the one before, on the same instance. A new look takes the place of one that runs. */
async function lookInside(target, title, opener) {
  const id = Math.random().toString(36).slice(2);
  const {instance} = model.page;
  const goesOn = () => model.look?.id === id && model.look.isRunning;
  update({look: {id, title, opener, instance, isRunning: true, zoom: []}});
  byId('inside').focus();
  byId('inside').scrollIntoView();
  for (let round = 0; round < MOST_ROUNDS && goesOn(); round++) {
    try {
      const result = await load(`/inside${query({...target, seconds: ROUND_SECONDS, look: id, instance: instanceId(instance)})}`);
      if (!result?.roots) throw new Error('something other than CpuTimed has answered');
      const isEnough = result.samples >= ENOUGH && (result.samples >= PLENTY || result.period >= LONG_ENOUGH_SECONDS);
      if (goesOn()) amend({result, isRunning: !isEnough, obstacle: undefined});
    } catch (failure) {
      if (goesOn()) amend({isRunning: failure.status === CONFLICT, obstacle: failure.message});
      await new Promise(resume => setTimeout(resume, 500));
    }
  }
  if (goesOn()) amend({isRunning: false});
}

function stop() {
  amend({isRunning: false});
  byId('inside-controls').querySelector('button').focus();
}

function close() {
  const {opener} = model.look;
  update({look: undefined});
  [...document.querySelectorAll('[data-key]')].find(control => control.dataset.key === opener)?.focus();
}

function progress({result, isRunning, obstacle}) {
  const samples = result?.samples ?? 0;
  if (isRunning) return `Looking: ${count(samples)} samples${result ? ` in ${result.period} s` : ''} so far. ${obstacle ?? ''}`;
  if (obstacle) return `Cannot look inside (${obstacle}).`;
  return result?.roots.length ? `${count(samples)} samples: ${count(result.running)} running (red) and ${count(result.waiting)} waiting (blue). ${result.note ?? ''}`
    : 'Stopped without a sample. No thread was seen inside it meanwhile.';
}

export function drawLook({look, page, isFile}) {
  byId('inside').hidden = !look;
  if (!look) return;
  const {result} = look;
  const isElsewhere = !isFile && instanceId(look.instance) !== instanceId(page.instance);
  byId('inside-title').textContent = `Inside ${look.title ?? result.name}`;
  byId('inside-note').textContent = isElsewhere ? `This look is of ${instanceName(look.instance)}, and shows when that answers again.` : progress(look);
  redraw(byId('inside-controls'), isFile ? [] : [...look.isRunning ? [link('stop', 'Stop', stop)] : [], link('close', 'Close', close)]);
  byId('inside').onkeydown = event => {
    if (event.key === 'Escape' && !isFile) close();
  };
  byId('inside-results').hidden = isElsewhere || !result?.roots.length;
  byId('inside-agent').hidden = isFile || page.weave.agent;
  if (!result) return;
  const timeThis = site => !isFile && site.pattern && weaveButton(site.pattern);
  const zoomed = drawGraph({id: 'inside-flame', zoom: look.zoom, zoomTo: zoom => amend({zoom})}, {name: result.name, children: result.roots.map(node)}, SAMPLES);
  redraw(byId('inside-zoomed'), timeThis(zoomed) ? [`${place(zoomed)} `, timeThis(zoomed)] : []);
  redraw(byId('hottest').tBodies[0], result.hottest.slice(0, HOTTEST).map(site => element('tr', {},
    element('td', {}, place(site).split(/(?<=[.$])/).flatMap(piece => [piece, element('wbr')])),
    [site.selfRunning, site.selfWaiting, site.samples].map(samples => element('td', {}, percent(samples / result.samples))),
    element('td', {}, timeThis(site)))));
}

/** A route does little itself, so a look at one takes in its callees. */
export function lookButton({key, name, method, statement, class: type}) {
  const isRoute = type === 'route';
  const title = isRoute ? `${name}, with its callees` : statement ? `${name}: ${statement}` : name;
  return link(`look ${key}`, 'Look inside', () => lookInside({name, method, callees: isRoute}, title, `look ${key}`));
}

export const poolButton = (pool, label) => link(`pool ${pool}`, label, () => lookInside({pool}, pool, `pool ${pool}`), {title: 'Look inside this pool'});
