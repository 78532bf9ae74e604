import { bitmap, explainOnHover, freshCanvas, uprightLabel, widest } from "./canvas.js";
import { ALERT, cssColour, INK, MUTED, risingRamp, signedRamp } from "./colours.js";
import { brief, floats, shorten } from "./numbers.js";

/** @typedef {{ left: number, top: number, cellWidth: number, cellHeight: number }} Cells */

const KEY_HEIGHT = 34;
const LABEL_PITCH = 13;

/**
 * Draws a table of numbers as coloured cells under a key, with as many labels as fit.
 *
 * @param {HTMLElement} host
 * @param {HeatMapSpec} spec
 */
export function drawHeatMap(host, spec) {
  const values = floats(spec.values);
  const rows = spec.rows.map((name) => shorten(name, 40));
  const columns = spec.columns.map((name) => shorten(name, 22));
  const ruler = freshCanvas(host, 1, 1);
  const left = Math.ceil(widest(ruler, rows)) + 8;
  const cells = {
    left,
    top: KEY_HEIGHT,
    cellWidth: Math.min((host.clientWidth - left - 8) / columns.length, 84),
    cellHeight: Math.min(Math.max(420 / rows.length, 3), 26),
  };
  const upright = widest(ruler, columns) > cells.cellWidth - 4;
  const labelHeight = upright ? widest(ruler, columns) + 8 : 20;
  const pen = freshCanvas(host, host.clientWidth, cells.top + rows.length * cells.cellHeight + labelHeight);
  paintKey(pen, spec, left);
  paintCells(pen, spec, values, cells);
  labelCells(pen, rows, columns, cells, upright);
  explainOnHover(pen, (x, y) => {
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
 * @param {CanvasRenderingContext2D} pen
 * @param {HeatMapSpec} spec
 * @param {number} left
 */
function paintKey(pen, spec, left) {
  const [low, high, length] = [brief(spec.low, 2), brief(spec.high, 2), 140];
  const start = left + widest(pen, [low]) + 6;
  pen.fillStyle = MUTED;
  pen.fillText(low, left, 14);
  pen.drawImage(
    bitmap(length, 1, (pixel) => rampOf(spec)(pixel / (length - 1))),
    start,
    9,
    length,
    10,
  );
  pen.fillText(`${high}    ${spec.label}`, start + length + 6, 14);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {HeatMapSpec} spec
 * @param {number[]} values
 * @param {Cells} cells
 */
function paintCells(pen, spec, values, { left, top, cellWidth, cellHeight }) {
  // Cells too narrow for a gap overlap a little, so that no seam shows between them.
  const gap = Math.min(cellWidth, cellHeight) > 8 ? 1 : -0.5;
  const marked = new Set(spec.marked);
  pen.textAlign = "center";
  values.forEach((value, cell) => {
    const x = left + (cell % spec.columns.length) * cellWidth;
    const y = top + Math.floor(cell / spec.columns.length) * cellHeight;
    const colour = Number.isNaN(value) ? [240, 242, 245] : cellColour(spec, value);
    pen.fillStyle = cssColour(colour);
    pen.fillRect(x, y, cellWidth - gap, cellHeight - gap);
    if (cellWidth >= 36 && cellHeight >= 14 && !Number.isNaN(value)) {
      pen.fillStyle = 0.3 * colour[0] + 0.6 * colour[1] + 0.1 * colour[2] > 140 ? INK : "white";
      const rounded = spec.scale === "signed" ? Math.round(100 * value) / 100 : value;
      pen.fillText(brief(rounded, 2), x + cellWidth / 2, y + cellHeight / 2, cellWidth - 4);
    }
    if (marked.has(cell)) {
      pen.strokeStyle = ALERT;
      pen.lineWidth = 2;
      pen.strokeRect(x + 1, y + 1, cellWidth - gap - 2, cellHeight - gap - 2);
    }
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string[]} rows
 * @param {string[]} columns
 * @param {Cells} cells
 * @param {boolean} upright whether the columns' labels are turned
 */
function labelCells(pen, rows, columns, { left, top, cellWidth, cellHeight }, upright) {
  const bottom = top + rows.length * cellHeight;
  pen.fillStyle = MUTED;
  pen.textAlign = "right";
  for (let row = 0; row < rows.length; row += Math.ceil(LABEL_PITCH / cellHeight)) {
    pen.fillText(rows[row], left - 6, top + (row + 0.5) * cellHeight);
  }
  pen.textAlign = "center";
  for (let column = 0; column < columns.length; column += Math.ceil(LABEL_PITCH / cellWidth)) {
    const x = left + (column + 0.5) * cellWidth;
    if (upright) uprightLabel(pen, columns[column], x, bottom + 4);
    else pen.fillText(columns[column], x, bottom + 10);
  }
}
