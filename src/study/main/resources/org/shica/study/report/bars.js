import { cssColour, INK, MUTED } from "./colours.js";
import { FADED, MAP_KEY_HEIGHT } from "./map.js";
import { shorten } from "./numbers.js";
import { freshPicture, label, ROW_HEIGHT, shape, widest } from "./picture.js";
import { explainOnHover } from "./pointer.js";

/** @typedef {import("./map.js").ShownMap} ShownMap */

const PROFILE_HEIGHT = 74;

/**
 * Draws a named bar for each channel. Where there are too many, it draws a profile of all, and names the strongest.
 *
 * @param {HTMLElement} host
 * @param {BarsLayout} layout
 * @param {ShownMap} map
 */
export function drawBars(host, layout, map) {
  const rows = map.strongest;
  const named = rows ?? layout.names.map((name, k) => ({ name, level: map.levels[k] }));
  const top = rows ? PROFILE_HEIGHT + 2 * ROW_HEIGHT + 2 : 4;
  const width = host.clientWidth;
  const picture = freshPicture(host, width, top + named.length * ROW_HEIGHT + 4 + MAP_KEY_HEIGHT);
  if (rows) paintProfile(picture, layout, map, width);
  paintRows(picture, named, map, top, width);
  map.drawKey(picture);
  explainOnHover(picture, (x, y) => {
    const row = named[Math.floor((y - top) / ROW_HEIGHT)];
    if (row) return `${row.name}: ${map.quantity(row.level)}`;
    if (!rows || y > PROFILE_HEIGHT) return "";
    const bar = strongestNear(map.levels, x / width, 1 / width);
    return `${layout.names[bar]}: ${map.quantity(map.levels[bar])}`;
  });
}

/**
 * Bars may be thinner than the pointer's step, which must not skip a peak.
 *
 * @param {number[]} bars
 * @param {number} place from 0 to 1
 * @param {number} pixel on the same scale
 * @returns {number}
 */
function strongestNear(bars, place, pixel) {
  let best = Math.min(Math.max(Math.floor((place - pixel / 2) * bars.length), 0), bars.length - 1);
  for (let k = best; k < Math.min((place + pixel / 2) * bars.length, bars.length); k++) {
    if (Math.abs(bars[k]) > Math.abs(bars[best])) best = k;
  }
  return best;
}

/**
 * @param {SVGSVGElement} picture
 * @param {BarsLayout} layout
 * @param {ShownMap} map
 * @param {number} width
 */
function paintProfile(picture, { names }, map, width) {
  const [pitch, zero] = [width / names.length, PROFILE_HEIGHT / 2];
  map.levels.forEach((level, k) => {
    const height = Math.abs(level) * (zero - 3);
    const bar = { x: k * pitch, y: level > 0 ? zero - height : zero, width: pitch > 4 ? pitch - 1 : pitch, height };
    shape(picture, "rect", { ...bar, fill: cssColour(map.colourOf(level) ?? FADED) });
  });
  shape(picture, "path", { d: `M0 ${zero}H${width}`, stroke: MUTED, "stroke-width": 0.5 });
  const y = PROFILE_HEIGHT + 5;
  label(picture, shorten(names[0], 14), 0, y);
  label(picture, "channel", width / 2, y, { anchor: "middle" });
  label(picture, shorten(names[names.length - 1], 14), width, y, { anchor: "end" });
  label(picture, "strongest:", 0, y + ROW_HEIGHT + 2, { fill: INK });
}

/**
 * @param {SVGSVGElement} picture
 * @param {{ name: string, level: number }[]} rows
 * @param {ShownMap} map
 * @param {number} top
 * @param {number} width
 */
export function paintRows(picture, rows, map, top, width) {
  const names = rows.map(({ name }) => shorten(name, Math.floor(width / 12)));
  const values = rows.map(({ level }) => map.print(level));
  const left = widest(names) + 6;
  const [least, most] = [Math.min, Math.max].map((extreme) => extreme(0, ...rows.map(({ level }) => level)));
  const reach = (width - left - widest(values) - 6) / (most - least || 1);
  const zero = left - reach * least;
  rows.forEach(({ level }, k) => {
    const y = top + (k + 0.5) * ROW_HEIGHT;
    const bar = { x: zero + reach * Math.min(level, 0), y: y - 5, width: reach * Math.abs(level), height: 10 };
    label(picture, names[k], 0, y, { fill: INK });
    shape(picture, "rect", { ...bar, fill: cssColour(map.colourOf(level) ?? FADED) });
    label(picture, values[k], width, y, { anchor: "end" });
  });
  const d = `M${zero} ${top}v${rows.length * ROW_HEIGHT}`;
  shape(picture, "path", { d, stroke: MUTED, "stroke-width": 0.5 });
}
