import { drawBars } from "./bars.js";
import { drawHeatMap } from "./heatmap.js";
import { distinctLabels } from "./labels.js";
import { ShownMap } from "./map.js";
import { drawPlot } from "./plot.js";
import { offerToSave } from "./save.js";
import { drawScalp } from "./scalp.js";
import { drawSlices } from "./slices.js";

/** How long to draw before the browser may paint and scroll, in milliseconds. */
const DRAWING_SPELL = 50;

/** @type {PageData} */
const pageData = JSON.parse(document.getElementById("data")?.textContent ?? "");
const chartHosts = [...document.querySelectorAll("figure > div")].filter((host) => host instanceof HTMLElement);
const mapChooser = document.querySelector("select");
const thresholdSlider = document.querySelector("input");
const mapOwners = distinctLabels(pageData.gallery?.sets.map((set) => set.name) ?? [], 14);

/** @type {Set<HTMLElement>} */
const staleHosts = new Set();

/**
 * @param {HTMLElement} host
 * @returns {ChartSpec}
 */
function specOf(host) {
  return pageData.charts[Number(host.dataset.chart)];
}

/**
 * @param {HTMLElement} host
 * @param {Gallery} gallery
 * @param {number} component
 */
function drawMap(host, gallery, component) {
  const chosen = mapChooser?.selectedIndex ?? 0;
  const set = gallery.sets[chosen];
  const layout = gallery.layouts[set.layout];
  const data = set.components[component];
  const threshold = Math.max(Number(thresholdSlider?.value) / 100, set.threshold / data.peak);
  const map = new ShownMap(data, threshold, mapOwners[chosen]);
  if (layout.kind === "scalp") drawScalp(host, layout, map);
  else if (layout.kind === "slices") drawSlices(host, map);
  else drawBars(host, layout, map);
}

/**
 * @param {HTMLElement} host
 * @returns {boolean}
 */
function isUnfolded(host) {
  return !host.closest("details:not([open])");
}

/** @param {HTMLElement} host */
function drawChart(host) {
  const spec = specOf(host);
  if (spec.kind === "plot") {
    const timeline = spec.timed ? pageData.timeline : undefined;
    /** @param {ChartSpec} other */
    const linked = (other) => other === spec || (other.kind === "plot" && !!spec.link && other.link === spec.link);
    drawPlot(host, spec, timeline, () => redraw(linked));
  } else if (spec.kind === "heatmap") drawHeatMap(host, spec);
  else if (pageData.gallery) drawMap(host, pageData.gallery, spec.component);
}

/**
 * Draws charts from the top of the page down. The body's data-state is "ready" when all are drawn. Those that are folded
 * away have no width, and are drawn when they are unfolded.
 *
 * @param {(spec: ChartSpec, host: HTMLElement) => boolean} which
 */
async function redraw(which) {
  chartHosts.filter((host) => which(specOf(host), host)).forEach((host) => staleHosts.add(host));
  document.body.dataset.state = "drawing";
  let pauseAt = performance.now() + DRAWING_SPELL;
  for (const host of staleHosts) {
    staleHosts.delete(host);
    if (isUnfolded(host)) drawChart(host);
    if (performance.now() > pauseAt) {
      await new Promise((resume) => setTimeout(resume));
      pauseAt = performance.now() + DRAWING_SPELL;
    }
  }
  document.body.dataset.state = "ready";
}

function redrawWhenResized() {
  let width = document.body.clientWidth;
  let timer = 0;
  window.addEventListener("resize", () => {
    if (document.body.clientWidth === width) return;
    width = document.body.clientWidth;
    window.clearTimeout(timer);
    timer = window.setTimeout(() => redraw(() => true), 150);
  });
}

/** Every warning is printed. The browser prints as soon as the first handler returns, so that one cannot pause. */
function redrawForPrinting() {
  /** @type {HTMLDetailsElement[]} */
  let folded = [];
  window.addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details")].filter((fold) => !fold.open && fold.closest("#verdict"));
    folded.forEach((fold) => (fold.open = true));
    document.body.classList.add("printing");
    chartHosts.filter(isUnfolded).forEach(drawChart);
  });
  window.addEventListener("afterprint", () => {
    folded.forEach((fold) => (fold.open = false));
    document.body.classList.remove("printing");
    redraw(() => true);
  });
}

/**
 * Keeps the reader's choices in the history: a browser that puts them back by itself does so after the maps are drawn.
 *
 * @param {HTMLSelectElement} chooser
 * @param {HTMLInputElement} slider
 */
function followChoices(chooser, slider) {
  [chooser.selectedIndex, slider.value] = history.state ?? [0, slider.value];
  const showThreshold = () => slider.nextElementSibling?.replaceChildren(slider.value);
  showThreshold();
  slider.addEventListener("input", showThreshold);
  for (const control of [chooser, slider]) {
    control.addEventListener("change", () => {
      history.replaceState([chooser.selectedIndex, slider.value], "");
      redraw((spec) => spec.kind === "map");
    });
  }
}

if (mapChooser && thresholdSlider) followChoices(mapChooser, thresholdSlider);
chartHosts.forEach(offerToSave);
for (const fold of document.querySelectorAll("details")) {
  fold.addEventListener("toggle", () => redraw((_, host) => fold.contains(host)));
}
redrawWhenResized();
redrawForPrinting();
redraw(() => true);
