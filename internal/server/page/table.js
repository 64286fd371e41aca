// The table of jobs, with each error at its cell and the plan beside each job.

import {addColumn, fieldOf, fields, headerCell, markHeader} from './columns.js';
import {$, count, el, inPageWords, showErrors} from './dom.js';
import {planColumns} from './difference.js';
import {emit, isStale, resultOf, session, state} from './state.js';

const pageSize = 100;
let first = 0; // the first row shown
let removed = []; // [place, row] for each removal that can be undone

const body = () => $('jobs').tBodies[0];
const cellInput = (row, column) => body().rows[row - first]?.cells[column + 1]?.querySelector('input');
const emptyRow = () => state.table.header.map(() => '');

// focusCell turns to the row's page if need be.
export function focusCell(row, column) {
  if (row < 0 || row >= state.table.rows.length) return;
  if (row < first || row >= first + pageSize) {
    first = row - row % pageSize;
    draw();
  }
  cellInput(row, column)?.focus();
  cellInput(row, column)?.select();
}

export function focusError({row, column}) {
  focusCell(row - 1, Math.max(0, state.table.header.findIndex(heading => heading.trim() === column)));
}

function reshaped(row, column) {
  session.review = {...session.review, ids: [], errors: []};
  draw();
  focusCell(Math.min(row, state.table.rows.length - 1), column);
  emit('edited');
}

function addRow(column) {
  reshaped(state.table.rows.push(emptyRow()) - 1, column);
}

function removeRow(row) {
  removed.push([row, state.table.rows.splice(row, 1)[0]]);
  reshaped(row, 0);
}

function undoRemoval() {
  const [row, cells] = removed.pop();
  state.table.rows.splice(row, 0, Object.assign(emptyRow(), cells));
  reshaped(row, 0);
}

function move(event, row, column) {
  const step = {ArrowDown: 1, ArrowUp: -1, Enter: event.shiftKey ? -1 : 1}[event.key], {rows} = state.table;
  if (!step || event.ctrlKey || event.metaKey || event.isComposing) return;
  event.preventDefault();
  if (event.key === 'Enter' && row + step === rows.length && rows[row].some(Boolean)) addRow(0);
  else focusCell(row + step, column);
}

// paste spreads a block of cells down and to the right.
function paste(event, row, column) {
  const text = event.clipboardData.getData('text/plain').replace(/\r?\n$/, ''), {header, rows} = state.table;
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  text.split(/\r?\n/).forEach((line, down) => {
    const cells = line.split('\t');
    while (header.length < column + cells.length) {
      header.push('');
      for (const other of rows) other.push('');
    }
    (rows[row + down] ??= emptyRow()).splice(column, cells.length, ...cells);
  });
  reshaped(row, column);
}

function drawRow(cells, row) {
  const inputs = cells.map((value, column) => el('td', {}, el('input', {
    value, size: 1, spellcheck: false, autocomplete: 'off', ariaLabel: `${state.table.header[column]}, row ${row + 1}`,
    oninput: ({target}) => { cells[column] = target.value; emit('edited'); },
    onkeydown: event => move(event, row, column),
    onpaste: event => paste(event, row, column),
  })));
  const remove = el('button', {ariaLabel: `Remove row ${row + 1}`, title: 'Remove this job', onclick: () => removeRow(row)}, '×');
  return el('tr', {}, el('th', {scope: 'row'}, String(row + 1)), ...inputs, el('td', {className: 'remove'}, remove));
}

function draw() {
  const {header, rows} = state.table;
  if (first >= rows.length) first = Math.max(0, first - pageSize);
  $('jobs').tHead.replaceChildren(el('tr', {}, el('td'), ...header.map(headerCell), el('td', {className: 'remove'})));
  body().replaceChildren(...rows.slice(first, first + pageSize).map((cells, k) => drawRow(cells, first + k)));
  $('pager').hidden = rows.length <= pageSize;
  $('shown').textContent = `Rows ${first + 1} to ${Math.min(rows.length, first + pageSize)} of ${rows.length}`;
  $('previous').disabled = first === 0;
  $('next').disabled = first + pageSize >= rows.length;
  $('undo').hidden = removed.length === 0;
  markTable();
}

function markErrors() {
  for (const cell of body().querySelectorAll('td.bad')) {
    cell.classList.remove('bad');
    cell.querySelectorAll('p').forEach(message => message.remove());
    Object.assign(cell.firstChild, {ariaInvalid: null, ariaDescription: null});
  }
  const elsewhere = [];
  for (const error of session.review.errors) {
    const {row, column} = error, message = inPageWords(error.message);
    const input = row && column && cellInput(row - 1, state.table.header.findIndex(heading => heading.trim() === column));
    if (!input) {
      elsewhere.push(error);
      continue;
    }
    Object.assign(input, {ariaInvalid: 'true', ariaDescription: message});
    input.parentNode.classList.add('bad');
    input.after(el('p', {}, message));
  }
  showErrors($('errors'), elsewhere, focusError);
}

function markPlan() {
  const columns = planColumns(), conflict = new Set(state.solved && resultOf(state.solved).conflict || []);
  $('jobs').querySelectorAll('.plan').forEach(cell => cell.remove());
  $('jobs').classList.toggle('stale', isStale());
  $('jobs').tHead.rows[0].lastChild.before(...columns.map(({heading}) => el('th', {className: 'plan', scope: 'col'}, heading)));
  [...body().rows].forEach((line, k) => {
    const id = session.review.ids[first + k];
    line.classList.toggle('conflict', conflict.has(id));
    line.title = conflict.has(id) ? 'One of the jobs that cannot all meet their deadlines' : '';
    line.lastChild.before(...columns.map(({cell, className = ''}) => el('td', {className: `plan ${className}`}, cell(id) ?? '')));
  });
}

// markTable shows the last review and the last plan. It leaves the inputs alone, for one may have the focus.
export function markTable() {
  const {columns, notes, errors} = session.review, cells = [...$('jobs').tHead.rows[0].cells].slice(1);
  markHeader(cells);
  markErrors();
  markPlan();
  const unused = state.table.header.map((_, column) => !fieldOf(column));
  for (const line of body().rows) unused.forEach((is, column) => line.cells[column + 1].classList.toggle('unused', is));
  $('count').textContent = count(state.table.rows.filter(row => row.some(Boolean)).length, 'job');
  $('faults').textContent = errors.length ? `with ${errors.length > 10 ? 'over 10 errors' : count(errors.length, 'error')}` : '';
  // The header shows already which columns are read as what.
  const news = [...state.fileNotes, ...notes].filter(note => !/^read "|^column .* is not used$/.test(note));
  $('notes').replaceChildren(...news.map(note => el('li', {}, inPageWords(note))));
  const missing = Object.entries(fields).filter(([field]) => !(field in columns));
  $('add-column').replaceChildren(el('option', {value: ''}, 'Add a column…'), ...missing.map(([value, words]) => el('option', {value}, words)));
}

export function showTable() {
  [first, removed] = [0, []];
  if (state.table.rows.length === 0) state.table.rows.push(emptyRow());
  draw();
}

export function setUpTable() {
  $('add-row').onclick = () => addRow(0);
  $('undo').onclick = undoRemoval;
  $('previous').onclick = () => focusCell(first - pageSize, 0);
  $('next').onclick = () => focusCell(first + pageSize, 0);
  $('add-column').onchange = ({target}) => {
    addColumn(target.value);
    reshaped(first, state.table.header.length - 1);
  };
}
