import { blankCanvas } from "./picture.js";

/** Pixels of a PNG for each of the screen's, which makes 384 an inch. */
const PNG_DENSITY = 4;

/**
 * Adds the buttons that save a host's picture as it is shown.
 *
 * @param {HTMLElement} host
 */
export function offerToSave(host) {
  const buttons = Object.assign(document.createElement("span"), { className: "save" });
  for (const [format, encode] of Object.entries({ SVG: asSvg, PNG: asPng })) {
    const button = Object.assign(document.createElement("button"), { textContent: format, title: `Save as ${format}` });
    button.addEventListener("click", async () => {
      const download = `${fileNameOf(host)}.${format.toLowerCase()}`;
      Object.assign(document.createElement("a"), { href: await encode(host.children[0]), download }).click();
    });
    buttons.append(button);
  }
  host.after(buttons);
}

/**
 * @param {HTMLElement} host
 * @returns {string} such as component-0-time-course
 */
function fileNameOf(host) {
  const title = `${host.closest("article")?.querySelector("h3")?.textContent ?? ""} ${host.ariaLabel}`;
  return (title.toLowerCase().match(/[a-z0-9]+/g) ?? []).join("-");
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
  const image = Object.assign(new Image(), { src: asSvg(picture) });
  await image.decode();
  const [width, height] = [PNG_DENSITY * image.width, PNG_DENSITY * image.height];
  const pen = blankCanvas(width, height);
  pen.fillStyle = "white";
  pen.fillRect(0, 0, width, height);
  pen.drawImage(image, 0, 0, width, height);
  return pen.canvas.toDataURL();
}
