import { $, svg, clockTime } from './dom.js';

export const DAY_MS = 864e5;
const MINUTE_MS = 60e3;
const TIME_STEPS_MS = [1 / 6, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 7200, 14400]
  .map(minutes => minutes * MINUTE_MS);

/** The range of some values with a margin, no narrower than `least`; `fallback` if there are none. */
export function extent(values, least, fallback) {
  const known = values.filter(Number.isFinite);
  if (known.length === 0) return fallback;
  const low = known.reduce((a, b) => Math.min(a, b)), high = known.reduce((a, b) => Math.max(a, b));
  const half = Math.max((high - low) * 1.14, least) / 2;
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

function ticks([low, high], most, isTime) {
  const rough = (high - low) / Math.max(most, 2), decade = 10 ** Math.floor(Math.log10(rough));
  const steps = isTime ? TIME_STEPS_MS : [1, 2, 5, 10].map(factor => factor * decade);
  const step = steps.find(candidate => candidate >= rough) ?? steps.at(-1), found = [];
  for (let i = Math.ceil(low / step); i * step <= high && found.length < 100; i++) {
    const isDate = isTime && high - low > DAY_MS * 1.2 && (i * step) % DAY_MS === 0;
    const label = isDate ? new Date(i * step).toISOString().slice(5, 10)
      : isTime ? clockTime(i * step).slice(0, step < MINUTE_MS ? 8 : 5)
      : (i * step + 0).toFixed(Math.max(0, -Math.floor(Math.log10(step)))).replace('-', '−');
    found.push([i * step, label]);
  }
  return found;
}

/** Axes drawn in an svg element at its present size. Points are [x, y], and those that are not finite are left out. */
export class Chart {
  constructor(id, { x, y, xLabel, yLabel, isTime = false }) {
    this.root = $(id);
    const { width, height } = this.root.getBoundingClientRect();
    const [left, top, right, bottom] = [48, 5, Math.max(width - 8, 49), Math.max(height - (xLabel ? 34 : 6), 6)];
    Object.assign(this, { left, top, right, bottom, xRange: x });
    this.x = value => left + (value - x[0]) / (x[1] - x[0]) * (right - left);
    this.y = value => bottom - (value - y[0]) / (y[1] - y[0]) * (bottom - top);

    const box = { x: left, y: top, width: right - left, height: bottom - top };
    const text = (attributes, words) => svg('text', { 'text-anchor': 'middle', ...attributes }, words);
    const parts = [];
    for (const [value, label] of ticks(x, box.width / (isTime ? 64 : 40), isTime)) {
      parts.push(svg('path', { class: 'grid', d: `M${this.x(value)} ${top}V${bottom}` }));
      if (xLabel && this.x(value) < width - label.length * 3.5) parts.push(text({ x: this.x(value), y: bottom + 15 }, label));
    }
    for (const [value, label] of ticks(y, box.height / 24, false)) {
      parts.push(svg('path', { class: 'grid', d: `M${left} ${this.y(value)}H${right}` }));
      parts.push(text({ x: left - 5, y: this.y(value) + 4, 'text-anchor': 'end' }, label));
    }
    this.data = svg('g', { 'clip-path': `url(#${id}-box)` });
    this.root.replaceChildren(
      svg('clipPath', { id: `${id}-box` }, svg('rect', box)),
      ...parts,
      this.data,
      svg('rect', { class: 'frame', ...box }),
      text({ x: (left + right) / 2, y: height - 3 }, xLabel),
      text({ transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)` }, yLabel));
  }

  /** The x value under a pointer. */
  valueAt(clientX) {
    const share = (clientX - this.root.getBoundingClientRect().left - this.left) / (this.right - this.left);
    return this.xRange[0] + share * (this.xRange[1] - this.xRange[0]);
  }

  #at([x, y]) {
    return `${this.x(x).toFixed(1)} ${this.y(y).toFixed(1)}`;
  }

  #path(style, steps) {
    if (steps.length > 0) this.data.append(svg('path', { class: style, d: steps.join('') }));
  }

  /** A line that breaks wherever x jumps by more than `gap`. */
  curve(points, style, gap = Infinity) {
    const known = points.filter(point => point.every(Number.isFinite));
    this.#path(`curve ${style}`, known.map((point, i) =>
      (i > 0 && point[0] - known[i - 1][0] <= gap ? 'L' : 'M') + this.#at(point)));
  }

  dots(points, style) {
    this.#path(`dots ${style}`, points.filter(point => point.every(Number.isFinite)).map(point => `M${this.#at(point)}h.01`));
  }

  /** Upright lines, each [x, low, high]. */
  bars(bars, style) {
    this.#path(`bars ${style}`, bars.filter(bar => bar.every(Number.isFinite))
      .map(([x, low, high]) => `M${this.#at([x, low])}L${this.#at([x, high])}`));
  }

  /** Blocks that stand on the lower axis, each [from, to], `height` pixels tall. */
  blocks(spans, style, height = this.bottom - this.top) {
    this.#path(`block ${style}`, spans.map(([from, to]) =>
      `M${this.x(from).toFixed(1)} ${this.bottom}v${-height}h${Math.max(this.x(to) - this.x(from), 1).toFixed(1)}v${height}z`));
  }

  cursor(x) {
    this.#path('cursor', [`M${this.x(x)} ${this.top}V${this.bottom}`]);
  }

  /** A mark that points up at a place from below. */
  mark([x, y], style) {
    this.data.append(svg('text', { class: `mark ${style}`, x: this.x(x), y: this.y(y) + 15, 'text-anchor': 'middle' }, '▲'));
  }

  note(words) {
    const [x, y] = [(this.left + this.right) / 2, (this.top + this.bottom) / 2];
    this.root.append(svg('text', { x, y, 'text-anchor': 'middle' }, words));
  }

  /** A picture without axes, whose edges are given. */
  raster(href, axes) {
    const [x, y] = [this.x(axes.start_mhz), this.y(axes.top_km)];
    const [width, height] = [this.x(axes.stop_mhz) - x, this.y(axes.bottom_km) - y];
    this.data.append(svg('image', { href, x, y, width, height, preserveAspectRatio: 'none' }));
  }
}
