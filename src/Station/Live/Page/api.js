const PATIENCE_MS = 20e3;

async function get(path) {
  const response = await fetch(path, { signal: AbortSignal.timeout(PATIENCE_MS) });
  if (!response.ok) throw Object.assign(new Error((await response.json()).error), { status: response.status });
  return response;
}

export const json = async path => (await get(path)).json();

/** Reads the archive's own tables, which hold numbers and plain words. An empty cell is NaN. */
async function table(path) {
  const [names, ...rows] = (await (await get(path)).text()).trim().split(/\r?\n/).map(line => line.split(','));
  const value = (name, cell) => name === 'mode' ? cell : parseFloat(cell);
  return rows.map(cells => Object.fromEntries(names.map((name, i) => [name, value(name, cells[i])])));
}

/** A sounding with its newest results. What it lacks is null or empty. */
export async function sounding(id) {
  const found = await json(`api/soundings/${id}`);
  const has = name => found.sounding.error === null && found.files.some(file => file.name === found.results + name);
  const url = name => `files/${id}/${found.results}${name}`;
  const [report, analysis, points, echoes, profile] = await Promise.all([
    has('report.json') ? json(url('report.json')) : null,
    has('analysis.json') ? json(url('analysis.json')) : null,
    has('residuals.csv') ? table(url('residuals.csv')) : [],
    has('trace.csv') ? table(url('trace.csv')) : [],
    has('profile.csv') ? table(url('profile.csv')) : [],
  ]);
  const raster = has('raster.png') && analysis?.raster ? { href: url('raster.png'), axes: analysis.raster } : null;
  return { ...found, id, report, points, echoes, profile, raster };
}
