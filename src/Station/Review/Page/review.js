// The corrections of one sounding are { edits, values }. Each change is stored before it is shown.
import { $, html, show, dateTime } from './dom.js';
import { around, drawPicture, onChoice, whole } from './picture.js';

const address = new URLSearchParams(location.hash.slice(1));
let place = { file: Number(address.get('file') ?? 0), record: Number(address.get('record') ?? 0) };
let sounding = null, corrections = null, fit = null, zoomed = null, fitting = null;
let chosen = [], undone = [], redone = [], labels = new Map();
let queue = Promise.resolve();

async function call(path, body, signal) {
  const response = await fetch(`api/${path}`, {
    method: body ? 'POST' : 'GET', body: body && JSON.stringify(body), signal, headers: { 'X-IonoHil-Token': address.get('token') ?? '' },
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function complain(text) {
  $('problem').hidden = !text;
  show('problem', text);
}

/** Keys may come faster than answers, so the work is done in their order. */
function inTurn(work) {
  queue = queue.then(work).catch(failure => {
    complain(failure instanceof TypeError ? 'The program does not answer, so the last change is not stored.' : failure.message);
    draw();
  });
}

const here = () => `${place.file}/${place.record}`;
const key = echo => `${echo.mhz} ${echo.km}`;
const labelOf = i => labels.get(key(sounding.echoes[i]));

function valueRow({ name, label, unit, decimals, read }) {
  const text = number => number.toFixed(decimals), set = corrections.values[name];
  const input = html('input', { id: name, 'aria-label': label, inputmode: 'decimal', value: set === undefined ? '' : set ?? '–' });
  input.onchange = () => setValue(name, input.value);
  const shown = read.value !== null ? text(read.value) : read.low !== null ? `>${text(read.low)}` : read.high !== null ? `<${text(read.high)}` : '–';
  return html('tr', {},
    html('th', { scope: 'row' }, label),
    html('td', {}, html('b', {}, `${shown} ${read.shown === null ? '' : unit} ${read.qualifier ?? ''}${read.descriptor ?? ''}`),
      read.low !== null && read.high !== null ? html('small', {}, `${text(read.low)} to ${text(read.high)}`) : null),
    html('td', {}, input));
}

function draw() {
  // Where the modes share a place, the one in use names it.
  const isUsed = echo => Number(echo.kind === 'overhead');
  labels = new Map((sounding?.scaled.echoes ?? []).toSorted((a, b) => isUsed(a) - isUsed(b)).map(echo => [key(echo), echo]));
  drawPicture(sounding, zoomed ?? (sounding ? whole(sounding) : around([])), chosen.map(i => sounding.echoes[i]), fit);
  const one = chosen.length === 1 ? labelOf(chosen[0]) : null, focused = document.activeElement?.id;
  show('chosen', one ? `${one.mhz.toFixed(3)} MHz, ${one.km.toFixed(0)} km, ${one.layer?.toUpperCase() ?? ''} ${one.kind.replace('_', ' ')}.`
    : chosen.length > 0 ? `${chosen.length} echoes chosen.` : '');
  $('values').replaceChildren(...(sounding?.scaled.values ?? []).map(valueRow));
  if (focused) $(focused)?.focus();
  show('warnings', ...(sounding?.scaled.warnings ?? []).map(warning => html('li', {}, warning)));
  show('result', fitting ? 'Fitting…' : fit?.lines.join('\n') ?? 'Press F to fit the model to these traces.');
  $('verdict').dataset.status = fit?.status ?? '';
  $('edited').hidden = !sounding?.scaled.edited;
  for (const id of ['drop', 'restore', 'ordinary', 'extraordinary', 'e', 'es', 'f2']) $(id).disabled = chosen.length === 0;
  [$('undo').disabled, $('redo').disabled, $('fit').disabled] = [undone.length === 0, redone.length === 0, !sounding];
  $('previous').disabled = !(place.file > 0 || place.record > 0);
  $('next').disabled = !(place.file + 1 < place.files || place.record + 1 < place.records);
}

function forgetFit() {
  fitting?.abort();
  fitting = fit = null;
}

async function open(file, record) {
  const { sounding: found, error, ...where } = await call(`${file}/${record}`);
  forgetFit();
  [place, sounding, chosen, undone, redone, zoomed] = [where, found, [], [], [], null];
  corrections = found && { edits: found.edits, values: found.values };
  address.set('file', place.file);
  address.set('record', place.record);
  history.replaceState(null, '', `#${address}`);
  complain(error);
  show('name', place.name);
  show('place', [found?.time_utc && dateTime(found.time_utc), `file ${place.file + 1} of ${place.files}`,
    place.records > 1 && `sounding ${place.record + 1} of ${place.records}`].filter(Boolean).join(' · '));
  draw();
}

async function store(wanted) {
  sounding.scaled = await call(`${here()}/corrections`, wanted);
  corrections = wanted;
  forgetFit();
  complain(null);
}

async function change(wanted) {
  const before = corrections;
  await store(wanted);
  [undone, redone] = [[...undone, before], []];
  draw();
}

async function travel(from, to) {
  if (from.length === 0) return;
  const before = corrections;
  await store(from.at(-1));
  from.pop();
  to.push(before);
  draw();
}

function setValue(name, typed) {
  const text = typed.trim().replace(',', '.');
  inTurn(() => {
    const values = { ...corrections.values, [name]: /^[-–]$/.test(text) ? null : Number(text) };
    if (text === '') delete values[name];
    if (Number.isNaN(values[name])) throw new Error(`“${typed}” is not a number.`);
    return change({ ...corrections, values });
  });
}

/** A label reaches only the echoes in use, if any is chosen: a box round a trace also holds the noise beside it. */
function edit(changes, isLabel = false) {
  const used = chosen.filter(i => labelOf(i)?.kind === 'overhead'), targets = isLabel && used.length > 0 ? used : chosen;
  const edits = new Map(corrections.edits.map(one => [one.echo, one]));
  for (const echo of targets) edits.set(echo, { echo, mode: null, layer: null, ...edits.get(echo), used: true, ...changes });
  return targets.length > 0 && change({ ...corrections, edits: [...edits.values()] });
}

function choose(indexes, isAdded) {
  chosen = [...new Set([...(isAdded ? chosen : []), ...indexes])];
  draw();
}

function traceOf(i) {
  const own = labelOf(i), region = label => label.layer?.replace('f1', 'f2');
  return sounding.echoes.map((_, k) => k)
    .filter(k => labelOf(k).kind === own.kind && labelOf(k).mode === own.mode && region(labelOf(k)) === region(own));
}

function walk(axis, by, isAdded) {
  const { echoes } = sounding, at = chosen.at(-1);
  if (at === undefined) return choose([Math.max(0, echoes.findIndex((_, i) => labelOf(i).kind === 'overhead'))].filter(i => echoes[i]));
  const near = axis === 'mhz' ? traceOf(at) : echoes.map((_, k) => k).filter(k => echoes[k].mhz === echoes[at].mhz);
  const ahead = k => by * (echoes[k][axis] - echoes[at][axis]);
  const [next] = near.filter(k => ahead(k) > 0).sort((a, b) => ahead(a) - ahead(b));
  if (next !== undefined) choose([next], isAdded);
}

/** A fit takes seconds, so it does not hold up the next correction, which ends it. */
function startFit() {
  forgetFit();
  const own = fitting = new AbortController();
  draw();
  call(`${here()}/fit`, {}, own.signal).catch(failure => (own.signal.aborted || complain(failure.message), null)).then(answer => {
    if (own !== fitting) return;
    [fit, fitting] = [answer, null];
    draw();
  });
}

const ACTIONS = {
  drop: () => edit({ used: false }),
  restore: () => edit({}),
  ordinary: () => edit({ mode: 'ordinary' }, true),
  extraordinary: () => edit({ mode: 'extraordinary' }, true),
  e: () => edit({ layer: 'e' }, true),
  es: () => edit({ layer: 'es' }, true),
  f2: () => edit({ layer: 'f2' }, true),
  reset: () => change(chosen.length === 0 ? { edits: [], values: {} }
    : { ...corrections, edits: corrections.edits.filter(one => !chosen.includes(one.echo)) }),
  undo: () => travel(undone, redone),
  redo: () => travel(redone, undone),
  zoom: () => (zoomed = zoomed || chosen.length === 0 ? null : around(chosen.map(i => sounding.echoes[i]), 1, 150), draw()),
  fit: startFit,
};
const STEPS = {
  next: () => place.record + 1 < place.records ? open(place.file, place.record + 1) : place.file + 1 < place.files && open(place.file + 1, 0),
  previous: () => place.record > 0 ? open(place.file, place.record - 1) : place.file > 0 && open(place.file - 1, -1),
};
const KEYS = {
  t: () => chosen.length > 0 && choose(traceOf(chosen.at(-1)), true),
  escape: () => choose([]),
  delete: ACTIONS.drop,
  arrowleft: shift => walk('mhz', -1, shift),
  arrowright: shift => walk('mhz', 1, shift),
  arrowdown: shift => walk('km', -1, shift),
  arrowup: shift => walk('km', 1, shift),
};

const run = id => inTurn(() => STEPS[id] ? STEPS[id]() : sounding && ACTIONS[id]());
for (const button of document.querySelectorAll('button[data-key]')) button.onclick = () => run(button.id);
$('jump').onchange = ({ target: { value } }) => value >= 1 && value <= place.files && inTurn(() => open(Math.floor(value) - 1, 0));
addEventListener('keydown', event => {
  const pressed = event.key.toLowerCase(), isChord = event.ctrlKey || event.metaKey;
  if (event.target.tagName === 'INPUT') return void (['enter', 'escape'].includes(pressed) && event.target.blur());
  const id = isChord ? pressed === 'z' && (event.shiftKey ? 'redo' : 'undo')
    : [...document.querySelectorAll('button[data-key]')].find(button => button.dataset.key === pressed)?.id;
  if (event.altKey || !(id || (!isChord && KEYS[pressed]))) return;
  event.preventDefault();
  if (id) run(id);
  else inTurn(() => sounding && KEYS[pressed](event.shiftKey));
});
addEventListener('resize', draw);
onChoice(() => sounding?.echoes ?? [], choose);
inTurn(() => open(place.file, place.record));
