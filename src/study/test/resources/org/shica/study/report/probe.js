// Runs first in a page under test, and gives it the object `probe`.

/** The colour of a map's values under its threshold. */
const FADED = [214, 219, 225];

/** @type {string[]} */
const problems = [];
window.addEventListener("error", (event) => problems.push(event.message));
window.addEventListener("unhandledrejection", (event) => problems.push(String(event.reason)));
document.addEventListener("securitypolicyviolation", (event) => problems.push(`request to ${event.blockedURI}`));

/** @returns {Promise<void>} when the page has drawn its charts, or has failed */
async function settled() {
  do {
    await new Promise((resume) => setTimeout(resume, 5));
  } while (document.body?.dataset.state !== "ready" && problems.length === 0);
}

/**
 * @param {Element} host
 * @returns {Promise<boolean>} whether it shows data. Axes, labels and grids are grey, so data is coloured or faded.
 */
async function isDrawn(host) {
  const picture = /** @type {Element} */ (host.children[0].cloneNode(true));
  picture.querySelectorAll(".colour-bar, .legend").forEach((key) => key.remove());
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(picture))}`;
  await image.decode();
  const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
  pen?.drawImage(image, 0, 0);
  const pixels = pen?.getImageData(0, 0, image.width, image.height).data ?? [];
  for (let at = 0; at < pixels.length; at += 4) {
    if (pixels[at + 3] > 100 && Math.abs(pixels[at] - pixels[at + 2]) > 35) return true;
    if (pixels[at + 3] === 255 && FADED.every((level, c) => pixels[at + c] === level)) return true;
  }
  return false;
}

/**
 * @param {HTMLDetailsElement[]} folds
 * @returns {Promise<void>} when each is opened if it was closed, or the reverse, and the page has drawn what that shows
 */
async function toggle(folds) {
  for (const fold of folds) {
    fold.open = !fold.open;
    await new Promise((resume) => fold.addEventListener("toggle", resume, { once: true }));
  }
  await settled();
}

async function inspect() {
  const folded = [...document.querySelectorAll("details")].filter((fold) => !fold.open);
  await toggle(folded);
  const hosts = [...document.querySelectorAll("[data-chart]")];
  const drawn = await Promise.all(hosts.map(isDrawn));
  await toggle(folded);
  return {
    charts: hosts.map((host) => host.ariaLabel),
    blank: hosts.filter((_, k) => !drawn[k]).map((host) => host.ariaLabel),
    outward: document.querySelectorAll("[src], [href]:not([href^='data:']), link, iframe, object").length,
    text: document.querySelector("main")?.textContent,
    problems,
  };
}

/**
 * @param {string} selector
 * @returns {DOMRect | undefined} where the element is in the window, after scrolling to it
 */
function boxOf(selector) {
  document.querySelector(selector)?.scrollIntoView({ block: "center" });
  return document.querySelector(selector)?.getBoundingClientRect().toJSON();
}

/**
 * @param {string} selector
 * @returns {(string | null)[]}
 */
function textsOf(selector) {
  return [...document.querySelectorAll(selector)].map((element) => element.textContent);
}

/**
 * @param {string} selector of a list or a slider
 * @param {string} value
 */
function choose(selector, value) {
  const control = /** @type {HTMLInputElement} */ (document.querySelector(selector));
  control.value = value;
  control.dispatchEvent(new Event("change"));
}

/** @returns {(string | null)[]} the charts that are not drawn at the size that they have */
function misfits() {
  return [...document.querySelectorAll("svg")]
    .filter((picture) => Math.abs(picture.getBoundingClientRect().width - picture.viewBox.baseVal.width) > 1)
    .map((picture) => picture.parentElement?.ariaLabel ?? null);
}

/** @returns {(string | null)[]} the words that reach beyond their chart, by more than the space around a letter */
function clipped() {
  return [...document.querySelectorAll("svg text")]
    .filter((text) => {
      const [box, chart] = [text, text.closest("svg") ?? text].map((element) => element.getBoundingClientRect());
      return (
        Math.max(chart.left - box.left, box.right - chart.right, chart.top - box.top, box.bottom - chart.bottom) > 3
      );
    })
    .map((text) => text.textContent);
}

/** @returns {{ points: number, overflow: number }} the size of the smallest text, and the pixels that are cut off */
function legibility() {
  const sizes = [...document.querySelectorAll("main *")]
    .filter((element) => element.checkVisibility() && [...element.childNodes].some((node) => node instanceof Text))
    .map((element) => {
      const picture = element.closest("svg");
      const scale = picture
        ? picture.getBoundingClientRect().width / picture.viewBox.baseVal.width
        : element.currentCSSZoom;
      return 0.75 * scale * parseFloat(getComputedStyle(element).fontSize);
    });
  const cut = [...document.querySelectorAll("html, .card, .scroll")].map((box) => box.scrollWidth - box.clientWidth);
  return { points: Math.min(...sizes), overflow: Math.max(...cut) };
}

/**
 * @param {HTMLElement} host
 * @returns {string[]} what its saved figure must say: its heading and caption, and what its axes or colours measure
 */
function neededIn(host) {
  /** @type {PageData} */
  const { charts, gallery } = JSON.parse(document.getElementById("data")?.textContent ?? "");
  const spec = charts[Number(host.dataset.chart)];
  const title = [host.closest(".card")?.querySelector("h3")?.textContent ?? "", host.ariaLabel ?? ""];
  if (spec.kind === "plot") return [...title, spec.yLabel, ...(spec.ticks ? [] : [spec.xLabel])];
  if (spec.kind === "heatmap") return [...title, spec.label];
  const chosen = /** @type {HTMLSelectElement} */ (document.querySelector("select"));
  const unit = gallery?.sets[chosen.selectedIndex].components[spec.component].unit ?? "a.u.";
  return [...title, chosen.value, unit || "t"];
}

/** Clicks every SVG button in view. The files are caught, since a browser drops downloads that come in a flood. */
async function saveAll() {
  const figures = [];
  for (const host of document.querySelectorAll("[data-chart]")) {
    if (!(host instanceof HTMLElement) || !host.checkVisibility()) continue;
    /** @type {HTMLAnchorElement} */
    const link = await new Promise((resume) => {
      HTMLAnchorElement.prototype.click = function () {
        resume(this);
      };
      host.nextElementSibling?.querySelector("button")?.click();
    });
    figures.push({ name: link.download, svg: decodeURIComponent(link.href.split(",")[1]), needed: neededIn(host) });
  }
  Reflect.deleteProperty(HTMLAnchorElement.prototype, "click");
  return figures;
}

Object.assign(window, { probe: { saveAll, legibility, settled, inspect, boxOf, textsOf, choose, misfits, clipped } });
