// Having the table checked, and solving it.

import {parse, post, Refusal, stream} from './api.js';
import {$, complain, oneAtATime, showErrors} from './dom.js';
import {emit, hasSchedule, input, save, session, state} from './state.js';
import {focusError} from './table.js';

export const review = oneAtATime(async () => {
  const {table} = state;
  try {
    const answer = await (await post('read', {...input(), ...state.settings})).json();
    if (table === state.table) session.review = answer;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    session.review = {...session.review, errors: error.errors};
  }
  emit('reviewed');
});

// stop ends the solve, whose stream then brings the best plan so far. It fails only if the solve has
// just ended, or if the server is gone, which the stream reports.
export function stop() {
  const {running} = session;
  if (!running) return;
  running.stopping = true;
  if (running.id) post('stop', {id: running.id}).catch(() => {});
}

async function follow(running) {
  const asked = structuredClone({input: input(), settings: state.settings, intervals: running.intervals});
  const start = hasSchedule(state.solved) ? state.solved.text : state.earlier;
  const request = {...asked.input, time_limit: state.timeLimit};
  const events = asked.intervals ? stream('uncertain', request) : stream('solve', {...request, ...asked.settings}, {start});
  const keep = outcome => {
    if (outcome && session.running === running) Object.assign(state, {solved: outcome, earlier: start});
  };
  try {
    for await (const [name, text] of events) {
      if (name === 'id') running.id = parse(text);
      if (name === 'id' && running.stopping) post('stop', {id: running.id}).catch(() => {});
      if (name === 'progress') running.progress = parse(text);
      if (name === 'plan' || name === 'result') running.outcome = {...asked, text};
      if (name !== 'result') emit('outcome');
    }
  } finally { // Even a solve that breaks off leaves its best plan.
    keep(running.outcome);
  }
}

export async function solve() {
  if (session.running) return;
  const running = session.running = {};
  showErrors($('trouble'), []);
  try {
    await review();
    const [error] = session.review.errors;
    if (error) return error.row ? focusError(error) : $('errors').scrollIntoView({block: 'center'});
    running.intervals = session.review.intervals;
    emit('outcome');
    await follow(running);
    save();
  } catch (error) {
    complain(error);
  } finally {
    if (session.running === running) session.running = null;
    emit('outcome');
  }
}
