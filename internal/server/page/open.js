// The first view: a file, pasted cells or an example becomes the table.

import {post} from './api.js';
import {$, el, showErrors} from './dom.js';
import {emit, session, state} from './state.js';

const examples = [
  {file: 'furnace.csv', title: 'A furnace', about: 'Eight equal batches with due dates'},
  {file: 'orders.csv', title: 'Customer orders', about: 'An export with dates and hours'},
  {file: 'two-lines.csv', title: 'Two production lines', about: 'Steps in order, and hard deadlines', machines: 2},
  {file: 'build.dot', title: 'A software build', about: 'A task graph on three workers', machines: 3},
  {file: 'week.csv', title: 'An uncertain week', about: 'Durations known only as ranges'},
];

let lastFile = null;

export function showStart(shown) {
  $('start').hidden = !shown;
  $('other').hidden = $('work').hidden = shown;
  $('back').hidden = !shown || !state.table;
  $('replaces').hidden = !state.edited;
  $('replaces').textContent = `Opening other jobs discards your edits to ${state.name}.`;
  $('name').textContent = shown ? '' : state.name;
  document.title = shown ? 'takt' : `${state.name} – takt`;
}

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split('base64,')[1] ?? '');
    reader.onerror = () => reject(new Error('the file cannot be read'));
    reader.readAsDataURL(blob);
  });
}

function fail(error) {
  showStart(true);
  showErrors($('open-errors'), error.errors ?? [{message: error.message}]);
  $('file-options').open ||= /--(sheet|instance|encoding|format)/.test(error.message);
}

async function open(name, blob, request = {}) {
  const review = await (await post('read', {name, file: await base64(blob), ...request})).json();
  const {table, objective = '', machines, preemptive} = review, settings = {objective, machines, preemptive};
  // The other notes come again with each review of the table.
  const again = await (await post('read', {name, table, ...settings})).json();
  const fileNotes = review.notes.filter(note => !again.notes.includes(note));
  Object.assign(state, {name, table, reading: {}, settings, fileNotes, edited: false, solved: null, earlier: null});
  session.review = again;
  showErrors($('open-errors'), []);
  showStart(false);
  emit('opened');
  $('solve').focus();
}

function openFile(file) {
  lastFile = file;
  $('reopen').disabled = false;
  const given = [...$('file-options').querySelectorAll('[name]')].filter(field => field.value);
  const reading = Object.fromEntries(given.map(field => [field.name, field.type === 'number' ? Number(field.value) : field.value]));
  open(file.name, file, {reading}).catch(fail);
}

async function openExample({file, machines}) {
  const response = await fetch(`examples/${file}`);
  await open(file, await response.blob(), {machines});
}

export function setUpOpening() {
  $('examples').append(...examples.map(example =>
    el('button', {value: example.file, onclick: () => openExample(example).catch(fail)},
      el('b', {}, example.title), el('span', {className: 'muted'}, example.about))));
  $('choose').onclick = () => $('file').click();
  $('file').onchange = ({target}) => {
    if (target.files.length) openFile(target.files[0]);
    target.value = '';
  };
  $('reopen').onclick = () => openFile(lastFile);
  $('use-pasted').onclick = () => open('pasted cells', new Blob([$('pasted').value])).catch(fail);
  $('blank').onclick = () => open('new jobs', new Blob(['id,duration,due,weight\n'])).catch(fail);
  $('other').onclick = () => { showStart(true); $('choose').focus(); };
  $('back').onclick = () => { showStart(false); $('other').focus(); };

  const dragging = yes => document.body.classList.toggle('dragging', yes);
  document.ondragleave = () => dragging(false);
  document.ondragover = event => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    dragging(true);
  };
  document.ondrop = event => {
    dragging(false);
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    openFile(event.dataTransfer.files[0]);
  };
}
