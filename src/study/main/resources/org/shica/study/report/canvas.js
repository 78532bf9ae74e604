import { INK } from "./colours.js";

export const FONT = '11px system-ui, "Liberation Sans", sans-serif';

/**
 * Replaces a host's content by a canvas that is sharp on dense screens and on paper.
 *
 * @param {HTMLElement} host
 * @param {number} width in CSS pixels, which are also the units of the pen
 * @param {number} height
 * @returns {CanvasRenderingContext2D}
 */
export function freshCanvas(host, width, height) {
  const density = Math.max(window.devicePixelRatio, 2);
  const pen = blankCanvas(width * density, height * density);
  pen.canvas.style.width = `${width}px`;
  pen.canvas.style.height = `${height}px`;
  host.replaceChildren(pen.canvas);
  pen.scale(density, density);
  pen.font = FONT;
  pen.fillStyle = INK;
  pen.textBaseline = "middle";
  return pen;
}

/**
 * @param {number} width
 * @param {number} height
 * @param {(pixel: number) => number[] | null} colourAt by position, row after row; null is transparent
 * @returns {HTMLCanvasElement}
 */
export function bitmap(width, height, colourAt) {
  const pen = blankCanvas(width, height);
  const bytes = new Uint8ClampedArray(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const colour = colourAt(pixel);
    if (colour) {
      for (let c = 0; c < 3; c++) bytes[4 * pixel + c] = colour[c];
      bytes[4 * pixel + 3] = 255;
    }
  }
  pen.putImageData(new ImageData(bytes, width, height), 0, 0);
  return pen.canvas;
}

/**
 * Shows what lies under the pointer as the canvas's tooltip.
 *
 * @param {CanvasRenderingContext2D} pen
 * @param {(x: number, y: number) => string} describe
 */
export function explainOnHover(pen, describe) {
  pen.canvas.addEventListener("mousemove", (event) => {
    pen.canvas.title = describe(event.offsetX, event.offsetY);
  });
}

/**
 * Writes a label that runs upwards and ends at a point.
 *
 * @param {CanvasRenderingContext2D} pen
 * @param {string} label
 * @param {number} x
 * @param {number} y
 */
export function uprightLabel(pen, label, x, y) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  pen.textAlign = "right";
  pen.fillText(label, 0, 0);
  pen.restore();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string[]} labels
 * @returns {number} the width of the widest
 */
export function widest(pen, labels) {
  return labels.reduce((width, label) => Math.max(width, pen.measureText(label).width), 0);
}

/**
 * @param {number} width
 * @param {number} height
 * @returns {CanvasRenderingContext2D}
 */
function blankCanvas(width, height) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}
