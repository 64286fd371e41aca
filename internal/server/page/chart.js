// The Gantt chart, which the server draws. Here are its zoom and its hover.

import {post} from './api.js';
import {$, el, oneAtATime, svgOf} from './dom.js';
import {resultOf, session} from './state.js';
import {focusCell} from './table.js';

const narrowest = 1e-6;
let outcome = null, from = 0, to = 1, drawnWidth = 0;

export const chartOptions = () => ({rows: $('rows').value, from, to});

const draw = oneAtATime(async () => {
  const wanted = outcome, width = drawnWidth = $('chart').offsetWidth;
  if (!wanted || !width) return;
  const chart = {...chartOptions(), width: Math.max(320, width)};
  const svg = svgOf(await (await post('render', {...wanted.input, output: 'svg', chart}, {result: wanted.text})).text());
  if (!outcome) return;
  for (const title of svg.querySelectorAll('title')) { // The page has a quicker tip than the browser's.
    title.parentNode.setAttribute('aria-label', title.textContent);
    title.remove();
  }
  $('chart').querySelector('svg')?.remove();
  $('chart').prepend(svg);
});

function zoom(start, length) {
  length = Math.min(1, Math.max(narrowest, length));
  from = Math.min(1 - length, Math.max(0, start));
  to = Math.min(1, from + length);
  $('zoom-all').disabled = $('zoom-out').disabled = length === 1;
  $('earlier').disabled = from === 0;
  $('later').disabled = to > 1 - narrowest;
  draw();
}

const scale = (factor, at = 0.5) => zoom(from + (to - from) * at * (1 - factor), (to - from) * factor);
const pan = share => zoom(from + (to - from) * share, to - from);

// showChart draws an outcome, or nothing.
export function showChart(next) {
  $('gantt').hidden = !next;
  if (next === outcome) return;
  outcome = next;
  if (next) return draw();
  $('chart').replaceChildren();
  zoom(0, 1);
}

// shareAt returns how far along the time axis a point on the screen is.
function shareAt(x) {
  const svg = $('chart').querySelector('svg'), {left, right} = svg.dataset;
  const inside = new DOMPoint(x, 0).matrixTransform(svg.getScreenCTM().inverse()).x;
  return Math.min(1, Math.max(0, (inside - left) / (right - left)));
}

function showTip(event) {
  const text = event.target.closest('.job')?.getAttribute('aria-label'), tip = $('tip');
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = `${Math.max(4, Math.min(event.clientX + 14, innerWidth - 360))}px`;
  tip.style.top = `${Math.min(event.clientY + 18, innerHeight - tip.offsetHeight - 4)}px`;
}

function findRow(event) {
  const job = event.target.closest('.job')?.dataset.job;
  if (job === undefined) return;
  const id = resultOf(outcome).jobs[job]?.id ?? session.review.ids.filter(Boolean)[job];
  focusCell(session.review.ids.indexOf(id), 0);
}

function setUpPointer(chart) {
  const band = el('div', {className: 'band'});
  let anchor = null;
  const dragged = event => anchor !== null && Math.abs(event.clientX - anchor) > 6;
  chart.onpointerdown = event => {
    if (event.button === 0 && event.target.closest('svg')) anchor = event.clientX;
    showTip(event);
  };
  chart.onpointermove = event => {
    if (!dragged(event)) return showTip(event);
    $('tip').hidden = true;
    chart.setPointerCapture(event.pointerId);
    band.style.left = `${Math.min(anchor, event.clientX) - chart.getBoundingClientRect().left}px`;
    band.style.width = `${Math.abs(event.clientX - anchor)}px`;
    band.style.height = `${chart.firstChild.clientHeight}px`;
    chart.append(band);
  };
  chart.onpointercancel = () => { anchor = null; band.remove(); };
  chart.onpointerup = event => {
    if (dragged(event)) {
      const [a, b] = [shareAt(anchor), shareAt(event.clientX)].sort((x, y) => x - y);
      if (a < b) zoom(from + (to - from) * a, (to - from) * (b - a));
    } else if (anchor !== null && event.pointerType === 'mouse') {
      findRow(event);
    }
    chart.onpointercancel();
  };
  chart.onpointerleave = event => { if (event.pointerType === 'mouse') $('tip').hidden = true; };
  addEventListener('scroll', () => { $('tip').hidden = true; }, true);
  chart.addEventListener('wheel', event => {
    if (!event.ctrlKey || !chart.firstChild) return;
    event.preventDefault();
    scale(Math.exp(event.deltaY / 200), shareAt(event.clientX));
  }, {passive: false});
}

export function setUpChart() {
  const moves = [
    ['zoom-in', ['+', '='], () => scale(0.5)], ['zoom-out', ['-'], () => scale(2)], ['zoom-all', ['0'], () => zoom(0, 1)],
    ['earlier', ['ArrowLeft'], () => pan(-0.3)], ['later', ['ArrowRight'], () => pan(0.3)],
  ];
  for (const [id, , act] of moves) $(id).onclick = act;
  $('chart').onkeydown = event => {
    const act = moves.find(([, keys]) => keys.includes(event.key))?.[2];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  };
  $('rows').onchange = draw;
  setUpPointer($('chart'));
  new ResizeObserver(() => { if ($('chart').offsetWidth !== drawnWidth) draw(); }).observe($('chart'));
  zoom(0, 1);
}
