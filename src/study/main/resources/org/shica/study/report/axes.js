import { GRID, MUTED } from "./colours.js";
import { distinctLabels } from "./labels.js";
import { brief } from "./numbers.js";
import { label, shape, widest } from "./picture.js";

/** @typedef {import("./picture.js").Box} Box */
/** @typedef {{ box: Box, toX: (x: number) => number, toY: (y: number) => number }} Frame */
/** @typedef {{ from: number, to: number, shift: number, joined?: boolean }} Stretch whose ticks read x + shift */

const LINE_HEIGHT = 15;
const NAME_TURN = 60;

/**
 * @param {PlotSpec} spec
 * @param {number} width
 * @returns {{ names: string[], turned: boolean, depth: number }} its ticks' names, and the height that turning them adds
 */
export function tickNames(spec, width) {
  const names = distinctLabels(spec.ticks ?? [], 22);
  const turned = (widest(names) + 6) * names.length > width - 70;
  return { names, turned, depth: turned ? Math.max(Math.ceil(0.87 * widest(names)) - 7, 0) : 0 };
}

/**
 * Draws a plot's axes, with their grid, within the picture's top.
 *
 * @param {SVGSVGElement} picture
 * @param {PlotSpec} spec
 * @param {Stretch[]} stretches which make up the x axis
 * @param {number[]} yRange of the logarithms, if the axis is logarithmic
 * @returns {Frame} where the data go
 */
export function drawAxes(picture, spec, stretches, [yLow, yHigh]) {
  const [xLow, xHigh] = [stretches[0].from, stretches[stretches.length - 1].to];
  const width = picture.viewBox.baseVal.width;
  const { names, turned, depth } = tickNames(spec, width);
  const height = spec.height - 8 - 19 - (spec.xLabel ? LINE_HEIGHT : 0);
  const spaced = (/** @type {number} */ parts) => ticksWithin(yLow, yHigh, (yHigh - yLow) / parts, spec.logY);
  // A single tick is no scale, and rounding never lengthens a step by more than 2.5 times.
  const roomy = spaced(Math.max(height / 20, 4));
  const yTicks = roomy.length > 1 ? roomy : spaced(5);
  const yTexts = yTicks.map((y) => brief(spec.logY ? 10 ** y : y, 6));
  const x = Math.max(Math.max(widest(yTexts) + 7, 26) + LINE_HEIGHT, turned ? widest(names.slice(0, 1)) / 2 : 0);
  const box = { x, y: 8, width: width - x - 14, height };
  const bottom = box.y + height;
  /** @type {Frame} */
  const frame = {
    box,
    toX: (value) => x + (box.width * (value - xLow)) / (xHigh - xLow),
    toY: (value) => bottom - (height * (value - yLow)) / (yHigh - yLow),
  };
  yTicks.forEach((y, k) => {
    shape(picture, "path", { d: `M${x} ${frame.toY(y).toFixed(1)}h${box.width}`, stroke: GRID });
    label(picture, yTexts[k], x - 5, frame.toY(y), { anchor: "end" });
  });
  const pitch = spec.ticks ? 12 : Math.max(widest([brief(xHigh, 3), brief(xLow, 3)]) + 14, 30);
  const least = ((xHigh - xLow) * pitch) / box.width;
  stretches.forEach(({ from, to, shift }, k) => {
    const last = k + 1 < stretches.length ? to - 0.8 * least : to;
    for (const tick of ticksWithin(from + shift, last + shift, least, spec.wholeX)) {
      const [text, at] = [spec.ticks ? names[tick] : brief(tick, 10), frame.toX(tick - shift)];
      shape(picture, "path", { d: `M${at.toFixed(1)} ${bottom}v3`, stroke: MUTED });
      if (turned) label(picture, text, at, bottom + 7, { anchor: "end", turn: NAME_TURN });
      else label(picture, text, at, bottom + 11, { anchor: "middle" });
    }
  });
  shape(picture, "path", { d: `M${x} ${box.y}v${height}h${box.width}`, stroke: MUTED, fill: "none" });
  if (spec.origin) drawOrigin(picture, frame);
  const xLabel = spec.xLabel && stretches[0].joined ? `${spec.xLabel}, joined` : spec.xLabel;
  label(picture, xLabel, x + box.width / 2, spec.height + depth - 8, { anchor: "middle" });
  label(picture, spec.yLabel, 7, box.y + height / 2, { anchor: "middle", turn: 90 });
  return frame;
}

/**
 * Draws the lines x = 0 and y = 0, where they are in view.
 *
 * @param {SVGSVGElement} picture
 * @param {Frame} frame
 */
function drawOrigin(picture, { box, toX, toY }) {
  const [x, y] = [toX(0), toY(0)];
  const upright = x > box.x && x < box.x + box.width ? `M${x.toFixed(1)} ${box.y}v${box.height}` : "";
  const level = y > box.y && y < box.y + box.height ? `M${box.x} ${y.toFixed(1)}h${box.width}` : "";
  shape(picture, "path", { d: upright + level, stroke: MUTED, "stroke-width": 0.6 });
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} spacing the least between two
 * @param {boolean} [whole] whether they must be whole numbers
 * @returns {number[]} multiples of 1, 2 or 5 times a power of ten
 */
function ticksWithin(low, high, spacing, whole) {
  const least = Math.max(spacing, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}
