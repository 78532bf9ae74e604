import { drawAxes, tickNames } from "./axes.js";
import { INK } from "./colours.js";
import { brief, floats } from "./numbers.js";
import { freshPicture, shape } from "./picture.js";
import { chooseByDragging, explainOnHover } from "./pointer.js";
import { drawLegend, drawSeries, LEGEND_LINE, legendLines } from "./series.js";
import { drawTimeline, eventStyles, momentAt, stretchesOf } from "./timeline.js";

/** @typedef {import("./series.js").Series} Series */

/**
 * The first and the last x in view, by a plot or by the key that several share.
 *
 * @type {Map<PlotSpec | string, number[]>}
 */
const zooms = new Map();

const EVERYTHING = [-Infinity, Infinity];

/**
 * Draws lines, bands, points or bars over one x axis. Dragging zooms in, and a double click zooms out. An overview stays
 * whole, and zooms the plots that it is linked to.
 *
 * @param {HTMLElement} host
 * @param {PlotSpec} given
 * @param {Timeline | undefined} timeline
 * @param {() => void} redraw this plot and those linked to it
 */
export function drawPlot(host, given, timeline, redraw) {
  const view = zooms.get(given.link ?? given) ?? given.window ?? EVERYTHING;
  const spec = given.beyond && view[1] > given.start + given.count * given.step ? given.beyond : given;
  const all = spec.x ? floats(spec.x) : Array.from({ length: spec.count }, (_, k) => spec.start + k * spec.step);
  const [from, to] = pointsOver(all, spec.overview ? EVERYTHING : view);
  const x = all.slice(from, to);
  /** @param {Floats} [packed] */
  const inView = (packed = "") =>
    floats(packed)
      .slice(from, to)
      .map((value) => (spec.logY ? Math.log10(value) : value));
  const allSeries = spec.series.map((one) => ({
    ...one,
    y: inView(one.y),
    low: inView(one.low),
    high: inView(one.high),
  }));

  const width = host.clientWidth;
  const legend = legendLines(
    [...(spec.legend ? spec.series : []), ...(timeline && !spec.overview ? eventStyles(timeline) : [])],
    width,
  );
  const height = spec.height + tickNames(spec, width).depth;
  const picture = freshPicture(host, width, height + legend.length * LEGEND_LINE);
  const frame = drawAxes(picture, spec, stretchesOf(timeline, xRangeOf(spec, x)), yRangeOf(spec, allSeries));
  for (const series of allSeries) drawSeries(picture, frame, x, series, allSeries.length > 2);
  if (timeline) drawTimeline(picture, frame, timeline);
  drawLegend(picture, legend, height);
  if (spec.overview) markView(picture, frame, view);

  /** @param {number} place */
  const nearest = (place) =>
    x.reduce((best, at, k) => (Math.abs(frame.toX(at) - place) < Math.abs(frame.toX(x[best]) - place) ? k : best), 0);
  /** @param {number[]} range */
  const zoom = (range) => {
    zooms.set(given.link ?? given, range);
    redraw();
  };
  explainOnHover(picture, (place) => {
    const k = nearest(place);
    const heading = spec.ticks?.[from + k] ?? `${spec.xLabel} ${brief(Math.round(1e9 * x[k]) / 1e9, 7)}`;
    return [heading, ...(timeline ? momentAt(timeline, x[k]) : []), ...valuesAt(spec, allSeries, k)].join("\n");
  });
  chooseByDragging(picture, frame.box, (left, right) => {
    const [first, last] = [from + nearest(left), from + nearest(right)];
    // A point of an overview stands for all the samples up to the next.
    if (first < last) zoom([all[first], spec.overview ? (all[last + 1] ?? Infinity) : all[last]]);
  });
  picture.addEventListener("dblclick", () => zoom(EVERYTHING));
}

/**
 * @param {number[]} x rising
 * @param {number[]} view
 * @returns {number[]} the first point and the one after the last, of the fewest that span the view
 */
function pointsOver(x, [low, high]) {
  return [Math.max(x.filter((at) => at <= low).length - 1, 0), x.filter((at) => at < high).length + 1];
}

/**
 * @param {SVGSVGElement} picture of an overview
 * @param {import("./axes.js").Frame} frame
 * @param {number[]} view what the linked plots show
 */
function markView(picture, { box, toX }, view) {
  const [left, right] = view.map((x) => Math.min(Math.max(toX(x), box.x), box.x + box.width));
  const veil = { fill: INK, "fill-opacity": 0.12, stroke: INK, "stroke-width": 0.6 };
  shape(picture, "rect", { class: "in-view", ...box, x: left, width: Math.max(right - left, 1), ...veil });
}

/**
 * @param {PlotSpec} spec
 * @param {number[]} x
 * @returns {number[]}
 */
function xRangeOf(spec, x) {
  const [first, last] = [x[0], x[x.length - 1]];
  if (x.length === 1) return [first - 0.6, last + 0.6];
  const marks = spec.series.some((series) => series.stroke !== "line" && series.stroke !== "dashed");
  const margin = marks ? (0.6 * (last - first)) / (x.length - 1) : 0;
  return [first - margin, last + margin];
}

/**
 * @param {PlotSpec} spec
 * @param {Series[]} allSeries
 * @returns {number[]}
 */
function yRangeOf(spec, allSeries) {
  const values = allSeries.flatMap((series) => series.y.concat(series.low, series.high)).filter(Number.isFinite);
  if (values.length === 0) return [0, 1];
  const bars = allSeries.some((series) => series.stroke === "bars");
  const low = values.reduce((least, value) => Math.min(least, value), bars ? 0 : Infinity);
  const high = values.reduce((most, value) => Math.max(most, value), bars ? 0 : -Infinity);
  if (spec.logY) return [Math.floor(low), Math.floor(high) + 1];
  const room = 0.07 * (high - low) || 1;
  return [bars && low === 0 ? 0 : low - room, high + room];
}

/**
 * @param {PlotSpec} spec
 * @param {Series[]} allSeries
 * @param {number} k a point in view
 * @returns {string[]} a line for each series that has a value there
 */
function valuesAt(spec, allSeries, k) {
  /** @param {number} value */
  const print = (value) => brief(spec.logY ? 10 ** value : value);
  return allSeries.flatMap(({ label: name, y, low, high }) => {
    const parts = [
      ...(Number.isFinite(y[k]) ? [`${name}: ${print(y[k])}`] : []),
      ...(Number.isFinite(low[k]) ? [`(${print(low[k])} to ${print(high[k])})`] : []),
    ];
    return parts.length > 0 ? [parts.join(" ")] : [];
  });
}
