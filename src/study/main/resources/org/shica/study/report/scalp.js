import { INK } from "./colours.js";
import { FADED, MAP_KEY_HEIGHT } from "./map.js";
import { floats } from "./numbers.js";
import { bitmap, freshPicture, label, shape } from "./picture.js";
import { explainOnHover } from "./pointer.js";
import { ThinPlate } from "./spline.js";

/** @typedef {{ spline: ThinPlate, pixels: Float64Array[] }} Head */

const PIXELS = 64;
const SHADES = 10;
const SIDE = 170;

/** @type {WeakMap<ScalpLayout, Head>} */
const heads = new WeakMap();

/**
 * Draws the sensors' values, interpolated over a head seen from above.
 *
 * @param {HTMLElement} host
 * @param {ScalpLayout} layout
 * @param {import("./map.js").ShownMap} map
 */
export function drawScalp(host, layout, map) {
  const head = heads.get(layout) ?? headOf(layout);
  heads.set(layout, head);
  const { x, y } = head.spline;
  const radius = (SIDE / 2 - 3) / 1.14;
  const picture = freshPicture(host, SIDE, SIDE + MAP_KEY_HEIGHT);
  label(picture, layout.type.toUpperCase(), 0, SIDE - 8);
  const centred = shape(picture, "g", { transform: `translate(${SIDE / 2} ${SIDE / 2})`, fill: INK });
  paintField(centred, head, map, radius);
  paintOutline(centred, radius);
  x.forEach((_, k) => shape(centred, "circle", { cx: radius * x[k], cy: -radius * y[k], r: 0.7 }));
  map.drawKey(picture);
  explainOnHover(picture, (atX, atY) => {
    const distances = x.map((_, k) => Math.hypot(SIDE / 2 + radius * x[k] - atX, SIDE / 2 - radius * y[k] - atY));
    const nearest = distances.indexOf(Math.min(...distances));
    return `${layout.names[nearest]}: ${map.print(map.levels[nearest])}`;
  });
}

/**
 * @param {ScalpLayout} layout
 * @returns {Head} what all maps over these sensors have in common
 */
function headOf(layout) {
  const spline = new ThinPlate(floats(layout.x), floats(layout.y));
  /** @param {number} index */
  const place = (index) => (2 * index) / (PIXELS - 1) - 1;
  const pixels = Array.from({ length: PIXELS * PIXELS }, (_, pixel) =>
    spline.basisAt(place(pixel % PIXELS), -place(Math.floor(pixel / PIXELS))),
  );
  return { spline, pixels };
}

/**
 * Paints steps of colour, whose edges are the field's contours.
 *
 * @param {Element} centred on the head
 * @param {Head} head
 * @param {import("./map.js").ShownMap} map
 * @param {number} radius of the head
 */
function paintField(centred, head, map, radius) {
  const field = head.pixels.map(head.spline.through(map.levels));
  const shades = Array.from({ length: 2 * SHADES + 1 }, (_, k) => map.colourOf(k / SHADES - 1) ?? FADED);
  const fine = 2 * SIDE;
  const toCoarse = (PIXELS - 1) / fine;
  bitmap(centred, { x: -radius, y: -radius, width: 2 * radius, height: 2 * radius }, fine, fine, (pixel) => {
    const [column, row] = [(pixel % fine) + 0.5, Math.floor(pixel / fine) + 0.5];
    if ((column - SIDE) ** 2 + (row - SIDE) ** 2 > SIDE ** 2) return null;
    const value = between(field, column * toCoarse, row * toCoarse);
    return shades[Math.round(SHADES * (1 + Math.min(Math.max(value, -1), 1)))];
  });
}

/**
 * @param {number[]} field PIXELS × PIXELS
 * @param {number} column
 * @param {number} row
 * @returns {number} the field between its pixels, bilinearly
 */
function between(field, column, row) {
  const corner = Math.floor(row) * PIXELS + Math.floor(column);
  const across = column % 1;
  const upper = field[corner] + across * (field[corner + 1] - field[corner]);
  const lower = field[corner + PIXELS] + across * (field[corner + PIXELS + 1] - field[corner + PIXELS]);
  return upper + (row % 1) * (lower - upper);
}

/**
 * @param {Element} centred on the head
 * @param {number} radius of the head
 */
function paintOutline(centred, radius) {
  const style = { transform: `scale(${radius})`, fill: "none", stroke: INK, "stroke-width": 1.3 / radius };
  const outline = shape(centred, "g", style);
  const nose = "M-.15 -.99L0 -1.14L.15 -.99";
  const ears = "M.99 -.15C1.13 -.24 1.13 .24 .99 .17M-.99 -.15C-1.13 -.24 -1.13 .24 -.99 .17";
  shape(outline, "circle", { r: 1 });
  shape(outline, "path", { d: nose + ears });
}
