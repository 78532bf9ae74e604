import { FONT } from "./canvas.js";
import { GRID, MUTED, paletteColour } from "./colours.js";
import { brief, floats, shorten } from "./numbers.js";

/** @typedef {import("uplot")} Plot */
/** @typedef {{ options: import("uplot").Series, values: (number | null)[] }} Column */

const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10].flatMap((power) => [
  power,
  2 * power,
  5 * power,
]);

/** As the last two digits of a colour. */
const LINE_BAND_OPACITY = { alone: "40", crowded: "18" };

/** Of the axes' font, roughly, in pixels. */
const LETTER_WIDTH = 6.5;

/** @type {WeakMap<HTMLElement, Plot>} */
const plotIn = new WeakMap();

/**
 * Draws lines, bands, points or bars over one x axis. Dragging zooms in, and a double click zooms out.
 *
 * @param {HTMLElement} host
 * @param {PlotSpec} spec
 */
export function drawPlot(host, spec) {
  const x = spec.x ? floats(spec.x) : Array.from({ length: spec.count }, (_, k) => spec.start + k * spec.step);
  const { columns, bands } = columnsOf(spec);
  /** @type {import("uplot").Options} */
  const options = {
    width: host.clientWidth,
    height: spec.height,
    padding: [8, 12, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, sync: spec.link ? { key: spec.link } : undefined },
    scales: scalesOf(spec, x),
    axes: [xAxis(spec, host.clientWidth), yAxis(spec)],
    series: [{}, ...columns.map((column) => column.options)],
    bands,
    hooks: { setCursor: [(plot) => showValues(plot, spec)] },
  };
  plotIn.get(host)?.destroy();
  host.replaceChildren();
  const plot = new uPlot(options, [x, ...columns.map((column) => column.values)], host);
  plotIn.set(host, plot);
  if (spec.window && spec.window < x.length) plot.setScale("x", { min: x[0], max: x[spec.window - 1] });
  if (spec.legend) host.append(legendOf(spec.series));
}

/**
 * @param {PlotSpec} spec
 * @returns {{ columns: Column[], bands: import("uplot").Band[] }}
 */
function columnsOf(spec) {
  /** @type {Column[]} */
  const columns = [];
  /** @type {import("uplot").Band[]} */
  const bands = [];
  /** @param {Floats} packed */
  const valuesOf = (packed) =>
    floats(packed)
      .map((value) => (spec.logY ? Math.log10(value) : value))
      .map((value) => (Number.isFinite(value) ? value : null));
  for (const series of spec.series) {
    if (series.low && series.high) {
      for (const [edge, packed] of [
        ["upper", series.high],
        ["lower", series.low],
      ]) {
        columns.push({
          options: { label: `${series.label} ${edge} edge`.trim(), stroke: "transparent", points: { show: false } },
          values: valuesOf(packed),
        });
      }
      const opacity = series.y ? LINE_BAND_OPACITY[spec.series.length > 2 ? "crowded" : "alone"] : "b0";
      bands.push({ series: [columns.length - 1, columns.length], fill: paletteColour(series.colour) + opacity });
    }
    if (series.y) columns.push({ options: styleOf(series), values: valuesOf(series.y) });
  }
  return { columns, bands };
}

/**
 * @param {SeriesSpec} series
 * @returns {import("uplot").Series}
 */
function styleOf(series) {
  const colour = paletteColour(series.colour);
  const line = { label: series.label, stroke: colour, width: 1.3, points: { show: false } };
  const points = { show: true, size: 7, fill: colour };
  switch (series.stroke) {
    case "dashed":
      return { ...line, dash: [5, 4] };
    case "points":
      return { ...line, points, paths: () => null };
    case "joined":
      return { ...line, points };
    case "bars":
      return { ...line, width: 0, fill: `${colour}b0`, paths: uPlot.paths.bars?.({ size: [0.9, 36] }) };
    default:
      return line;
  }
}

/**
 * @param {PlotSpec} spec
 * @param {number[]} x
 * @returns {import("uplot").Scales}
 */
