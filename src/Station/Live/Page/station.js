// The station's health, and the sweep under way.
import { Chart } from './chart.js';
import { $, html, show, clockTime, dateTime, size } from './dom.js';

const STATES = {
  starting: 'Starting', waiting: 'Waiting', sweeping: 'Sweeping', calibrating: 'Calibrating', reconnecting: 'Reconnecting',
  disk_full: 'Disk full', stopping: 'Stopping', archive: 'Archive',
};
const LOG_LINES = 7;
const TOP_KM = 600;

function showProblems(problems, state, style) {
  $('problems').hidden = problems.length === 0;
  show('problems', ...problems.map(problem => html('li', {}, problem)));
  $('state').className = `pill ${style}`;
  show('state', state);
}

/** Nothing is known of the station then, least of all its health. */
export function showOffline() {
  showProblems(['The station does not answer, so what is shown may be old.'], 'Offline', 'bad');
  show('health', html('div', {}, html('dt', {}, 'Health'), html('dd', {}, 'not known')));
  show('sweep-note');
  show('sweep');
}

/** `picture` is the answer of api/sweep. */
function drawSweep(status, picture) {
  const { start_mhz: start, stop_mhz: stop, reached_mhz: reached } = status.sweep;
  const waitS = Math.ceil((Date.parse(status.next_slot_utc) - Date.parse(status.time_utc)) / 1e3);
  const chart = new Chart('sweep', {
    x: [start, stop], y: [0, TOP_KM], xLabel: 'Frequency (MHz)', yLabel: 'Virtual height (km)',
  });
  if (reached === null) {
    const wait = waitS < 120 ? `${waitS} s` : `${Math.round(waitS / 60)} min`;
    chart.note(waitS > 0 ? `Next sweep in ${wait}` : STATES[status.state]);
  } else {
    if (picture) chart.raster(`data:image/png;base64,${picture.png}`, picture.axes);
    chart.blocks([[picture?.reached_mhz ?? start, stop]], 'unused shade');
    chart.cursor(picture?.reached_mhz ?? start);
  }
  show('sweep-note', reached === null ? '' : `sweeping at ${reached.toFixed(2)} MHz`);
}

export function showStation(status, picture, trouble) {
  const isLive = status.state !== 'archive', problems = trouble ? [...status.problems, trouble] : status.problems;
  document.title = status.station ? `${status.station} · IonoHil` : 'IonoHil';
  document.body.classList.toggle('finished', !isLive);
  $('live').hidden = $('log-card').hidden = !isLive;
  $('emulated').hidden = !status.emulated;
  show('station', status.station ?? 'IonoHil');
  show('subtitle', isLive ? dateTime(status.time_utc) : 'Stored soundings');
  show('version', `ionohil ${status.program_version.split('+')[0]}`);
  showProblems(problems, STATES[status.state] ?? status.state, !status.healthy ? 'bad' : isLive ? 'good' : '');
  if (!isLive) return;

  const calibrated = status.calibrated_utc ?? '–', isToday = calibrated.startsWith(status.time_utc.slice(0, 10));
  const health = {
    'Stored': status.stored,
    'Skipped': status.skipped,
    'In analysis': status.queued,
    'Free disk': size(status.free_mb * 1e6),
    'Calibrated': isToday ? calibrated.slice(11, 16) : calibrated.slice(0, 10),
    'Health': status.healthy ? 'good' : 'see above',
  };
  show('health', ...Object.entries(health).map(([name, value]) =>
    html('div', {}, html('dt', {}, name), html('dd', {}, `${value}`))));
  show('log', ...status.log.slice(-LOG_LINES).reverse().map(entry =>
    html('li', { class: entry.level }, html('time', {}, clockTime(entry.time_utc)), entry.message)));
  drawSweep(status, picture);
}
