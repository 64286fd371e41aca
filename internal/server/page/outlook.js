// The view for durations that are intervals.

import {post} from './api.js';
import {$, el, oneAtATime, svgOf} from './dom.js';
import {resultOf} from './state.js';

const mostListed = 500, mostNamed = 8;
let outcome = null, drawnWidth = 0;

const names = ids => ids.slice(0, mostNamed).join(', ') + (ids.length > mostNamed ? ` and ${ids.length - mostNamed} more` : '');

const draw = oneAtATime(async () => {
  const wanted = outcome, width = drawnWidth = $('intervals').offsetWidth;
  for (const output of wanted && width ? ['intervals', 'dominance'] : []) {
    const response = await post('render', {...wanted.input, output, chart: {width: Math.max(320, width)}});
    $(output).replaceChildren(svgOf(await response.text()));
  }
});

// outlookWords returns the badge, the headline and the detail.
export function outlookWords(r) {
  const orders = r.orders.length > 15 ? `about 10^${r.orders.split('e')[1] ?? r.orders.length - 1}` : `${r.orders_exact ? '' : 'about '}${r.orders}`;
  const verdict = r.verdict === 'one-order' ? 'This order is the best whatever the durations turn out to be.'
    : `Depending on the durations, any of ${orders} orders may turn out best. Regret is the weighted completion time that you lose against that one.`;
  const proved = r.status === 'optimal';
  return [
    proved ? 'Proved optimal' : 'Best found',
    `Worst-case regret ${r.regret_exact ? '' : 'at most '}${r.regret}`,
    proved ? verdict : `No order has less than ${r.bound}. ${verdict}`,
  ];
}

function advice(r) {
  const next = r.next_is_safe ? `${r.next.length > 1 ? 'Any of ' : ''}${names(r.next)} is a safe choice, best whatever the durations.`
    : `No choice is safe. Each of these is best for some durations: ${names(r.next)}.`;
  const doubts = r.estimate_better.slice(0, 3).map(doubt =>
    el('p', {className: 'saving'}, doubt.id, el('span', {className: 'muted'}, String(doubt.saving))));
  return [
    ...r.next.length ? [el('h3', {}, 'What to do next'), el('p', {}, next)] : [],
    ...doubts.length ? [el('h3', {}, 'Worth a better estimate'), el('p', {className: 'muted'}, 'Knowing it saves, on average:'), ...doubts] : [],
  ];
}

// showOutlook shows an outcome, or nothing.
export function showOutlook(next) {
  $('outlook').hidden = !next;
  if (next === outcome) return;
  outcome = next;
  if (!next) return;
  const r = resultOf(next), order = r.order ?? [];
  $('order').replaceChildren(...order.slice(0, mostListed).map(id => el('li', {}, id)));
  if (order.length > mostListed) $('order').append(el('li', {className: 'muted'}, 'The table below has the rest.'));
  $('advice').replaceChildren(...advice(r));
  draw();
}

export function setUpOutlook() {
  new ResizeObserver(() => { if ($('intervals').offsetWidth !== drawnWidth) draw(); }).observe($('intervals'));
}
