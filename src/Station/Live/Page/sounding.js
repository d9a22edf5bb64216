// The panels of the chosen sounding.
import { Chart, extent } from './chart.js';
import { $, html, link, show, dateTime, size, estimateRow, kind } from './dom.js';

const VERDICTS = { quiet: 'Quiet', disturbed: 'Disturbed', undetermined: 'Undetermined', no_echo: 'No echo', error: 'No result' };
const MODES = ['o', 'x'];
const FREQUENCY = 'Frequency (MHz)';
const GAP_MHZ = 0.2;

const series = (points, mode, column) =>
  points.filter(point => point.mode === mode).map(point => [point.frequency_mhz, point[column]]);

function drawIonogram({ raster, points = [], echoes = [] }) {
  const topKm = Math.max(600, ...echoes.map(echo => echo.virtual_height_km * 1.1).filter(Number.isFinite));
  const chart = new Chart('ionogram', {
    x: raster ? [raster.axes.start_mhz, raster.axes.stop_mhz] : [1, 10],
    y: [0, Math.min(topKm, raster?.axes.top_km ?? topKm)],
    xLabel: FREQUENCY,
    yLabel: 'Virtual height (km)',
  });
  if (raster) chart.raster(raster.href, raster.axes);
  else chart.note('No ionogram');
  for (const mode of MODES) {
    chart.dots(series(echoes, mode, 'virtual_height_km'), mode);
    chart.curve(series(points, mode, 'fitted_height_km'), 'fitted', GAP_MHZ);
  }
}

function drawAmplitudes({ points = [], report }) {
  const column = name => points.map(point => point[name]);
  const x = extent(column('frequency_mhz'), 0.2, [1, 10]), residuals = column('background_amplitude_residual_db');
  const levels = extent(column('amplitude_db'), 10, [0, 60]);
  const amplitude = new Chart('amplitude', { x, y: levels, xLabel: FREQUENCY, yLabel: 'Amplitude (dB)' });
  const [low, high] = extent([...residuals, 0], 6);
  const withMarks = [low - (high - low) * 0.1, high];
  const residual = new Chart('residual', { x, y: withMarks, xLabel: FREQUENCY, yLabel: 'Residual (dB)' });
  residual.curve(x.map(frequency => [frequency, 0]), 'unused');
  for (const mode of MODES) {
    amplitude.curve(series(points, mode, 'background_amplitude_db'), `${mode} dashed`, GAP_MHZ);
    amplitude.dots(series(points, mode, 'amplitude_db'), mode);
    amplitude.curve(series(points, mode, 'fitted_amplitude_db'), mode, GAP_MHZ);
    residual.dots(series(points, mode, 'background_amplitude_residual_db'), mode);
    residual.curve(series(points, mode, 'background_amplitude_residual_db'), mode, GAP_MHZ);
  }
  for (const minimum of report?.minima ?? []) {
    const near = series(points, minimum.mode, 'background_amplitude_residual_db')
      .filter(([frequency, db]) => Math.abs(frequency - minimum.frequency_mhz) <= minimum.width_mhz / 2 && Number.isFinite(db));
    if (near.length > 0) residual.mark([minimum.frequency_mhz, Math.min(...near.map(point => point[1]))], minimum.mode);
  }
  if (!residuals.some(Number.isFinite)) [amplitude, residual].forEach(chart => chart.note('No amplitudes were fitted'));
}

function drawProfile({ profile = [] }) {
  const line = (rows, column) => rows.map(row => [row[column] / 1e5, row.height_km]);
  const chart = new Chart('profile', {
    x: [0, 1.05 * Math.max(1, ...profile.map(row => row.density_high_cm3 / 1e5))],
    y: extent(profile.map(row => row.height_km), 20, [80, 400]),
    xLabel: 'Density (10⁵ cm⁻³)',
    yLabel: 'True height (km)',
  });
  chart.curve([...line(profile, 'density_low_cm3'), ...line(profile, 'density_high_cm3').reverse()], 'band');
  chart.curve(line(profile, 'density_cm3'), 'fitted');
  chart.dots(line(profile.filter(row => row.seen), 'density_cm3'), 'o');
  if (profile.length === 0) chart.note('No profile');
}

