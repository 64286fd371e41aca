// Joins the parts of the page.

import {setUpChart} from './chart.js';
import {$, showErrors} from './dom.js';
import {setUpOpening, showStart} from './open.js';
import {setUpOutlook} from './outlook.js';
import {showResult, showStale} from './result.js';
import {markSettings, setUpSettings, showSettings} from './settings.js';
import {review, solve, stop} from './solve.js';
import {emit, on, restore, save, session, state} from './state.js';
import {markTable, setUpTable, showTable} from './table.js';

const typingPause = 250;
let pending = null; // the timer for edits that are not yet saved and reviewed

function settle() {
  clearTimeout(pending);
  pending = null;
  save();
}

on('opened', () => {
  stop();
  session.running = null;
  showErrors($('trouble'), []);
  showSettings();
  showTable();
  showResult();
  save();
});
on('edited', () => {
  state.edited = true;
  clearTimeout(pending);
  pending = setTimeout(() => { settle(); showStale(); review(); }, typingPause);
});
on('reviewed', () => { markSettings(); markTable(); });
on('outcome', () => {
  showResult();
  if (!session.running) markTable();
});

addEventListener('pagehide', () => { if (pending) settle(); });
addEventListener('keydown', event => {
  if ($('work').hidden) return;
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    solve();
  }
  if (event.key === 'Escape') stop();
});
$('solve').onclick = () => session.running ? stop() : solve();

for (const setUp of [setUpOpening, setUpSettings, setUpTable, setUpChart, setUpOutlook]) setUp();
const restored = restore();
showStart(!restored);
if (restored) {
  emit('opened');
  review();
}
