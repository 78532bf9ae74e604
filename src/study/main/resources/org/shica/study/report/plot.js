import { drawAxes } from "./axes.js";
import { brief, floats } from "./numbers.js";
import { freshPicture, label } from "./picture.js";
import { chooseByDragging, explainOnHover } from "./pointer.js";
import { drawLegend, drawSeries, LEGEND_LINE, legendLines } from "./series.js";
import { drawTimeline, eventStyles, momentAt, stretchesOf } from "./timeline.js";

/** @typedef {import("./series.js").Series} Series */

/**
 * The first point in view and the one after the last, by a plot or by the key that several share.
 *
 * @type {Map<PlotSpec | string, number[]>}
 */
const zooms = new Map();

/**
 * Draws lines, bands, points or bars over one x axis. Dragging zooms in, and a double click zooms out.
 *
 * @param {HTMLElement} host
 * @param {PlotSpec} spec
 * @param {Timeline | undefined} timeline
 * @param {() => void} redraw this plot and those linked to it
 */
export function drawPlot(host, spec, timeline, redraw) {
  const [from, to] = zooms.get(spec.link ?? spec) ?? [0, spec.window ?? spec.count];
  const x = spec.x
    ? floats(spec.x).slice(from, to)
    : Array.from({ length: to - from }, (_, k) => spec.start + (from + k) * spec.step);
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
    [...(spec.legend ? spec.series : []), ...(timeline && spec.xLabel ? eventStyles(timeline) : [])],
    width,
  );
  const picture = freshPicture(host, width, spec.height + legend.length * LEGEND_LINE);
  const frame = drawAxes(picture, spec, stretchesOf(timeline, xRangeOf(spec, x)), yRangeOf(spec, allSeries));
  for (const series of allSeries) drawSeries(picture, frame, x, series, allSeries.length > 2);
  if (timeline) drawTimeline(picture, frame, timeline);
  drawLegend(picture, legend, spec.height);
  if (x.length < spec.count) {
    const part = `${x.length.toLocaleString("en")} of ${spec.count.toLocaleString("en")}`;
    label(picture, part, width - 2, spec.height - 8, { anchor: "end" });
  }

  /** @param {number} place */
  const nearest = (place) =>
    x.reduce((best, at, k) => (Math.abs(frame.toX(at) - place) < Math.abs(frame.toX(x[best]) - place) ? k : best), 0);
  /** @param {number[]} points */
  const zoom = (points) => {
    zooms.set(spec.link ?? spec, points);
    redraw();
  };
  explainOnHover(picture, (place) => {
    const k = nearest(place);
    const heading = spec.ticks?.[from + k] ?? `${spec.xLabel} ${brief(Math.round(1e9 * x[k]) / 1e9, 7)}`;
    return [heading, ...(timeline ? momentAt(timeline, x[k]) : []), ...valuesAt(spec, allSeries, k)].join("\n");
  });
  chooseByDragging(picture, frame.box, (left, right) => {
    if (nearest(left) < nearest(right)) zoom([from + nearest(left), from + nearest(right) + 1]);
  });
  picture.addEventListener("dblclick", () => zoom([0, spec.count]));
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
