import { blankCanvas, freshPicture, paragraph, ROW_HEIGHT, shape, wrapped } from "./picture.js";

/** Pixels of a PNG for each of the screen's, which makes 384 an inch. */
const PNG_DENSITY = 4;

/** Around a saved figure, so that another program's wider letters are not cut off. */
const MARGIN = 6;

/** Taken from the parser, so that the page holds no address at all. */
const XLINK_NAMESPACE = document.createRange().createContextualFragment("<svg xlink:href>").children[0]
  .attributes[0].namespaceURI;

/**
 * Adds the buttons that save a host's picture as it is shown, under a title.
 *
 * @param {HTMLElement} host
 */
export function offerToSave(host) {
  const buttons = Object.assign(document.createElement("span"), { className: "save" });
  for (const [format, encode] of Object.entries({ SVG: asSvg, PNG: asPng })) {
    const button = Object.assign(document.createElement("button"), { textContent: format, title: `Save as ${format}` });
    button.addEventListener("click", async () => {
      const download = `${fileNameOf(host)}.${format.toLowerCase()}`;
      Object.assign(document.createElement("a"), { href: await encode(await figureOf(host)), download }).click();
    });
    buttons.append(button);
  }
  host.after(buttons);
}

/**
 * @param {Element} host
 * @returns {string} what the page says around the picture: its component, its caption, and whose map it is
 */
function titleOf(host) {
  const heading = host.closest(".card")?.querySelector("h3")?.textContent;
  const owner = host.querySelector(".map-key") && document.querySelector(".chooser option:checked")?.textContent;
  return [...new Set([heading, host.ariaLabel, owner])].filter(Boolean).join(" · ");
}

/**
 * @param {Element} host
 * @returns {string} such as component-0-time-course, with a number if an earlier picture has that name
 */
function fileNameOf(host) {
  /** @param {Element} one */
  const wordsOf = (one) =>
    (
      titleOf(one)
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu) ?? []
    ).join("-");
  const name = wordsOf(host);
  const earlier = [...document.querySelectorAll("[data-chart]")].filter((one) => wordsOf(one) === name).indexOf(host);
  return earlier > 0 ? `${name}_${earlier + 1}` : name;
}

/**
 * @param {Element} host
 * @returns {Promise<Element>} a copy of its picture that needs neither the page nor a browser
 */
async function figureOf(host) {
  const shown = /** @type {SVGSVGElement} */ (host.children[0].cloneNode(true));
  shown.querySelectorAll(".in-view").forEach((aid) => aid.remove());
  await Promise.all([...shown.querySelectorAll("image")].map(makePortable));
  const { width, height } = shown.viewBox.baseVal;
  const title = wrapped(titleOf(host), width);
  const top = title.length * ROW_HEIGHT + 2 * MARGIN;
  const whole = { width: width + 2 * MARGIN, height: top + height + MARGIN };
  const figure = freshPicture(document.createElement("div"), whole.width, whole.height);
  shape(figure, "rect", { ...whole, fill: "white" });
  paragraph(figure, title, MARGIN);
  shape(figure, "g", { transform: `translate(${MARGIN} ${top})` }).append(...shown.children);
  return figure;
}

/**
 * Other programs may know only xlink:href, and blur a bitmap whatever its style says. So each pixel becomes a block.
 *
 * @param {SVGImageElement} image
 */
async function makePortable(image) {
  const pixels = await loaded(image.href.baseVal);
  const block = Math.ceil((2 * PNG_DENSITY * image.width.baseVal.value) / pixels.width);
  const pen = blankCanvas(block * pixels.width, block * pixels.height);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(pixels, 0, 0, pen.canvas.width, pen.canvas.height);
  image.removeAttribute("href");
  image.setAttributeNS(XLINK_NAMESPACE, "xlink:href", pen.canvas.toDataURL());
}

/**
 * @param {string} src a data URL
 * @returns {Promise<HTMLImageElement>}
 */
async function loaded(src) {
  const image = Object.assign(new Image(), { src });
  await image.decode();
  return image;
}

/**
 * @param {Element} picture
 * @returns {string} a data URL
 */
function asSvg(picture) {
  return `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(picture))}`;
}

/**
 * @param {Element} picture
 * @returns {Promise<string>} a data URL
 */
async function asPng(picture) {
  const image = await loaded(asSvg(picture));
  const pen = blankCanvas(PNG_DENSITY * image.width, PNG_DENSITY * image.height);
  pen.drawImage(image, 0, 0, pen.canvas.width, pen.canvas.height);
  return pen.canvas.toDataURL();
}
