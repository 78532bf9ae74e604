import { drawBars } from "./bars.js";
import { drawHeatMap } from "./heatmap.js";
import { ShownMap } from "./map.js";
import { shorten } from "./numbers.js";
import { drawPlot } from "./plot.js";
import { offerToSave } from "./save.js";
import { drawScalp } from "./scalp.js";
import { drawSlices } from "./slices.js";

/** How long to draw before the browser may paint and scroll, in milliseconds. */
const DRAWING_SPELL = 50;

/** The threshold that slices open with, in percent, so that their underlay shows. */
const SLICES_THRESHOLD = 30;

/** @type {PageData} */
const pageData = JSON.parse(document.getElementById("data")?.textContent ?? "");
const chartHosts = [...document.querySelectorAll("figure > div")].filter((host) => host instanceof HTMLElement);
const mapChooser = document.querySelector("select");
const thresholdSlider = Object.assign(document.createElement("input"), { type: "range", max: 95, step: 5 });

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
  const set = gallery.sets[mapChooser?.selectedIndex ?? 0];
  const layout = gallery.layouts[set.layout];
  const map = new ShownMap(set.components[component], Number(thresholdSlider.value) / 100, shorten(set.name, 14));
  if (layout.kind === "scalp") drawScalp(host, layout, map);
  else if (layout.kind === "slices") drawSlices(host, map);
  else drawBars(host, layout, map);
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
  else if (pageData.atlas) drawMap(host, pageData.atlas, spec.component);
}

/**
 * Draws charts from the top of the page down. The body's data-state is "ready" when all are drawn.
 *
 * @param {(spec: ChartSpec) => boolean} which
 */
async function redraw(which) {
  chartHosts.filter((host) => which(specOf(host))).forEach((host) => staleHosts.add(host));
  document.body.dataset.state = "drawing";
  let pauseAt = performance.now() + DRAWING_SPELL;
  for (const host of staleHosts) {
    staleHosts.delete(host);
    drawChart(host);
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

/** The browser prints as soon as the first handler returns, so that one cannot pause. */
function redrawForPrinting() {
  window.addEventListener("beforeprint", () => {
    document.querySelectorAll("details").forEach((folded) => (folded.open = true));
    document.body.classList.add("printing");
    chartHosts.forEach(drawChart);
  });
  window.addEventListener("afterprint", () => {
    document.body.classList.remove("printing");
    redraw(() => true);
  });
}

/**
 * Adds the threshold to the choice of maps, and keeps both in the history: a browser that puts a choice back by itself
 * does so only after the maps are drawn.
 *
 * @param {HTMLSelectElement} chooser
 * @param {Gallery} gallery
 */
function followChoices(chooser, gallery) {
  const opening = gallery.layouts[0].kind === "slices" ? SLICES_THRESHOLD : 0;
  [chooser.selectedIndex, thresholdSlider.value] = history.state ?? [0, opening];
  const [caption, percent] = [document.createElement("label"), new Text(thresholdSlider.value)];
  caption.append("Threshold ", thresholdSlider, " ", percent, "% of each map's peak");
  chooser.parentElement?.after(caption);
  thresholdSlider.addEventListener("input", () => (percent.data = thresholdSlider.value));
  for (const control of [chooser, thresholdSlider]) {
    control.autocomplete = "off";
    control.addEventListener("change", () => {
      history.replaceState([chooser.selectedIndex, thresholdSlider.value], "");
      redraw((spec) => spec.kind === "map");
    });
  }
}

if (mapChooser && pageData.atlas) followChoices(mapChooser, pageData.atlas);
chartHosts.forEach(offerToSave);
redrawWhenResized();
redrawForPrinting();
redraw(() => true);
