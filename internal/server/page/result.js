// The verdict of the running or the last solve, and its downloads.

import {post} from './api.js';
import {chartOptions, showChart} from './chart.js';
import {differenceText} from './difference.js';
import {$, complain, count, el} from './dom.js';
import {outlookWords, showOutlook} from './outlook.js';
import {objectives} from './settings.js';
import {hasSchedule, isStale, resultOf, session, state} from './state.js';

const stops = {'time-limit': 'The time limit ended the search.', 'memory-limit': 'The memory limit ended the search.', interrupted: 'The search was stopped.'};

const duration = seconds => seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${Number(seconds).toFixed(1)} s`;
const gapOf = ({value, bound}) => (value - bound) / Math.abs(value);

function boundWords(r) {
  const gap = 100 * gapOf(r), percent = gap < 0.01 ? 'under 0.01' : gap.toFixed(gap < 1 ? 2 : 1);
  return `Nothing can be better than ${r.bound}${r.value !== null && Number.isFinite(gap) ? `, a gap of ${percent}%` : ''}.`;
}

// resultWords returns the badge, the headline and the detail.
function resultWords(r) {
  const headline = `${objectives[r.objective].name} ${r.value}`;
  const facts = `${count(r.jobs.length, 'job')} on ${count(r.machines, 'machine')}, in ${duration(r.seconds)}.${r.unit ? ` Times count in ${r.unit}.` : ''}`;
  switch (r.status) {
    case 'optimal': return ['Proved optimal', headline, `No schedule is better. ${facts}`];
    case 'feasible': return ['Best found', headline, `${stops[r.stopped] ?? ''} ${boundWords(r)} ${facts}`];
    case 'infeasible': return ['Infeasible', 'No schedule meets all deadlines', `${r.reason} The jobs at fault are marked in the table.`];
    default: return ['Unknown', 'No schedule was found', `${stops[r.stopped] ?? ''} There may still be one.`];
  }
}

function runningWords({progress, intervals}) {
  const name = intervals ? 'Worst-case regret' : objectives[state.settings.objective || session.review.default_objective]?.name ?? 'Cost';
  if (!progress || progress.value === null) return ['Solving', 'Looking for a first schedule', 'Stop ends the search.'];
  return ['Solving', `${name} ${progress.value} so far`, `${boundWords(progress)} Stop keeps this plan.`];
}

async function download(outcome, output, extension) {
  const chart = output === 'svg' ? chartOptions() : {};
  const blob = output === 'json' ? new Blob([outcome.text, '\n'], {type: 'application/json'})
    : await (await post('render', {...outcome.input, output, chart}, outcome.intervals ? {} : {result: outcome.text})).blob();
  const stem = outcome.input.name.replace(/\.\w+$/, ''), kind = outcome.intervals && extension === 'svg' ? output : 'plan';
  const link = el('a', {href: URL.createObjectURL(blob), download: `${stem}-${kind}.${extension}`});
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function downloadButtons(outcome) {
  const tables = hasSchedule(outcome) ? [['Excel', 'xlsx'], ['CSV', 'csv']] : [];
  const kinds = outcome.intervals ? [['Intervals SVG', 'intervals', 'svg'], ['Dominance SVG', 'dominance', 'svg']] : [...tables, ['SVG', 'svg'], ['Report', 'html']];
  return [el('span', {className: 'muted'}, 'Download'), ...[...kinds, ['JSON', 'json']].map(([words, output, extension = output]) =>
    el('button', {value: output, onclick: () => download(outcome, output, extension).catch(complain)}, words))];
}

export function showStale() {
  const stale = !session.running && isStale();
  $('stale').hidden = !stale;
  $('result').classList.toggle('stale', stale);
}

export function showResult() {
  const {running} = session, {solved} = state, outcome = running?.outcome ?? solved;
  $('result').hidden = !running && !solved;
  $('solve').textContent = running ? 'Stop' : solved ? 'Solve again' : 'Solve';
  $('solve').title = running ? 'Esc' : 'Ctrl+Enter';
  showChart(hasSchedule(outcome) || outcome && resultOf(outcome).status === 'infeasible' ? outcome : null);
  showOutlook(outcome?.intervals ? outcome : null);
  if ($('result').hidden) return;
  const words = running ? runningWords(running) : (solved.intervals ? outlookWords : resultWords)(resultOf(solved));
  [$('badge').textContent, $('verdict').textContent, $('detail').textContent] = words;
  $('result').dataset.status = running ? 'running' : resultOf(solved).status;
  $('result').ariaBusy = String(Boolean(running));
  $('difference').textContent = running ? '' : differenceText();
  $('downloads').replaceChildren(...running ? [] : downloadButtons(solved));
  $('closed').hidden = !running;
  $('closed').value = Math.max(0, 1 - (running?.progress?.gap ?? 1));
  showStale();
}
