// Turns a frame into a timer through the agent, and lists what has been woven.
import {byId, count, element, link, redraw} from './ui-dom.js';
import {model, refresh, update} from './ui-model.js';
import {endpoint, load, query} from './ui-server.js';

const READ_ONLY = 'The endpoint takes no writes. Set management.endpoint.cputimed.access=unrestricted, or add the pattern to cputimed.weave, and restart.';

const quoted = text => `'${text.replaceAll("'", "'\\''")}'`;

/** Spring Security gives its token through the endpoint on servlets, and in a cookie where it is set up to. */
async function csrfHeader() {
  const {header, token} = await load('/csrf') ?? {};
  const cookie = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]*)/);
  return header ? {[header]: token} : cookie ? {'X-XSRF-TOKEN': decodeURIComponent(cookie[1])} : {};
}

async function outcome(method, path, body, done) {
  if (!model.page.writable) return {text: READ_ONLY};
  try {
    await load(path, {method, body, headers: {'Content-Type': 'application/json', ...await csrfHeader()}});
    return {text: done};
  } catch (failure) {
    // What is no longer there has been removed, as by the first of two clicks.
    if (method === 'DELETE' && failure.status === 404) return {text: done};
    if (!failure.needsSignIn) return {text: `That failed (${failure.message}).`};
    return {
      text: 'That was refused. Run this with the credentials and any CSRF token that the endpoint needs, or set cputimed.weave and restart: ',
      command: `curl -X ${method} ${quoted(endpoint + path)}${body ? ` -H 'Content-Type: application/json' -d ${quoted(body)}` : ''}`,
    };
  }
}

async function write(...request) {
  update({written: await outcome(...request)});
  byId('weave-status').focus();
  await refresh();
}

export const weaveButton = pattern =>
  link(`weave ${pattern}`, 'Time this', () => write('POST', '/weave', JSON.stringify({pattern}), `${pattern} is timed from its next call.`));

export function drawWoven({page: {weave: {patterns}}, written, isFile}) {
  byId('woven').hidden = !patterns.length && !written;
  redraw(byId('weave-status'), written ? [written.text, ...written.command ? [element('code', {}, written.command)] : []] : []);
  redraw(byId('patterns'), patterns.map(({pattern, methods}) => element('li', {},
    element('strong', {}, pattern), ` ${count(methods)} ${methods === 1 ? 'method' : 'methods'} `,
    !isFile && link(pattern, 'Remove', () => write('DELETE', `/weave${query({pattern})}`, undefined, `${pattern} is no longer woven.`)))));
}
