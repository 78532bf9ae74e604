import { explainOnHover, freshCanvas, uprightLabel, widest } from "./canvas.js";
import { cssColour, MUTED, signedRamp } from "./colours.js";
import { brief, shorten } from "./numbers.js";

const BARS_HEIGHT = 150;

/**
 * Draws one bar for each channel, and names them all if there is room, or else the first and the last.
 *
 * @param {HTMLElement} host
 * @param {BarsLayout} layout
 * @param {number[]} values from -1 to 1
 */
export function drawBars(host, layout, values) {
  const width = host.clientWidth;
  const pitch = width / values.length;
  const pen = freshCanvas(host, width, BARS_HEIGHT);
  const bottom = labelBars(
    pen,
    layout.names.map((name) => shorten(name, 10)),
    width,
  );
  const zero = bottom / 2;
  values.forEach((value, k) => {
    const thickness = pitch > 4 ? Math.min(0.75 * pitch, 26) : pitch;
    pen.fillStyle = cssColour(signedRamp(value < 0 ? 0.15 : 0.85));
    pen.fillRect((k + 0.5) * pitch - thickness / 2, zero, thickness, -value * (zero - 6));
  });
  pen.fillStyle = MUTED;
  pen.fillRect(0, zero - 0.25, width, 0.5);
  explainOnHover(pen, (x) => {
    const bar = Math.floor(x / pitch);
    return bar in values ? `${layout.names[bar]}: ${brief(values[bar], 2)}` : "";
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string[]} names
 * @param {number} width
 * @returns {number} the height that is left for the bars
 */
function labelBars(pen, names, width) {
  const pitch = width / names.length;
  const length = widest(pen, names);
  const baseline = BARS_HEIGHT - 7;
  pen.fillStyle = MUTED;
  if (length < pitch - 3) {
    pen.textAlign = "center";
    names.forEach((name, k) => pen.fillText(name, (k + 0.5) * pitch, baseline));
  } else if (pitch >= 11) {
    names.forEach((name, k) => uprightLabel(pen, name, (k + 0.5) * pitch, BARS_HEIGHT - length));
    return BARS_HEIGHT - length - 2;
  } else {
    pen.fillText(names[0], 0, baseline);
    pen.textAlign = "right";
    pen.fillText(names[names.length - 1], width, baseline);
  }
  return BARS_HEIGHT - 16;
}
