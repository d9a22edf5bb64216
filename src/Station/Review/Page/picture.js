// Draws the ionogram under review, and finds echoes in it.
import { Chart, extent } from './chart.js';
import { $, svg } from './dom.js';

const LETTERS = { ordinary: 'o', extraordinary: 'x' };
const REACH_PX = 14, GAP_MHZ = 0.25, FULLEST_KM = 800;

let chart = null;

const spot = echo => [echo.mhz, echo.km];

/** The range that shows some echoes. */
export const around = (echoes, leastMhz, leastKm) => ({
  x: extent(echoes.map(echo => echo.mhz), leastMhz, [1, 10]), y: extent(echoes.map(echo => echo.km), leastKm, [0, 600]),
});

/** All of the sweep, up to the highest trace. */
export function whole({ raster, echoes, scaled }) {
  const topKm = Math.max(FULLEST_KM, ...scaled.echoes.filter(echo => echo.kind === 'overhead').map(echo => 1.05 * echo.km));
  return raster ? { x: [raster.axes.start_mhz, raster.axes.stop_mhz], y: [0, Math.min(topKm, raster.axes.top_km)] } : around(echoes, 1, 100);
}

export function drawPicture(sounding, view, chosen, fit) {
  chart = new Chart('ionogram', { ...view, xLabel: 'Frequency (MHz)', yLabel: 'Virtual height (km)' });
  if (!sounding) return;
  if (sounding.raster) chart.raster(`data:image/png;base64,${sounding.raster.png}`, sounding.raster.axes);
  const { echoes } = sounding.scaled;
  chart.dots(chosen.map(spot), 'chosen');
  chart.dots(echoes.filter(echo => echo.kind !== 'overhead' && echo.kind !== 'extra').map(spot), 'unused');
  chart.dots(echoes.filter(echo => echo.kind === 'extra').map(spot), 'extra large');
  chart.dots(echoes.filter(echo => echo.kind === 'overhead' && !echo.mode).map(spot), 'large');
  for (const [mode, letter] of Object.entries(LETTERS)) {
    chart.dots(echoes.filter(echo => echo.kind === 'overhead' && echo.mode === mode).map(spot), `${letter} large`);
    const curve = (fit?.points ?? []).filter(point => point.mode === mode && point.km !== null).sort((a, b) => a.mhz - b.mhz);
    chart.curve(curve.map(spot), 'fitted', GAP_MHZ);
  }
  const foF2 = sounding.scaled.values[0].read.value;
  if (foF2 !== null) chart.cursor(foF2);
}

/** Calls back with the indexes of the echoes that were clicked or dragged over, and whether to add them. */
export function onChoice(echoesNow, choose) {
  const root = $('ionogram'), box = svg('rect', { class: 'box' });
  const place = event => [event.clientX - root.getBoundingClientRect().left, event.clientY - root.getBoundingClientRect().top];
  const corners = (a, b) => ({ x: Math.min(a[0], b[0]), y: Math.min(a[1], b[1]), width: Math.abs(a[0] - b[0]), height: Math.abs(a[1] - b[1]) });
  let from = null;
  root.onpointerdown = event => {
    from = place(event);
    root.setPointerCapture(event.pointerId);
  };
  root.onpointermove = event => {
    if (!from) return;
    for (const [name, value] of Object.entries(corners(from, place(event)))) box.setAttribute(name, value);
    root.append(box);
  };
  root.onpointerup = event => {
    if (!from) return;
    const { x, y, width, height } = corners(from, place(event));
    const pixels = echoesNow().map((echo, i) => ({ i, dx: chart.x(echo.mhz) - x, dy: chart.y(echo.km) - y }));
    const distance = ({ dx, dy }) => Math.hypot(dx, dy);
    const found = width + height > 6 ? pixels.filter(({ dx, dy }) => dx >= 0 && dx <= width && dy >= 0 && dy <= height)
      : pixels.filter(one => distance(one) < REACH_PX).sort((a, b) => distance(a) - distance(b)).slice(0, 1);
    from = null;
    choose(found.map(one => one.i), event.shiftKey);
  };
}
