import { cssColour, INK, MUTED } from "./colours.js";

/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

const FONT_FAMILY = 'Arial, "Liberation Sans", sans-serif';
const FONT_SIZE = 11;

/** Of a line of text. */
export const ROW_HEIGHT = FONT_SIZE + 2;

/** Taken from the parser, so that the page holds no address at all. */
const SVG_NAMESPACE = document.createRange().createContextualFragment("<svg>").children[0].namespaceURI;

const ruler = blankCanvas(1, 1);
ruler.font = `${FONT_SIZE}px ${FONT_FAMILY}`;

/**
 * Replaces a host's content by an empty SVG picture. All styles are attributes, so that it can be saved as it is.
 *
 * @param {HTMLElement} host
 * @param {number} width in CSS pixels, which are also the picture's units
 * @param {number} height
 * @returns {SVGSVGElement}
 */
export function freshPicture(host, width, height) {
  host.replaceChildren();
  const font = { "font-family": FONT_FAMILY, "font-size": FONT_SIZE };
  return /** @type {SVGSVGElement} */ (
    shape(host, "svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...font })
  );
}

/**
 * Appends an SVG element.
 *
 * @param {Element} parent
 * @param {string} tag
 * @param {Attributes} attributes
 * @returns {Element}
 */
export function shape(parent, tag, attributes) {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, typeof value === "number" ? String(Math.round(100 * value) / 100) : value);
  }
  return parent.appendChild(element);
}

/**
 * Writes a line of text whose middle is at the height y.
 *
 * @param {Element} parent
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {{ anchor?: "start" | "middle" | "end", fill?: string, turn?: number }} [style] turn is in degrees, upwards
 */
export function label(parent, text, x, y, { anchor = "start", fill = MUTED, turn = 0 } = {}) {
  const turned = turn ? { transform: `rotate(${-turn} ${x} ${y})` } : undefined;
  shape(parent, "text", { x, y: y + 0.36 * FONT_SIZE, fill, "text-anchor": anchor, ...turned }).textContent = text;
}

/**
 * @param {string} text
 * @param {number} width
 * @returns {string[]} lines that fit the width. A word is broken only if it is wider by itself.
 */
export function wrapped(text, width) {
  const lines = [""];
  for (const word of text.split(/(?<= )/)) {
    for (const piece of widest([word.trim()]) > width ? [...word] : [word]) {
      if (widest([(lines[lines.length - 1] + piece).trim()]) > width) lines.push("");
      lines[lines.length - 1] += piece;
    }
  }
  return lines.map((line) => line.trim()).filter(Boolean);
}

/**
 * Writes centred lines, each ROW_HEIGHT high.
 *
 * @param {SVGSVGElement} picture
 * @param {string[]} lines
 * @param {number} top
 */
export function paragraph(picture, lines, top) {
  const middle = picture.viewBox.baseVal.width / 2;
  lines.forEach((line, k) =>
    label(picture, line, middle, top + (k + 0.5) * ROW_HEIGHT, { anchor: "middle", fill: INK }),
  );
}

/**
 * @param {string[]} texts
 * @returns {number} the width of the widest
 */
export function widest(texts) {
  return texts.reduce((width, text) => Math.max(width, ruler.measureText(text).width), 0);
}

/**
 * Fills a box with a grid of pixels.
 *
 * @param {Element} parent
 * @param {Box} box
 * @param {number} columns
 * @param {number} rows
 * @param {(pixel: number) => number[] | null} colourAt by position, row after row; null is transparent
 */
export function bitmap(parent, box, columns, rows, colourAt) {
  const bytes = new Uint8ClampedArray(4 * columns * rows);
  for (let pixel = 0; pixel < columns * rows; pixel++) {
    const colour = colourAt(pixel);
    if (colour) {
      for (let c = 0; c < 3; c++) bytes[4 * pixel + c] = colour[c];
      bytes[4 * pixel + 3] = 255;
    }
  }
  const pen = blankCanvas(columns, rows);
  pen.putImageData(new ImageData(bytes, columns, rows), 0, 0);
  const sharp = { preserveAspectRatio: "none", style: "image-rendering:pixelated" };
  shape(parent, "image", { ...box, ...sharp, href: pen.canvas.toDataURL() });
}

/**
 * Fills a box with a colour bar.
 *
 * @param {Element} parent
 * @param {Box} box
 * @param {import("./colours.js").Ramp} colourAt
 */
export function colourBar(parent, box, colourAt) {
  const steps = 40;
  const bar = shape(parent, "g", { class: "colour-bar", "shape-rendering": "crispEdges" });
  for (let k = 0; k < steps; k++) {
    const step = { x: box.x + (k * box.width) / steps, width: box.width / steps + 0.3 };
    shape(bar, "rect", { ...box, ...step, fill: cssColour(colourAt((k + 0.5) / steps)) });
  }
}

/**
 * @param {number} width
 * @param {number} height
 * @returns {CanvasRenderingContext2D}
 */
export function blankCanvas(width, height) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
}
