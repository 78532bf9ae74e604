import { INK, signedRamp } from "./colours.js";
import { FADED, MAP_KEY_HEIGHT } from "./map.js";
import { floats } from "./numbers.js";
import { bitmap, freshPicture, label, paragraph, ROW_HEIGHT, shape, widest, wrapped } from "./picture.js";
import { explainOnHover } from "./pointer.js";
import { ThinPlate } from "./spline.js";

/** @typedef {{ x: number[], y: number[], sensorOf: number[], spline: ThinPlate, pixels: Float64Array[] }} Head */

const PIXELS = 64;
const SHADES = 10;
const SIDE = 170;

/** Points around the head that take their nearest sensor's value, lest the spline invent a peak where there is none. */
const ANCHORS = 24;
const ANCHOR_RADIUS = 1.15;

/** Of the sensors without a position, as many as fit on about two lines. */
const MAX_LISTED = 6;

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
  const { x, y } = head;
  const radius = (SIDE / 2 - 3) / 1.14;
  const [strongest, drawn] = map.data.leaders ?? [0, 0];
  /** @type {(sensor: number, between: string) => string} */
  const told = (sensor, between) => layout.names[sensor] + between + map.quantity(map.levels[sensor]);
  /** @type {(lead: string, sensor: number) => string[]} */
  const named = (lead, sensor) => {
    const [name, value] = [`${layout.names[sensor]},`, map.quantity(map.levels[sensor])];
    const breaks = [[`${lead}: ${name} ${value}`], [`${lead}: ${name}`, value]];
    return breaks.find((lines) => widest(lines) <= SIDE) ?? [`${lead}:`, ...wrapped(name, SIDE), value];
  };
  const unplaced = layout.names.map((_, k) => k).slice(x.length);
  const above = named("strongest", strongest);
  const below = [
    ...(strongest === drawn ? [] : named("strongest drawn", drawn)),
    unplaced.length === 0 ? "" : `no position: ${someOf(layout.names.slice(x.length))}`,
    layout.pairs && `${layout.pairs} of each pair`,
  ].flatMap((note) => wrapped(note, SIDE));
  const top = above.length * ROW_HEIGHT;
  const picture = freshPicture(host, SIDE, top + SIDE + below.length * ROW_HEIGHT + MAP_KEY_HEIGHT);
  paragraph(picture, above, 0);
  paragraph(picture, below, top + SIDE);
  label(picture, layout.type.toUpperCase(), 0, top + SIDE - 8);
  const centred = shape(picture, "g", { transform: `translate(${SIDE / 2} ${top + SIDE / 2})`, fill: INK });
  const least = layout.pairs ? 0 : -1;
  paintField(centred, head, map, radius, least);
  paintOutline(centred, radius);
  const places = x.map((_, k) => ({ cx: radius * x[k], cy: -radius * y[k] }));
  places.forEach((place) => shape(centred, "circle", { ...place, r: 0.7 }));
  shape(centred, "circle", { ...places[drawn], r: 2.5, fill: "white", stroke: INK });
  map.drawKey(picture, least);
  explainOnHover(picture, (atX, atY) => {
    if (atY > top + SIDE) return unplaced.map((sensor) => told(sensor, ": ")).join("\n");
    const distances = places.map(({ cx, cy }) => Math.hypot(SIDE / 2 + cx - atX, top + SIDE / 2 + cy - atY));
    return told(distances.indexOf(Math.min(...distances)), ": ");
  });
}

/**
 * @param {string[]} names
 * @returns {string}
 */
function someOf(names) {
  return (
    names.slice(0, MAX_LISTED).join(", ") + (names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : "")
  );
}

/**
 * @param {ScalpLayout} layout
 * @returns {Head} what all maps over these sensors have in common
 */
function headOf(layout) {
  const [x, y] = [floats(layout.x), floats(layout.y)];
  const turns = Array.from({ length: ANCHORS }, (_, k) => (2 * Math.PI * k) / ANCHORS);
  const [ringX, ringY] = [Math.cos, Math.sin].map((along) => turns.map((turn) => ANCHOR_RADIUS * along(turn)));
  const [allX, allY] = [x.concat(ringX), y.concat(ringY)];
  const sensorOf = allX.map((_, point) => {
    const distances = x.map((_, k) => Math.hypot(x[k] - allX[point], y[k] - allY[point]));
    return point < x.length ? point : distances.indexOf(Math.min(...distances));
  });
  const spline = new ThinPlate(allX, allY);
  /** @param {number} index */
  const place = (index) => (2 * index) / (PIXELS - 1) - 1;
  const pixels = Array.from({ length: PIXELS * PIXELS }, (_, pixel) =>
    spline.basisAt(place(pixel % PIXELS), -place(Math.floor(pixel / PIXELS))),
  );
  return { x, y, sensorOf, spline, pixels };
}

/**
 * Paints steps of colour, whose edges are the field's contours.
 *
 * @param {Element} centred on the head
 * @param {Head} head
 * @param {import("./map.js").ShownMap} map
 * @param {number} radius of the head
 * @param {number} least the lowest level that the map can have, which the spline may overshoot
 */
function paintField(centred, head, map, radius, least) {
  const field = head.pixels.map(head.spline.through(head.sensorOf.map((sensor) => map.levels[sensor])));
  const shades = Array.from({ length: 2 * SHADES + 1 }, (_, k) => signedRamp(k / (2 * SHADES)));
  const fine = 2 * SIDE;
  const toCoarse = (PIXELS - 1) / fine;
  bitmap(centred, { x: -radius, y: -radius, width: 2 * radius, height: 2 * radius }, fine, fine, (pixel) => {
    const [column, row] = [(pixel % fine) + 0.5, Math.floor(pixel / fine) + 0.5];
    if ((column - SIDE) ** 2 + (row - SIDE) ** 2 > SIDE ** 2) return null;
    const value = Math.min(Math.max(between(field, column * toCoarse, row * toCoarse), least), 1);
    return map.passes(value) ? shades[Math.round(SHADES * (1 + value))] : FADED;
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
