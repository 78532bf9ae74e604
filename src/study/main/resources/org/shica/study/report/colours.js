/** @typedef {(position: number) => number[]} Ramp from 0..1 to red, green and blue */

export const INK = "#1f2933";
export const MUTED = "#616e7c";
export const GRID = "#e9edf1";

/** Told apart with any common form of colour blindness. */
const PALETTE = ["#1565a8", "#d9640a", "#0a9068", "#b8569a", "#4aa3d8", "#c99700", "#5b4bb7", "#323f4b"];

/**
 * @param {number} index negative for grey
 * @returns {string} #rrggbb
 */
export function paletteColour(index) {
  return index < 0 ? "#8a96a3" : PALETTE[index % PALETTE.length];
}

/**
 * @param {number[][]} stops evenly spaced colours
 * @returns {Ramp}
 */
function ramp(stops) {
  return (position) => {
    const at = Math.min(Math.max(position, 0), 1) * (stops.length - 1);
    const below = Math.min(Math.floor(at), stops.length - 2);
    return stops[below].map((from, c) => Math.round(from + (at - below) * (stops[below + 1][c] - from)));
  };
}

/** Blue for negative, white for zero, red for positive. */
export const signedRamp = ramp([
  [20, 70, 140],
  [95, 160, 208],
  [247, 247, 247],
  [232, 130, 98],
  [158, 20, 40],
]);

/** From dark for low to pale for high. */
export const risingRamp = ramp([
  [16, 42, 92],
  [28, 104, 160],
  [70, 170, 178],
  [176, 220, 180],
  [253, 248, 214],
]);

/**
 * @param {number[]} colour red, green and blue
 * @returns {string}
 */
export function cssColour(colour) {
  return `rgb(${colour.join(",")})`;
}
