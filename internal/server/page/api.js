// Calls to the HTTP API.

function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    sessionStorage.setItem('token', given);
    history.replaceState(null, '', location.pathname);
  }
}
takeToken();
addEventListener('hashchange', takeToken);

export class Refusal extends Error {
  constructor(errors) {
    super(errors[0].message);
    this.errors = errors;
  }
}

const lost = () => new Refusal([{message: 'takt does not answer. Is "takt serve" still running?'}]);

// post sends a request. The values of raw are JSON already, so that long numbers keep every digit.
export async function post(route, request, raw = {}, accept = '*/*') {
  const members = Object.entries(raw).filter(([, text]) => text).map(([name, text]) => `,"${name}":${text}`);
  const body = JSON.stringify(request).slice(0, -1) + members.join('') + '}';
  const headers = {'Content-Type': 'application/json', Accept: accept};
  const token = sessionStorage.getItem('token');
  if (token) headers.Authorization = `Bearer ${token}`;
  const response = await fetch(`v1/${route}`, {method: 'POST', headers, body}).catch(() => { throw lost(); });
  if (!response.ok) {
    const answer = await response.json().catch(() => ({errors: [{message: `the server answered ${response.status}`}]}));
    throw new Refusal(answer.errors);
  }
  return response;
}

// parse keeps a number as its text where JavaScript would change it.
export function parse(text) {
  return JSON.parse(text, (_, value, context) =>
    typeof value === 'number' && context && String(value) !== context.source ? context.source : value);
}

// stream yields the name and the JSON text of each event of a solve, up to its result.
export async function* stream(route, request, raw) {
  const response = await post(route, request, raw, 'application/x-ndjson');
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ''; ;) {
    const {value, done} = await reader.read().catch(() => ({done: true}));
    if (done) throw lost();
    const lines = value.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop();
    for (const line of lines) {
      const colon = line.indexOf(':'), name = line.slice(2, colon - 1), text = line.slice(colon + 1, -1);
      if (name === 'errors') throw new Refusal(JSON.parse(text));
      yield [name, text];
      if (name === 'result') return;
    }
  }
}
