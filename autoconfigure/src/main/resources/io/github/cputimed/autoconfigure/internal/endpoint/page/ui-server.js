// Reads the endpoint.

const PATIENCE_MILLIS = 30000;

// Built from the origin, since fetch refuses an address that carries a user name and password.
export const endpoint = location.origin + location.pathname.replace(/\/ui$/, '');

export const query = parameters => `?${new URLSearchParams(Object.entries(parameters).filter(([, value]) => String(value ?? '')))}`;

export const failure = (message, details) => Object.assign(new Error(message), details);

/** A failure has its status, isOwn where the endpoint explained it, and needsSignIn where a login page or a refusal came instead. */
async function ask(path, isWanted, {signal, headers, ...options} = {}) {
  const timeout = AbortSignal.timeout(PATIENCE_MILLIS);
  const response = await fetch(endpoint + path, {
    ...options,
    redirect: 'manual',
    cache: 'no-store',
    signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
    // Spring Security does not return to such a request after a login, nor has the browser ask for a password.
    headers: {Accept: 'application/json, */*', 'X-Requested-With': 'XMLHttpRequest', ...headers},
  }).catch(cause => {
    throw failure(timeout.aborted ? `no answer in ${PATIENCE_MILLIS / 1000} seconds` : 'no connection', {cause});
  });
  const {status} = response;
  const type = response.headers.get('Content-Type') ?? '';
  if (status === 204 || (response.ok && isWanted(type))) return response.text();
  if (response.ok && !type.includes('html')) throw failure('something other than CpuTimed has answered');
  if (response.ok || response.type === 'opaqueredirect' || status === 401 || status === 403) {
    throw failure('the server asks who you are', {status, needsSignIn: true});
  }
  const isOwn = status < 500 && type.startsWith('text/plain');
  throw failure(isOwn ? (await response.text()).trim() : `HTTP ${status}`, {status, isOwn});
}

export const loadText = path => ask(path, type => type.startsWith('text/'));

/** Null for a reply that is empty, or is no JSON after all. */
export const load = (path, options) => ask(path, type => type.includes('json'), options).then(text => new Response(text).json().catch(() => null));
