import { INK, paletteColour } from "./colours.js";
import { floats, shorten } from "./numbers.js";
import { shape } from "./picture.js";

const LANE_HEIGHT = 4;

/**
 * @param {Timeline} timeline
 * @returns {import("./series.js").Style[]} a legend's entry for each kind of event
 */
export function eventStyles(timeline) {
  return timeline.events.map(({ name }, k) => ({ label: shorten(name, 24), stroke: "bars", colour: k + 1 }));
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
  for (const x of floats(timeline.borders).map(toX)) {
    if (x < box.x || x > right) continue;
    const style = { stroke: INK, "stroke-width": 0.8, "stroke-dasharray": "3 2" };
    shape(picture, "path", { class: "run-border", d: `M${x.toFixed(2)} ${box.y}V${bottom}`, ...style });
  }
}
