// Text only ever enters the page as text nodes, so no name or message can become markup.

export const $ = id => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter(child => child != null));
  return node;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** Leaves a node alone if nothing changed, so that a selection or a click in it survives a refresh. */
export function show(id, ...children) {
  const target = $(id), wanted = target.cloneNode(false);
  wanted.append(...children.filter(child => child != null));
  if (!target.isEqualNode(wanted)) target.replaceChildren(...wanted.childNodes);
}

export const link = (href, name, note) => html('li', {}, html('a', { href }, `${name} `, html('small', {}, note)));

export const clockTime = time => new Date(time).toISOString().slice(11, 19);

export const dateTime = time => `${new Date(time).toISOString().slice(0, 10)} ${clockTime(time)} UTC`;

export const size = bytes => bytes >= 1e9 ? `${(bytes / 1e9).toFixed(1)} GB`
  : bytes >= 1e6 ? `${(bytes / 1e6).toFixed(1)} MB` : `${Math.ceil(bytes / 1e3)} kB`;

function number(value, decimals, round = Math.round) {
  const scale = 10 ** decimals, digits = Math.max(decimals, 0);
  return (round(Number((value * scale).toFixed(6))) / scale + 0)
    .toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    .replaceAll(',', '\u202f').replace('-', '−');
}

/** A table row for an estimate. Bounds are rounded outwards, so that an interval never looks tighter than it is. */
export function estimateRow(label, estimate, decimals, unit) {
  const { value = null, low = null, high = null } = estimate ?? {};
  const both = low !== null && high !== null;
  if (both && high > low) decimals = Math.min(decimals + 1, 1 - Math.floor(Math.log10(high - low)));
  const [from, to] = [number(low, decimals, Math.floor), number(high, decimals, Math.ceil)];
  const bounds = both ? `${from} to ${to}` : low !== null ? `over ${from}` : high !== null ? `under ${to}` : null;
  const cells = value !== null ? [html('b', {}, `${number(value, decimals)} ${unit}`), bounds && html('small', {}, bounds)]
    : [bounds ? `${bounds} ${unit}` : html('span', { class: 'empty' }, 'not known')];
  return html('tr', {}, html('th', { scope: 'row' }, label), html('td', {}, ...cells));
}

export const kind = disturbance => disturbance.density_cm3?.value < 0 ? 'Depletion' : 'Enhancement';
