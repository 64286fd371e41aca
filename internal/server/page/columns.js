// The table's header: which column is read as which field.

import {el} from './dom.js';
import {emit, session, state} from './state.js';

export const fields = {
  id: 'Name', duration: 'Duration', release: 'Earliest start', due: 'Due date', deadline: 'Hard deadline',
  weight: 'Weight', after: 'Comes after', min_duration: 'Shortest', max_duration: 'Longest',
};

export const fieldOf = column => Object.keys(fields).find(field => session.review.columns[field] === column) ?? '';

// assign reads a column as a field, or as none. The other columns stay as takt finds them.
function assign(column, field) {
  const {header} = state.table, chosen = state.reading.columns ??= {}, old = fieldOf(column);
  const same = heading => heading.toLowerCase() === header[column].toLowerCase();
  if (field && (!header[column].trim() || header.filter(same).length > 1)) header[column] = `${field} ${column + 1}`;
  for (const [other, heading] of Object.entries(chosen)) {
    if (heading && same(heading)) delete chosen[other];
  }
  if (old && !field) chosen[old] = '';
  if (field) chosen[field] = header[column].trim();
  emit('edited');
}

function rename(column, heading) {
  const field = fieldOf(column), chosen = state.reading.columns ?? {};
  state.table.header[column] = heading;
  if (chosen[field]) chosen[field] = heading.trim();
  emit('edited');
}

export function addColumn(field) {
  const {header, rows} = state.table;
  header.push(header.some(heading => heading.toLowerCase() === field) ? `${field} ${header.length + 1}` : field);
  for (const row of rows) row.push('');
  (state.reading.columns ??= {})[field] = header.at(-1);
}

export function headerCell(heading, column) {
  const name = el('input', {value: heading, size: 1, ariaLabel: `Heading of column ${column + 1}`, oninput: () => rename(column, name.value)});
  const options = Object.entries({'': 'Not used', ...fields}).map(([value, words]) => el('option', {value}, words));
  const select = el('select', {ariaLabel: `Read column ${column + 1} as`, onchange: () => assign(column, select.value)}, ...options);
  const longest = state.table.rows.slice(0, 200).reduce((most, row) => Math.max(most, row[column].length), heading.length);
  name.style.setProperty('--letters', Math.min(longest, 24));
  return el('th', {scope: 'col'}, name, select);
}

// markHeader brings the cells up to date with the last review.
export function markHeader(cells) {
  state.table.header.forEach((heading, column) => {
    const [name, select] = cells[column].children;
    if (name.value !== heading) name.value = heading;
    select.value = fieldOf(column);
    cells[column].classList.toggle('unused', !select.value);
  });
}
