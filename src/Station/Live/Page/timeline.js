// The soundings and events of one day or several.
import { Chart, DAY_MS, extent } from './chart.js';
import { $, html, link, show, clockTime, estimateRow, kind } from './dom.js';

const STRIP_PX = 7;

let chart = null;

const timeOf = sounding => Date.parse(sounding.time_utc);

function draw({ day, days, stride, soundings, events, travelling }, chosenId) {
  const midnight = Date.parse(day), times = soundings.map(timeOf), periodMs = 1e3 * (soundings.at(-1)?.period_s || 60);
  const span = [midnight - (days - 1) * DAY_MS, midnight + DAY_MS], x = days > 1 ? span : extent(times, 10 * periodMs, span);
  const values = name => soundings.map((one, i) => [times[i], one[name]?.value]);
  const bounds = name => soundings.map((one, i) => [times[i], one[name]?.low, one[name]?.high]);
  const centres = soundings.flatMap((one, i) =>
    one.disturbances.map(found => [times[i], found.height_km.value, found.half_width_km.value]));
  const heights = [...values('hmf2_km').map(point => point[1]), ...centres.flatMap(([, km, width]) => [km - width, km + width])];
  const [lowKm, highKm] = extent(heights, 60, [150, 350]);

  const upper = new Chart('frequencies', {
    x, y: extent(values('fof2_mhz').map(point => point[1]), 0.5, [2, 10]), yLabel: 'foF2 (MHz)', isTime: true,
  });
  chart = new Chart('heights', {
    x, y: [lowKm - (highKm - lowKm) * 0.06, highKm], xLabel: 'UTC', yLabel: 'hmF2, centres (km)', isTime: true,
  });
  const dots = soundings.length < 150 ? 'large' : '', chosen = soundings.find(one => one.id === chosenId);
  const spans = [...events, ...travelling]
    .map(one => [Date.parse(one.start_utc) - periodMs / 2, Date.parse(one.end_utc) + periodMs / 2]);
  for (const [each, name] of [[upper, 'fof2_mhz'], [chart, 'hmf2_km']]) {
    each.blocks(spans, 'disturbed shade');
    each.bars(bounds(name), 'unused');
    each.dots(values(name), dots);
    if (chosen) each.cursor(timeOf(chosen));
  }
  chart.bars(centres.map(([time, km, width]) => [time, km - width, km + width]), 'disturbed');
  chart.dots(centres.map(([time, km]) => [time, km]), `disturbed ${dots}`);
  for (const status of new Set(soundings.map(one => one.status))) {
    const own = soundings.filter(one => one.status === status);
    chart.blocks(own.map(one => [-1, 1].map(side => timeOf(one) + side * 0.44e3 * stride * one.period_s)), status, STRIP_PX);
  }
  if (soundings.length === 0) chart.note('No soundings in this time');
}

function during(event, day) {
  const when = time => (time.startsWith(day) ? '' : `${time.slice(0, 10)} `) + clockTime(time).slice(0, 5);
  return `${when(event.start_utc)} to ${when(event.end_utc)}`;
}

const SIZES = [
  ['period_min', 'Period', 1, 'min'], ['horizontal_wavelength_km', 'Horizontal wavelength', 0, 'km'],
  ['horizontal_half_width_km', 'Horizontal half-width', 0, 'km'], ['tilt_deg', 'Tilt', 0, 'deg'],
  ['speed_m_s', 'Speed', 0, 'm/s'], ['azimuth_deg', 'Heading', 0, 'deg'],
];

function travellingItem(event, day, soundings) {
  const middle = (Date.parse(event.start_utc) + Date.parse(event.end_utc)) / 2, mirror = event.mirror_azimuth_deg;
  const nearest = soundings.find(one => timeOf(one) >= middle) ?? soundings.at(-1);
  return html('li', {}, html('a', { href: `#${nearest?.id ?? ''}` }, html('table', {},
    html('caption', {}, `Travelling ${event.kind}, ${during(event, day)} `,
      html('small', {}, event.aliased ? 'aliased' : mirror === null ? '' : `or heading ${mirror.toFixed(0)} deg`)),
    ...SIZES.filter(([key]) => key in event)
      .map(([key, name, decimals, unit]) => estimateRow(name, event[key], decimals, unit)))));
}

/** One sounding can look quiet under a wave that the sequence shows plainly. */
function showWithin(travelling, sounding) {
  const event = sounding
    && travelling.find(one => timeOf(sounding) >= Date.parse(one.start_utc) && timeOf(sounding) <= Date.parse(one.end_utc));
  $('within').hidden = !event;
  const text = `That is this sounding by itself. The sequence shows a travelling ${event?.kind} at this time.`;
  show('within', event ? html('b', {}, text) : null);
}

function showTracked({ day, tracked }) {
  $('moving').hidden = !tracked;
  if (!tracked) return;
  show('moving-note', `the window that ended at ${clockTime(tracked.time_utc).slice(0, 5)} UTC`);
  show('moving-statement', tracked.statement);
  for (const name of ['heights', 'density']) {
    const address = `api/travelling/${name}.png?day=${day}&at=${encodeURIComponent(tracked.time_utc)}`;
    if ($(`moving-${name}`).getAttribute('src') !== address) $(`moving-${name}`).src = address;
  }
}

function eventItem(event, day) {
  return html('li', {}, html('a', { href: `#${event.peak_sounding}` }, html('table', {},
    html('caption', {}, `${event.peak ? kind(event.peak) : 'Disturbed'}, ${during(event, day)} `,
      html('small', {}, `${event.detections} soundings`)),
    estimateRow('Peak density', event.peak?.density_cm3, -2, 'cm⁻³'),
    estimateRow('Height at peak', event.peak?.height_km, 1, 'km'),
    estimateRow('Vertical speed', event.vertical_speed_m_s, 0, 'm/s'))));
}

export function showTimeline(timeline, chosenId) {
  const { day, days, events, travelling, soundings } = timeline;
  if (document.activeElement !== $('day')) $('day').value = day;
  $('day-before').disabled = !timeline.before;
  $('day-after').disabled = !timeline.after;
  show('events', ...travelling.map(event => travellingItem(event, day, soundings)).reverse(),
    ...events.map(event => eventItem(event, day)).reverse(),
    events.length + travelling.length === 0
      ? html('li', { class: 'empty' }, 'No disturbance was seen in two soundings in this time.') : null);
  show('day-downloads', ...['soundings', 'events'].map(name =>
    link(`api/${name}.csv?day=${day}&days=${days}`, `All ${name} of ${days > 1 ? `${days} days to ` : ''}${day}`, 'CSV')));
  showWithin(travelling, soundings.find(one => one.id === chosenId));
  showTracked(timeline);
  draw(timeline, chosenId);
}

/** The sounding nearest to a pointer; undefined on an empty day. */
export function soundingAt({ soundings }, clientX) {
  const time = chart.valueAt(clientX), distance = one => Math.abs(timeOf(one) - time);
  return soundings.reduce((best, one) => distance(one) < distance(best) ? one : best, soundings[0]);
}
