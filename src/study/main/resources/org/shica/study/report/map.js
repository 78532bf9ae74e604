import { signedRamp } from "./colours.js";
import { decimals, threeDigits } from "./numbers.js";
import { colourBar, label, shape, widest } from "./picture.js";

export const MAP_KEY_HEIGHT = 30;

/** What stands for a value under the threshold. */
export const FADED = [214, 219, 225];

/** One map as it is shown: its values, their colours and their key. */
export class ShownMap {
  /**
   * @param {MapData} data
   * @param {number} threshold as a part of the largest magnitude
   * @param {string} owner whose map it is
   */
  constructor(data, threshold, owner) {
    this.data = data;
    const values = decimals(data.values);
    for (const [k, value] of data.borderline ?? []) values[k] = value;
    this.levels = values.map((value) => value / (data.peak || 1));
    this.strongest = data.strongest?.map(([name, value]) => ({ name, level: value / data.peak }));
    this.threshold = threshold;
    this.owner = owner;
  }

  /**
   * @param {number} level
   * @returns {boolean} whether it reaches the threshold
   */
  passes(level) {
    return Math.abs(level) >= this.threshold;
  }

  /**
   * @param {number} level from -1 to 1
   * @returns {number[] | null} null under the threshold
   */
  colourOf(level) {
    return this.passes(level) ? signedRamp((level + 1) / 2) : null;
  }

  /**
   * @param {number} level
   * @returns {string} in the map's own units
   */
  print(level) {
    return threeDigits(level * this.data.peak);
  }

  /**
   * @param {number} level
   * @returns {string} with its unit, where that is known
   */
  quantity(level) {
    return `${this.print(level)} ${this.data.unit ?? ""}`.trim();
  }

  /**
   * Draws the colour bar at the foot of a picture, and says whose map it is and where it is cut off.
   *
   * @param {SVGSVGElement} picture
   * @param {number} least the level at the bar's left end: -1, or 0 for a map of magnitudes
   */
  drawKey(picture, least = -1) {
    const { width, height } = picture.viewBox.baseVal;
    const key = shape(picture, "g", { class: "map-key" });
    const top = height - MAP_KEY_HEIGHT + 4;
    const [low, high] = [this.print(least), `${this.print(1)} ${this.data.unit ?? "a.u."}`.trim()];
    const length = Math.min(width - widest([low]) - widest([high]) - 10, 130);
    const x = (width - length + widest([low]) - widest([high])) / 2;
    colourBar(key, { x, y: top, width: length, height: 9 }, (at) => this.colourOf(least + at * (1 - least)) ?? FADED);
    label(key, low, x - 4, top + 4.5, { anchor: "end" });
    label(key, high, x + length + 4, top + 4.5);
    const cut = this.threshold > 0 ? `, beyond ${least < 0 ? "±" : ""}${this.print(this.threshold)}` : "";
    label(key, this.owner + cut, width / 2, top + 19, { anchor: "middle" });
  }
}
