// The controls for what to solve, and for how the cells are read.

import {$, el} from './dom.js';
import {emit, save, session, state} from './state.js';

export const objectives = {
  'weighted-tardiness': {name: 'Weighted tardiness', goal: 'Be as little late as possible in total'},
  'weighted-late': {name: 'Weight of late jobs', goal: 'Have as few late jobs as possible'},
  'max-lateness': {name: 'Maximum lateness', goal: 'Keep the worst delay small'},
  'weighted-completion': {name: 'Weighted completion time', goal: 'Finish jobs early on average'},
  makespan: {name: 'Makespan', goal: 'Finish everything as soon as possible'},
  completion: {name: 'Total completion time', goal: 'Finish jobs early, whatever their weights', rare: true},
  late: {name: 'Number of late jobs', goal: 'Have few late jobs, whatever their weights', rare: true},
};

const readingFields = () => $('reading').querySelectorAll('[name]');

// markSettings shows what follows from the last review.
export function markSettings() {
  const {default_objective: automatic, intervals, errors} = session.review;
  $('objective').options[0].textContent = automatic ? `Automatic: ${objectives[automatic].goal.toLowerCase()}` : 'Automatic';
  $('work').classList.toggle('intervals', Boolean(intervals));
  $('reading').open ||= errors.some(({message}) => /--(unit|origin|decimal|date-order|timezone)/.test(message));
}

export function showSettings() {
  const offered = Object.entries(objectives).filter(([value, {rare}]) => !rare || value === state.settings.objective);
  $('objective').replaceChildren(el('option', {value: ''}, 'Automatic'),
    ...offered.map(([value, {name, goal}]) => el('option', {value}, `${goal} (${name.toLowerCase()})`)));
  $('objective').value = state.settings.objective;
  $('machines').value = state.settings.machines;
  $('preemptive').checked = state.settings.preemptive;
  $('time').value = state.timeLimit;
  for (const field of readingFields()) field.value = state.reading[field.name] ?? '';
  markSettings();
}

export function setUpSettings() {
  $('objective').onchange = $('machines').oninput = $('preemptive').onchange = () => {
    const machines = Math.max(1, Math.min(10_000, Math.round($('machines').value)));
    state.settings = {objective: $('objective').value, machines, preemptive: $('preemptive').checked};
    emit('edited');
  };
  $('machines').onchange = () => { $('machines').value = state.settings.machines; };
  $('time').onchange = () => { state.timeLimit = Number($('time').value); save(); };
  for (const field of readingFields()) {
    field.onchange = () => { state.reading[field.name] = field.value.trim(); emit('edited'); };
  }
}