function scalesOf(spec, x) {
  const bars = spec.series.some((series) => series.stroke === "bars");
  const marks = spec.series.some((series) => series.stroke !== "line" && series.stroke !== "dashed");
  const spacing = x.length > 1 ? (x[x.length - 1] - x[0]) / (x.length - 1) : 1;
  const margin = marks || x.length === 1 ? 0.6 * spacing : 0;
  /** @type {import("uplot").Range.Function} */
  const yRange = (_, least, most) => {
    if (least === null) return [0, 1];
    if (spec.logY) return [Math.floor(least), Math.floor(most) + 1];
    const [low, high] = bars ? [Math.min(least, 0), Math.max(most, 0)] : [least, most];
    const room = 0.07 * (high - low) || 1;
    return [bars && low === 0 ? 0 : low - room, high + room];
  };
  return {
    x: {
      time: false,
      range: (_, least, most) => [Math.max(least, x[0]) - margin, Math.min(most, x[x.length - 1]) + margin],
    },
    y: { range: yRange },
  };
}

/**
 * @param {string} label
 * @returns {import("uplot").Axis}
 */
function plainAxis(label) {
  return {
    label: label || undefined,
    labelSize: 15,
    labelFont: FONT,
    font: FONT,
    stroke: MUTED,
    gap: 2,
    grid: { stroke: GRID, width: 1 },
    ticks: { stroke: GRID, width: 1, size: 3 },
  };
}

/**
 * @param {PlotSpec} spec
 * @param {number} width
 * @returns {import("uplot").Axis}
 */
function xAxis(spec, width) {
  const axis = { ...plainAxis(spec.xLabel), size: 19, space: spec.count * spec.step > 1000 ? 75 : 36 };
  const names = spec.ticks?.map((name) => shorten(name, 18));
  if (names) {
    const length = LETTER_WIDTH * names.reduce((letters, name) => Math.max(letters, name.length), 0);
    const turned = length * names.length > 0.8 * width;
    return {
      ...axis,
      incrs: WHOLE_STEPS,
      space: 15,
      ...(turned && { rotate: 60, size: 14 + 0.85 * length }),
      grid: { show: false },
      values: (_, at) => at.map((k) => names[k] ?? ""),
    };
  }
  return spec.wholeX ? { ...axis, incrs: WHOLE_STEPS } : axis;
}

/**
 * @param {PlotSpec} spec
 * @returns {import("uplot").Axis}
 */
function yAxis(spec) {
  return {
    ...plainAxis(spec.yLabel),
    size: spec.yLabel ? 42 : 30,
    space: 24,
    ...(spec.logY && { incrs: WHOLE_STEPS }),
    values: (_, at) => at.map((value) => brief(spec.logY ? 10 ** value : value, 6)),
  };
}

/**
 * Puts the values under the cursor in the plot's tooltip.
 *
 * @param {Plot} plot
 * @param {PlotSpec} spec
 */
function showValues(plot, spec) {
  const at = plot.cursor.idx;
  if (at === null || at === undefined) return;
  const lines = plot.series.flatMap((series, k) => {
    const value = plot.data[k][at];
    if (k === 0 || typeof value !== "number") return [];
    return [`${series.label}: ${brief(spec.logY ? 10 ** value : value)}`];
  });
  const place = spec.ticks?.[at] ?? `${spec.xLabel} ${brief(plot.data[0][at], 7)}`;
  plot.over.title = [place, ...lines].join("\n");
}

/**
 * @param {SeriesSpec[]} allSeries
 * @returns {HTMLElement}
 */
function legendOf(allSeries) {
  const legend = Object.assign(document.createElement("div"), { className: "legend" });
  for (const series of allSeries) {
    const entry = Object.assign(document.createElement("span"), {
      textContent: series.label,
      className: series.stroke,
    });
    entry.style.setProperty("--swatch", paletteColour(series.colour));
    legend.append(entry);
  }
  return legend;
}
