// Asks the server what is new, and keeps the choice of sounding in the address: #ID, or nothing to follow the latest.
import * as api from './api.js';
import { $ } from './dom.js';
import { showSounding } from './sounding.js';
import { showOffline, showStation } from './station.js';
import { showTimeline, soundingAt } from './timeline.js';

const POLL_MS = { emulated: 300, live: 1000, idle: 3000 };

let status = null, picture = null, chosen = null, timeline = null;
let askedDay = null; // A day picked by hand; otherwise that of the chosen sounding is shown.
let loaded = null; // What `chosen` and `timeline` were fetched for.
let trouble = null, isDrawing = false, isOffline = false;

const dayOf = id => `${id.slice(0, 4)}-${id.slice(4, 6)}-${id.slice(6, 8)}`;
const pinnedId = () => /^#(\d{8}T\d{6}Z(-\d+)?)$/.exec(location.hash)?.[1];

function neighbour(step) {
  const ids = timeline ? [timeline.before, ...timeline.soundings.map(one => one.id), timeline.after] : [];
  const id = pinnedId() ?? chosen?.id; // A timeline of several days may lack it.
  return (step > 0 ? ids.find(other => other > id) : ids.findLast(other => other && other < id)) ?? null;
}

function draw() {
  showSounding(chosen, status?.latest === null);
  if (timeline) showTimeline(timeline, chosen?.id);
  $('earlier').disabled = !neighbour(-1);
  $('later').disabled = !neighbour(1);
  $('follow').setAttribute('aria-pressed', !pinnedId());
}

async function load() {
  const id = pinnedId() ?? status?.latest, day = askedDay ?? (id && dayOf(id)), days = $('days').value;
  const wanted = `${id} ${day} ${days} ${status?.latest}`;
  if (wanted === loaded) return;
  loaded = wanted;
  const answers = await Promise.allSettled([
    !id || id === chosen?.id ? chosen : api.sounding(id),
    api.json(`api/timeline?days=${days}${day ? `&day=${day}` : ''}`),
  ]);
  if (wanted !== loaded) return; // A later choice has overtaken this one.

  [chosen, timeline] = [answers[0].value ?? chosen, answers[1].value ?? timeline];
  const failure = answers.find(answer => answer.reason)?.reason;
  trouble = failure ? `Cannot show ${answers[0].reason ? id : 'the timeline'}. ${failure.message}` : null;
  if (failure && !(failure.status < 500)) loaded = null;
  draw();
}

function choose(id) {
  askedDay = null;
  history.replaceState(null, '', id ? `#${id}` : location.pathname);
  $('follow').setAttribute('aria-pressed', !id);
  load();
}

/** The picture takes longer than the rest, so nothing waits for it. */
async function fetchPicture() {
  isDrawing = true;
  const answer = await api.json('api/sweep').catch(() => null);
  [picture, isDrawing] = [status.sweep?.reached_mhz ? answer : null, false];
  if (picture && !isOffline) showStation(status, picture, trouble);
}

async function poll() {
  let pace = document.hidden ? 'live' : 'idle';
  try {
    if (!document.hidden) {
      const before = status?.sweep?.reached_mhz;
      status = await api.json('api/status');
      isOffline = false;
      pace = status.state === 'archive' ? 'idle' : status.emulated ? 'emulated' : 'live';
      if (!(status.sweep?.reached_mhz >= before)) picture = null;
      if (status.sweep?.reached_mhz && !isDrawing) fetchPicture();
      showStation(status, picture, trouble);
      await load();
    }
  } catch {
    isOffline = true;
    showOffline();
  }
  setTimeout(poll, POLL_MS[pace]);
}

const step = by => neighbour(by) && choose(neighbour(by));
$('earlier').onclick = () => step(-1);
$('later').onclick = () => step(1);
$('follow').onclick = () => choose(null);
$('day-before').onclick = () => choose(timeline.before);
$('day-after').onclick = () => choose(timeline.after);
$('day').onchange = () => {
  askedDay = $('day').value || null;
  load();
};
$('days').onchange = load;
$('timeline').onclick = event => {
  if (timeline?.soundings.length) choose(soundingAt(timeline, event.clientX).id);
};
$('timeline').onkeydown = event => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (by && !event.altKey) step(by);
};
addEventListener('hashchange', () => choose(pinnedId()));
addEventListener('resize', draw);

draw();
poll();
