import { cssColour, INK, risingRamp, signedRamp } from "./colours.js";
import { distinctLabels } from "./labels.js";
import { brief, floats } from "./numbers.js";
import { colourBar, freshPicture, label, shape, widest } from "./picture.js";
import { explainOnHover } from "./pointer.js";

/** @typedef {{ left: number, top: number, cellWidth: number, cellHeight: number }} Cells */

const KEY_HEIGHT = 34;

/** Room for the colour bar, its two numbers and a word on its scale. */
const KEY_WIDTH = 300;
const LABEL_PITCH = 12;

/**
 * Draws a table of numbers as coloured cells under a key, with as many labels as fit.
 *
 * @param {HTMLElement} host
 * @param {HeatMapSpec} spec
 */
export function drawHeatMap(host, spec) {
  const values = floats(spec.values);
  const rows = distinctLabels(spec.rows, 40);
  const columns = distinctLabels(spec.columns, 22);
  const left = Math.ceil(widest(rows)) + 8;
  const cells = {
    left,
    top: KEY_HEIGHT,
    cellWidth: Math.min((host.clientWidth - left - 8) / columns.length, 84),
    cellHeight: Math.min(Math.max(420 / rows.length, 3), 26),
  };
  const upright = widest(columns) > cells.cellWidth - 4;
  const labelHeight = upright ? widest(columns) + 8 : 20;
  const needed = left + Math.max(columns.length * cells.cellWidth + 8, KEY_WIDTH + widest([spec.label]));
  const picture = freshPicture(
    host,
    Math.min(Math.ceil(needed), host.clientWidth),
    cells.top + rows.length * cells.cellHeight + labelHeight,
  );
  paintKey(picture, spec, left);
  paintCells(picture, spec, values, cells);
  labelCells(picture, rows, columns, cells, upright);
  explainOnHover(picture, (x, y) => {
    const row = Math.floor((y - cells.top) / cells.cellHeight);
    const column = Math.floor((x - left) / cells.cellWidth);
    if (!(row in rows && column in columns)) return "";
    return `${spec.rows[row]}, ${spec.columns[column]}: ${brief(values[row * columns.length + column])}`;
  });
}

/**
 * @param {HeatMapSpec} spec
 * @param {number} value
 * @returns {number[]}
 */
function cellColour(spec, value) {
  if (spec.scale === "log") return risingRamp(Math.log(value / spec.low) / Math.log(spec.high / spec.low));
  return rampOf(spec)((value - spec.low) / (spec.high - spec.low));
}

/**
 * @param {HeatMapSpec} spec
 * @returns {import("./colours.js").Ramp}
 */
function rampOf(spec) {
  return spec.scale === "signed" ? signedRamp : risingRamp;
}

/**
 * @param {SVGSVGElement} picture
 * @param {HeatMapSpec} spec
 * @param {number} left
 */
function paintKey(picture, spec, left) {
  const [low, high, width] = [brief(spec.low, 2), brief(spec.high, 2), 140];
  const x = left + widest([low]) + 6;
  label(picture, low, left, 14);
  colourBar(picture, { x, y: 9, width, height: 10 }, rampOf(spec));
  label(picture, high, x + width + 6, 14);
  label(picture, spec.scale === "log" ? `${spec.label} (log scale)` : spec.label, x + width + widest([high]) + 18, 14);
}

/**
 * @param {SVGSVGElement} picture
 * @param {HeatMapSpec} spec
 * @param {number[]} values
 * @param {Cells} cells
 */
function paintCells(picture, spec, values, { left, top, cellWidth, cellHeight }) {
  // Cells too narrow for a gap overlap a little, so that no seam shows between them.
  const gap = Math.min(cellWidth, cellHeight) > 8 ? 1 : -0.5;
  const [width, height] = [cellWidth - gap, cellHeight - gap];
  const marked = new Set(spec.marked);
  values.forEach((value, cell) => {
    const x = left + (cell % spec.columns.length) * cellWidth;
    const y = top + Math.floor(cell / spec.columns.length) * cellHeight;
    const colour = Number.isNaN(value) ? [240, 242, 245] : cellColour(spec, value);
    shape(picture, "rect", { x, y, width, height, fill: cssColour(colour) });
    if (cellWidth >= 36 && cellHeight >= 14 && !Number.isNaN(value)) {
      const fill = 0.3 * colour[0] + 0.6 * colour[1] + 0.1 * colour[2] > 140 ? INK : "white";
      const text = spec.scale === "signed" && Math.abs(value) < 1 ? twoDecimals(value) : brief(value, 2);
      label(picture, text, x + width / 2, y + height / 2, { anchor: "middle", fill });
    }
    if (marked.has(cell)) {
      const inside = { x: x + 1, y: y + 1, width: Math.max(width - 2, 1), height: Math.max(height - 2, 1) };
      shape(picture, "rect", { ...inside, fill: "none", stroke: "white", "stroke-width": 4 });
      shape(picture, "rect", { ...inside, fill: "none", stroke: "black", "stroke-width": 2 });
    }
  });
}

/**
 * @param {SVGSVGElement} picture
 * @param {string[]} rows
 * @param {string[]} columns
 * @param {Cells} cells
 * @param {boolean} upright whether the columns' labels are turned
 */
function labelCells(picture, rows, columns, { left, top, cellWidth, cellHeight }, upright) {
  const bottom = top + rows.length * cellHeight;
  for (let row = 0; row < rows.length; row += Math.ceil(LABEL_PITCH / cellHeight)) {
    label(picture, rows[row], left - 6, top + (row + 0.5) * cellHeight, { anchor: "end" });
  }
  for (let column = 0; column < columns.length; column += Math.ceil(LABEL_PITCH / cellWidth)) {
    const x = left + (column + 0.5) * cellWidth;
    if (upright) label(picture, columns[column], x, bottom + 4, { anchor: "end", turn: 90 });
    else label(picture, columns[column], x, bottom + 10, { anchor: "middle" });
  }
}

/**
 * @param {number} value
 * @returns {string} without a sign if it rounds to 0
 */
function twoDecimals(value) {
  return (value <= -0.005 ? "−" : "") + Math.abs(value).toFixed(2);
}
