import { bitmap, explainOnHover, freshCanvas } from "./canvas.js";
import { INK, signedRamp } from "./colours.js";
import { brief, floats } from "./numbers.js";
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
 * @param {number[]} values from -1 to 1
 */
export function drawScalp(host, layout, values) {
  const head = heads.get(layout) ?? headOf(layout);
  heads.set(layout, head);
  const { x, y } = head.spline;
  const radius = (SIDE / 2 - 3) / 1.14;
  const pen = freshCanvas(host, SIDE, SIDE);
  pen.fillText(layout.type.toUpperCase(), 0, SIDE - 8);
  pen.translate(SIDE / 2, SIDE / 2);
  paintField(pen, head, values, radius);
  paintOutline(pen, radius);
  x.forEach((_, k) => pen.fillRect(radius * x[k] - 0.6, -radius * y[k] - 0.6, 1.2, 1.2));
  explainOnHover(pen, (atX, atY) => {
    const distances = x.map((_, k) => Math.hypot(SIDE / 2 + radius * x[k] - atX, SIDE / 2 - radius * y[k] - atY));
    const nearest = distances.indexOf(Math.min(...distances));
    return `${layout.names[nearest]}: ${brief(values[nearest], 2)}`;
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
 * @param {CanvasRenderingContext2D} pen
 * @param {Head} head
 * @param {number[]} values
 * @param {number} radius of the head
 */
function paintField(pen, head, values, radius) {
  const field = head.pixels.map(head.spline.through(values));
  const shades = Array.from({ length: 2 * SHADES + 1 }, (_, k) => signedRamp(k / (2 * SHADES)));
  const fine = 2 * SIDE;
  const toCoarse = (PIXELS - 1) / fine;
  const image = bitmap(fine, fine, (pixel) => {
    const value = between(field, ((pixel % fine) + 0.5) * toCoarse, (Math.floor(pixel / fine) + 0.5) * toCoarse);
    return shades[Math.round(SHADES * (1 + Math.min(Math.max(value, -1), 1)))];
  });
  pen.save();
  pen.beginPath();
  pen.arc(0, 0, radius, 0, 2 * Math.PI);
  pen.clip();
  pen.drawImage(image, -radius, -radius, 2 * radius, 2 * radius);
  pen.restore();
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
 * @param {CanvasRenderingContext2D} pen
 * @param {number} radius of the head
 */
function paintOutline(pen, radius) {
  const outline = new Path2D();
  outline.arc(0, 0, radius, 0, 2 * Math.PI);
  outline.moveTo(-0.15 * radius, -0.99 * radius);
  outline.lineTo(0, -1.14 * radius);
  outline.lineTo(0.15 * radius, -0.99 * radius);
  for (const side of [-1, 1]) {
    const [root, tip] = [0.99 * side * radius, 1.13 * side * radius];
    outline.moveTo(root, -0.15 * radius);
    outline.bezierCurveTo(tip, -0.24 * radius, tip, 0.24 * radius, root, 0.17 * radius);
  }
  pen.strokeStyle = INK;
  pen.lineWidth = 1.3;
  pen.stroke(outline);
}
