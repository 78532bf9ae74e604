import { bitmap, freshCanvas } from "./canvas.js";
import { signedRamp } from "./colours.js";

const PANEL_HEIGHT = 150;
const CAPTION_HEIGHT = 22;

/**
 * Draws slices of a volume side by side.
 *
 * @param {HTMLElement} host
 * @param {Slice[]} slices
 * @param {number[]} values from -1 to 1, or NaN outside the mask
 */
export function drawSlices(host, slices, values) {
  const pen = freshCanvas(host, host.clientWidth, PANEL_HEIGHT);
  const room = PANEL_HEIGHT - CAPTION_HEIGHT - 8;
  const slot = host.clientWidth / slices.length;
  pen.fillStyle = "#39434e";
  pen.fillRect(0, 0, host.clientWidth, PANEL_HEIGHT);
  pen.fillStyle = "#e4e7eb";
  pen.textAlign = "center";
  pen.imageSmoothingEnabled = false;
  let first = 0;
  slices.forEach((slice, k) => {
    const pixels = values.slice(first, first + slice.width * slice.height);
    first += pixels.length;
    const image = bitmap(slice.width, slice.height, (pixel) =>
      Number.isNaN(pixels[pixel]) ? null : signedRamp((pixels[pixel] + 1) / 2),
    );
    const zoom = Math.min((slot - 8) / slice.width, room / (slice.height * slice.aspect));
    const [width, height] = [zoom * slice.width, zoom * slice.height * slice.aspect];
    const middle = (k + 0.5) * slot;
    const baseline = PANEL_HEIGHT - CAPTION_HEIGHT / 2;
    pen.drawImage(image, middle - width / 2, 8 + (room - height) / 2, width, height);
    pen.fillText(slice.caption, middle, baseline);
    [...slice.sides].forEach((letter, side) => pen.fillText(letter, middle + (side - 0.5) * (slot - 30), baseline));
  });
}
