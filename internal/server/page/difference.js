// The last plan, job by job and against the one before it.

import {parse} from './api.js';
import {count} from './dom.js';
import {hasSchedule, resultOf, state} from './state.js';

// rounded drops the noise of binary fractions.
const rounded = x => Number(x.toPrecision(12));
const unitSeconds = {seconds: 1, minutes: 60, hours: 3600, days: 86400, weeks: 604800};
const unitSigns = {seconds: ' s', minutes: ' min', hours: ' h', days: ' d', weeks: ' wk'};
const comparisons = new WeakMap();

// compare returns the last result, the one before, and how each job has changed, by id.
function compare() {
  if (comparisons.has(state.solved)) return comparisons.get(state.solved);
  const now = resultOf(state.solved), before = state.earlier && parse(state.earlier), changes = new Map();
  const old = new Map(before?.jobs.map(job => [job.id, job]));
  for (const job of before ? now.jobs : []) {
    const was = old.get(job.id);
    const shift = was && rounded(job.start_date && was.start_date
      ? (new Date(job.start_date) - new Date(was.start_date)) / 1000 / unitSeconds[now.unit] : job.start - was.start);
    if (!was) changes.set(job.id, 'new');
    else if (shift) changes.set(job.id, `${Math.abs(shift)}${unitSigns[now.unit] ?? ''} ${shift > 0 ? 'later' : 'earlier'}`);
    else if (was.pieces[0].machine !== job.pieces[0].machine) changes.set(job.id, `was on machine ${was.pieces[0].machine}`);
  }
  comparisons.set(state.solved, {now, before, changes, jobs: new Map(now.jobs.map(job => [job.id, job]))});
  return comparisons.get(state.solved);
}

// differenceText says in a sentence what the last solve changed.
export function differenceText() {
  if (!hasSchedule(state.solved) || !state.earlier) return '';
  const {now, before, changes} = compare(), added = [...changes.values()].filter(change => change === 'new').length;
  const gone = before.jobs.length - (now.jobs.length - added), by = rounded(now.value - before.value);
  const parts = [changes.size === added ? 'no job moved' : `${count(changes.size - added, 'job')} moved`];
  if (added) parts.push(`${added} added`);
  if (gone) parts.push(`${gone} removed`);
  if (now.objective === before.objective && now.unit === before.unit) {
    parts.unshift(by ? `${by > 0 ? 'up' : 'down'} ${Math.abs(by)} from ${before.value}` : 'the same cost');
  }
  return `Against the last plan: ${parts.join(', ')}.`;
}

const moment = (job, edge) => job && (job[`${edge}_date`]?.slice(0, 19).replace('T', ' ').replace(/:00$/, '') ?? String(job[edge]));

// planColumns returns the columns that stand beside the jobs. Each finds its cell by the job's id.
export function planColumns() {
  if (state.solved?.intervals) {
    const places = new Map(resultOf(state.solved).order?.map((id, k) => [id, String(k + 1)]));
    return [{heading: 'Place', cell: id => places.get(id)}];
  }
  if (!hasSchedule(state.solved)) return [];
  const {now, changes, jobs} = compare();
  return [
    now.machines > 1 && {heading: 'Machine', cell: id => jobs.get(id)?.pieces[0].machine.toString()},
    {heading: 'Start', cell: id => moment(jobs.get(id), 'start')},
    {heading: 'End', cell: id => moment(jobs.get(id), 'end')},
    changes.size > 0 && {heading: 'Change', className: 'moved', cell: id => changes.get(id)},
  ].filter(Boolean);
}
