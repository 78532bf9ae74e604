import { paintRows } from "./bars.js";
import { MAP_KEY_HEIGHT } from "./map.js";
import { brief, levels } from "./numbers.js";
import { bitmap, freshPicture, label, paragraph, ROW_HEIGHT, shape, wrapped } from "./picture.js";
import { explainOnHover } from "./pointer.js";

/** Above the slices are their sides, and below them their places. */
const CAPTION_HEIGHT = 20;

/**
 * Draws slices of a volume side by side. Where the map is under its threshold, the underlay shows.
 *
 * @param {HTMLElement} host
 * @param {import("./map.js").ShownMap} map
 */
export function drawSlices(host, map) {
  const { slices = [], underlay = "", summit } = map.data;
  const greys = levels(underlay).map((level) => Array(3).fill(30 + 140 * level));
  const rows = map.strongest ?? [];
  const peak = summit ? `peak: ${map.quantity(summit.value / map.data.peak)} at ${coordinates(summit.place)}` : "";
  const lines = wrapped(peak, host.clientWidth);
  const slot = host.clientWidth / slices.length;
  const room = Math.min(1.15 * slot, 200);
  const panelHeight = Math.round(room + 2 * CAPTION_HEIGHT);
  const rowsTop = panelHeight + 3 + lines.length * ROW_HEIGHT;
  const picture = freshPicture(host, host.clientWidth, rowsTop + rows.length * ROW_HEIGHT + MAP_KEY_HEIGHT);
  shape(picture, "rect", { width: host.clientWidth, height: panelHeight, fill: "black" });
  let pixels = 0;
  const panels = slices.map((slice, k) => {
    const first = pixels;
    pixels += slice.width * slice.height;
    const zoom = Math.min((slot - 8) / slice.width, room / (slice.height * slice.aspect));
    const [width, height] = [zoom * slice.width, zoom * slice.height * slice.aspect];
    const middle = (k + 0.5) * slot;
    const box = { x: middle - width / 2, y: CAPTION_HEIGHT + (room - height) / 2, width, height };
    bitmap(picture, box, slice.width, slice.height, (pixel) => {
      const level = map.levels[first + pixel];
      return Number.isNaN(level) ? null : (map.colourOf(level) ?? greys[first + pixel]);
    });
    /** @type {(text: string, x: number, y: number) => void} */
    const caption = (text, x, y) => label(picture, text, x, y, { anchor: "middle", fill: "#e4e7eb" });
    caption(slice.caption, middle, panelHeight - CAPTION_HEIGHT / 2);
    [...slice.sides].forEach((letter, side) => caption(letter, middle + (side - 0.5) * 0.6 * slot, CAPTION_HEIGHT / 2));
    return { slice, box, first };
  });
  paragraph(picture, lines, panelHeight + 3);
  if (rows.length > 0) paintRows(picture, rows, map, rowsTop, host.clientWidth);
  map.drawKey(picture);
  explainOnHover(picture, (x, y) => {
    const { slice, box, first } = panels[Math.min(Math.max(Math.floor(x / slot), 0), panels.length - 1)];
    const column = Math.floor(((x - box.x) / box.width) * slice.width);
    const row = Math.floor(((y - box.y) / box.height) * slice.height);
    if (column < 0 || column >= slice.width || row < 0 || row >= slice.height) return "";
    const level = map.levels[first + row * slice.width + column];
    const place = slice.corner.map((start, axis) => start + column * slice.right[axis] + row * slice.down[axis]);
    return `${Number.isNaN(level) ? "outside the mask" : map.quantity(level)} at ${coordinates(place)}`;
  });
}

/**
 * @param {number[]} place in millimetres
 * @returns {string}
 */
function coordinates(place) {
  return `${place.map((value, axis) => `${"xyz"[axis]} = ${brief(Math.round(10 * value) / 10, 6)}`).join(", ")} mm`;
}