const CHARACTERISTICS = {
  fof2_mhz: 'foF2', fxi_mhz: 'fxI', fof1_mhz: 'foF1', foe_mhz: 'foE', foes_mhz: 'foEs', fmin_mhz: 'fmin',
  hf_km: 'h′F', hf2_km: 'h′F2', he_km: 'h′E', hes_km: 'h′Es', muf3000_mhz: 'MUF(3000)', m3000f2: 'M(3000)F2',
};

// As on a printed ionogram: a value or a bound, and then the letters. The interval shows on hovering.
function showCharacteristics(all) {
  const entries = Object.entries(CHARACTERISTICS).filter(([name]) => all?.intervals[name]).map(([name, label]) => {
    const { value, low, high } = all.intervals[name];
    const { qualifying, descriptive } = all.letters[name];
    const [decimals, unit] = name.endsWith('_km') ? [0, ' km'] : [2, name.endsWith('_mhz') ? ' MHz' : ''];
    const sign = value !== null ? '' : low !== null ? '>' : '<';
    const title = low !== null && high !== null ? `${low.toFixed(decimals)} to ${high.toFixed(decimals)}` : '';
    const text = `${sign}${(value ?? low ?? high).toFixed(decimals)}${unit} ${qualifying ?? ''}${descriptive ?? ''}`;
    return html('div', {}, html('dt', {}, label), html('dd', { title }, text.trim()));
  });
  const spread = all?.spread_f ? html('div', {}, html('dt', {}, 'Spread F'), html('dd', {}, 'yes')) : null;
  show('characteristics', ...entries, spread, entries.length === 0 ? html('div', { class: 'empty' }, 'None is scaled.') : null);
}

function showSizes(report) {
  const tables = (report?.disturbances ?? []).map(one => html('table', {},
    html('caption', {}, kind(one)),
    estimateRow('Density', one.density_cm3, -2, 'cm⁻³'),
    estimateRow('Height', one.height_km, 1, 'km'),
    estimateRow('Half-width', one.half_width_km, 1, 'km'),
    estimateRow('Horizontally', one.horizontal_half_width_km, -1, 'km')));
  const none = report?.status === 'quiet' ? 'None is seen.' : 'No size can be given.';
  show('disturbances', ...tables, tables.length === 0 ? html('p', { class: 'empty' }, none) : null);

  const intervals = report?.background.intervals ?? {};
  show('background',
    estimateRow('foF2', intervals.fof2_mhz, 2, 'MHz'),
    estimateRow('hmF2', intervals.hmf2_km, 0, 'km'),
    estimateRow('foE', intervals.foe_mhz, 2, 'MHz'));
  showCharacteristics(report?.characteristics);
  show('warnings', ...(report?.warnings ?? []).map(warning => html('li', {}, warning)));
}

/** `chosen` is what api.sounding gives, or null before there is one. `isEmpty` says that the station has none. */
export function showSounding(chosen, isEmpty) {
  if (!chosen && isEmpty) {
    show('status', 'No sounding yet');
    show('statement', 'The first result appears here a few seconds after its sweep.');
  } else if (chosen) {
    const { status, time_utc: time, error } = chosen.sounding;
    Object.assign($('verdict').dataset, { status, id: chosen.id });
    show('status', VERDICTS[status] ?? status);
    show('time', dateTime(time), chosen.report?.edited ? ' · edited' : chosen.results ? ' · reprocessed' : null);
    show('statement', error ?? chosen.report?.statement);
    show('downloads', error ? null : link(`api/soundings/${chosen.id}/ionogram.png`, 'Labelled ionogram', 'PNG'),
      ...chosen.files.map(file => link(`files/${chosen.id}/${file.name}`, file.name, size(file.bytes))));
  }
  showSizes(chosen?.report);
  drawIonogram(chosen ?? {});
  drawAmplitudes(chosen ?? {});
  drawProfile(chosen ?? {});
}
