import { INK, paletteColour } from "./colours.js";
import { distinctLabels } from "./labels.js";
import { brief, floats } from "./numbers.js";
import { label, shape, widest } from "./picture.js";

const LANE_HEIGHT = 4;

/** A lower plot is an overview, which has no room for names. */
const MIN_NAMED_HEIGHT = 80;

/** With more runs or epochs in view, their borders would hide the data. */
const MAX_BORDERS = 60;

/** With more in view, each would have room for one tick at most. */
const MAX_STRETCHES = 4;

/**
 * Returns the stretches of the axis that each have a time of their own, if they have room for their ticks.
 *
 * @param {Timeline | undefined} timeline
 * @param {number[]} range
 * @returns {import("./axes.js").Stretch[]}
 */
export function stretchesOf(timeline, [low, high]) {
  if (!timeline?.restarts) return [{ from: low, to: high, shift: 0 }];
  const { places, starts } = timeline;
  const stretches = places
    .map((place, k) => ({
      from: Math.max(place, low),
      to: Math.min(places[k + 1] ?? high, high),
      shift: starts[k] - place,
    }))
    .filter(({ from, to }) => from < to);
  return stretches.length <= MAX_STRETCHES ? stretches : [{ from: low, to: high, shift: 0, joined: true }];
}

/**
 * @param {Timeline} timeline
 * @param {number} x
 * @returns {string[]} a line on the run there and its own time, and one for each event that lasts there
 */
export function momentAt({ names, places, starts, events }, x) {
  const k = places.filter((place) => place <= x + 1e-9).length - 1;
  const own = Math.round(1e6 * (starts[k] + x - places[k])) / 1e6;
  const lasting = events.filter((kind) => {
    const ends = floats(kind.ends);
    return floats(kind.onsets).some((onset, at) => onset <= x && x <= ends[at]);
  });
  return [...(names.length > 1 ? [`${names[k]}, at ${brief(own, 7)}`] : []), ...lasting.map((kind) => kind.name)];
}

/**
 * @param {Timeline} timeline
 * @returns {import("./series.js").Style[]} a legend's entry for each kind of event
 */
export function eventStyles(timeline) {
  const names = timeline.events.map((kind) => kind.name);
  return distinctLabels(names, 24).map((name, k) => ({ label: name, stroke: "bars", colour: k + 1 }));
}

/**
 * Draws a line where a run begins, and each kind of event in a lane of its own at the foot of a plot.
 *
 * @param {SVGSVGElement} picture
 * @param {import("./axes.js").Frame} frame
 * @param {Timeline} timeline
 */
export function drawTimeline(picture, { box, toX }, timeline) {
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  timeline.events.forEach((kind, lane) => {
    const ends = floats(kind.ends).map(toX);
    const marks = floats(kind.onsets)
      .map((onset, k) => [Math.max(toX(onset), box.x), Math.min(ends[k], right)])
      .filter(([from, to]) => from <= to)
      .map(([from, to]) => `M${from.toFixed(2)} ${bottom - (lane + 0.7) * LANE_HEIGHT}h${Math.max(to - from, 1.5)}`);
    const style = { stroke: paletteColour(lane + 1), "stroke-width": LANE_HEIGHT - 0.5 };
    shape(picture, "path", { class: "events", d: marks.join(""), ...style });
  });
  const borders = timeline.places.map(toX);
  const inView = borders.map((_, k) => k).filter((k) => borders[k] < right && (borders[k + 1] ?? right) > box.x);
  if (borders.length === 1 || inView.length > MAX_BORDERS) return;
  const names = distinctLabels(timeline.names, 20);
  for (const k of inView) {
    const [from, to] = [Math.max(borders[k], box.x), Math.min(borders[k + 1] ?? right, right)];
    const name = names[k];
    if (box.height > MIN_NAMED_HEIGHT && widest([name]) + 5 < to - from) label(picture, name, from + 3, box.y - 2);
    if (k > 0 && borders[k] > box.x) {
      const style = { stroke: INK, "stroke-width": 0.8, "stroke-dasharray": "3 2" };
      shape(picture, "path", { class: "run-border", d: `M${from.toFixed(2)} ${box.y}V${bottom}`, ...style });
    }
  }
}
