import { paletteColour } from "./colours.js";
import { label, shape, widest, wrapped } from "./picture.js";

/** @typedef {import("./axes.js").Frame} Frame */
/** @typedef {{ label: string, stroke: Stroke, colour: number }} Style */
/** @typedef {Style & { continued?: boolean }} Entry of a legend; the rest of a long label has no swatch */
/** @typedef {Style & { y: number[], low: number[], high: number[] }} Series what it lacks is empty; NaN is a gap */

export const LEGEND_LINE = 16;
const SWATCH_WIDTH = 21;

/**
 * @param {SVGSVGElement} picture
 * @param {Frame} frame
 * @param {number[]} x
 * @param {Series} series
 * @param {boolean} crowded whether its band must leave room for many others
 */
export function drawSeries(picture, { box, toX, toY }, x, series, crowded) {
  const fill = paletteColour(series.colour);
  /** @type {(values: number[]) => (k: number) => string} */
  const pointOf = (values) => (k) => `${toX(x[k]).toFixed(2)} ${toY(values[k]).toFixed(1)}`;
  if (series.low.length > 0) {
    const outlines = unbroken(series.low).map((run) => [
      ...run.map(pointOf(series.low)),
      ...run.reverse().map(pointOf(series.high)),
    ]);
    // A band without a line has an edge, since it may have no width.
    const [opacity, stroke] = series.y.length === 0 ? [0.7, fill] : [crowded ? 0.1 : 0.25, "none"];
    const d = outlines.map((points) => `M${points.join("L")}Z`).join("");
    shape(picture, "path", { d, fill, opacity, stroke, "stroke-linejoin": "round" });
  }
  const runs = unbroken(series.y);
  if (["line", "dashed", "joined"].includes(series.stroke)) {
    const d = runs.map((run) => `M${run.map(pointOf(series.y)).join("L")}`).join("");
    shape(picture, "path", { d, ...lineStyle(series), "stroke-width": x.length > 2 * box.width ? 0.6 : 1.3 });
  }
  if (series.stroke === "bars") {
    const width = Math.min(0.9 * (x.length > 1 ? toX(x[1]) - toX(x[0]) : box.width), 36);
    for (const k of runs.flat()) {
      const [y, height] = [toY(Math.max(series.y[k], 0)), Math.abs(toY(series.y[k]) - toY(0))];
      shape(picture, "rect", { x: toX(x[k]) - width / 2, y, width, height, fill, opacity: 0.7 });
    }
  } else if (series.stroke === "points" || series.stroke === "joined") {
    for (const k of runs.flat()) shape(picture, "circle", { cx: toX(x[k]), cy: toY(series.y[k]), r: 3.2, fill });
  }
}

/**
 * @param {Style[]} styles
 * @param {number} width
 * @returns {Entry[][]} the legend's lines
 */
export function legendLines(styles, width) {
  /** @type {Entry[][]} */
  const lines = [];
  for (const style of styles) {
    const last = lines.at(-1);
    if (last && !last[0].continued && legendWidth([...last, style]) <= width) {
      last.push(style);
    } else {
      const parts = wrapped(style.label, width - legendWidth([{ ...style, label: "" }]));
      lines.push(...parts.map((part, k) => [{ ...style, label: part, continued: k > 0 }]));
    }
  }
  return lines;
}

/**
 * @param {SVGSVGElement} picture
 * @param {Entry[][]} lines
 * @param {number} top
 */
export function drawLegend(picture, lines, top) {
  const legend = shape(picture, "g", { class: "legend" });
  lines.forEach((line, row) => {
    const y = top + (row + 0.5) * LEGEND_LINE;
    let x = (picture.viewBox.baseVal.width - legendWidth(line)) / 2 + 7;
    for (const style of line) {
      if (!style.continued) drawSwatch(legend, style, x, y);
      label(legend, style.label, x + SWATCH_WIDTH, y);
      x += legendWidth([style]);
    }
  });
}

/**
 * @param {Element} legend
 * @param {Style} style
 * @param {number} x
 * @param {number} y
 */
function drawSwatch(legend, style, x, y) {
  const fill = paletteColour(style.colour);
  if (style.stroke === "points") shape(legend, "circle", { cx: x + 12, cy: y, r: 3.2, fill });
  else if (style.stroke === "bars") shape(legend, "rect", { x: x + 8, y: y - 4, width: 8, height: 8, fill });
  else shape(legend, "path", { d: `M${x} ${y}h16`, ...lineStyle(style), "stroke-width": 2 });
}

/**
 * @param {Style[]} line
 * @returns {number}
 */
function legendWidth(line) {
  return line.reduce((width, style) => width + SWATCH_WIDTH + widest([style.label]) + 14, 0);
}

/**
 * @param {Style} style
 * @returns {import("./picture.js").Attributes}
 */
function lineStyle(style) {
  const dashes = style.stroke === "dashed" ? "5 4" : "none";
  return { fill: "none", stroke: paletteColour(style.colour), "stroke-dasharray": dashes, "stroke-linejoin": "round" };
}

/**
 * @param {number[]} values
 * @returns {number[][]} the indices of each stretch without a gap
 */
function unbroken(values) {
  /** @type {number[][]} */
  const runs = [];
  values.forEach((value, k) => {
    if (!Number.isFinite(value)) return;
    if (!Number.isFinite(values[k - 1])) runs.push([]);
    runs[runs.length - 1].push(k);
  });
  return runs;
}
