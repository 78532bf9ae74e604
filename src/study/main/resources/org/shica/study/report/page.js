import { drawBars } from "./bars.js";
import { drawHeatMap } from "./heatmap.js";
import { levels } from "./numbers.js";
import { drawPlot } from "./plot.js";
import { drawScalp } from "./scalp.js";
import { drawSlices } from "./slices.js";

/** How long to draw before the browser may paint and scroll, in milliseconds. */
const DRAWING_SPELL = 50;

/** @type {PageData} */
const pageData = JSON.parse(document.getElementById("data")?.textContent ?? "");
const chartHosts = [...document.querySelectorAll("figure > div")].filter((host) => host instanceof HTMLElement);
const mapChooser = document.querySelector("select");

/**
 * @param {HTMLElement} host
 * @returns {ChartSpec}
 */
function specOf(host) {
  return pageData.charts[Number(host.dataset.chart)];
}

/**
 * @param {HTMLElement} host
 * @param {Atlas} atlas
 * @param {number} component
 */
function drawMap(host, atlas, component) {
  const set = atlas.sets[mapChooser?.selectedIndex ?? 0];
  const layout = atlas.layouts[set.layout];
  const values = levels(set.components[component]);
  if (layout.kind === "scalp") drawScalp(host, layout, values);
  else if (layout.kind === "slices") drawSlices(host, layout.slices[component], values);
  else drawBars(host, layout, values);
}

/**
 * Draws charts from the top of the page down. The body's data-state is "ready" when all are drawn.
 *
 * @param {HTMLElement[]} hosts
 */
async function drawCharts(hosts) {
  document.body.dataset.state = "drawing";
  let pauseAt = performance.now() + DRAWING_SPELL;
  for (const host of hosts) {
    const spec = specOf(host);
    if (spec.kind === "plot") drawPlot(host, spec);
    else if (spec.kind === "heatmap") drawHeatMap(host, spec);
    else if (pageData.atlas) drawMap(host, pageData.atlas, spec.component);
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
    timer = window.setTimeout(() => drawCharts(chartHosts), 150);
  });
}

mapChooser?.addEventListener("change", () => drawCharts(chartHosts.filter((host) => specOf(host).kind === "map")));
redrawWhenResized();
drawCharts(chartHosts);
