// What the page knows, and its copy in the browser's storage.

import {parse} from './api.js';
import {complain} from './dom.js';

const key = 'takt.1';

// state survives a reload.
export const state = {
  name: '',
  table: null, // as the API has it
  reading: {},
  settings: {objective: '', machines: 1, preemptive: false},
  timeLimit: 60,
  fileNotes: [],
  edited: false,
  solved: null, // the last outcome: {input, settings, intervals, text}, where text is the result's JSON
  earlier: null, // the text of the last schedule before that
};

// session does not.
export const session = {
  review: {columns: {}, ids: [], notes: [], errors: []}, // the last answer of /v1/read
  running: null, // {id, progress, outcome} during a solve
};

// The parts of the page tell each other of changes through these events: opened, edited, reviewed,
// and outcome.
const bus = new EventTarget();
export const on = (name, listener) => bus.addEventListener(name, listener);
export const emit = name => bus.dispatchEvent(new Event(name));

// input returns the part of a request that holds the jobs.
export const input = () => ({name: state.name, table: state.table, reading: state.reading});

const results = new WeakMap();

export function resultOf(outcome) {
  if (!results.has(outcome)) results.set(outcome, parse(outcome.text));
  return results.get(outcome);
}

export const hasSchedule = outcome => Boolean(outcome && !outcome.intervals && resultOf(outcome).jobs.length);

export function isStale() {
  const {solved} = state;
  return Boolean(solved) && JSON.stringify([solved.input, solved.settings]) !== JSON.stringify([input(), state.settings]);
}

// save gives up the results before the edits, if the storage is too small for both.
export function save() {
  const stored = kept => {
    try {
      localStorage.setItem(key, JSON.stringify(kept));
      return true;
    } catch {
      return false;
    }
  };
  if (!stored(state) && !stored({...state, solved: null, earlier: null})) {
    complain(new Error('the browser cannot store this table, so a reload would lose your edits'));
  }
}

// restore reports whether there were jobs to restore.
export function restore() {
  try {
    const stored = JSON.parse(localStorage.getItem(key));
    return Array.isArray(stored.table.rows) && Boolean(Object.assign(state, stored));
  } catch {
    return false;
  }
}
