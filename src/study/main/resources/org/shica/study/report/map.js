import { signedRamp } from "./colours.js";
import { brief, levels } from "./numbers.js";
import { colourBar, label, widest } from "./picture.js";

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
    this.levels = levels(data.levels);
    this.strongest = data.strongest?.map(([name, value]) => ({ name, level: value / data.peak }));
    this.threshold = threshold;
    this.owner = owner;
  }

  /**
   * @param {number} level from -1 to 1
   * @returns {number[] | null} null under the threshold
   */
  colourOf(level) {
    return Math.abs(level) >= this.threshold ? signedRamp((level + 1) / 2) : null;
  }

  /**
   * @param {number} level
   * @returns {string} in the map's own units
   */
  print(level) {
    return brief(level * this.data.peak, 2);
  }

  /**
   * Draws the colour bar at the foot of a picture, and says whose map it is and where it is cut off.
   *
   * @param {SVGSVGElement} picture
   */
  drawKey(picture) {
    const { width, height } = picture.viewBox.baseVal;
    const top = height - MAP_KEY_HEIGHT + 4;
    const length = Math.min(width - 2 * widest([this.print(-1)]) - 10, 130);
    const x = (width - length) / 2;
    colourBar(picture, { x, y: top, width: length, height: 9 }, (at) => this.colourOf(2 * at - 1) ?? FADED);
    label(picture, this.print(-1), x - 4, top + 4.5, { anchor: "end" });
    label(picture, this.print(1), x + length + 4, top + 4.5);
    const cut = this.threshold > 0 ? `, beyond ±${this.print(this.threshold)}` : "";
    label(picture, this.owner + cut, width / 2, top + 19, { anchor: "middle" });
  }
}
