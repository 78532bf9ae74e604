// Runs first in a page under test, and replaces the page by what it found: PROBE, then URI-encoded JSON.

/** @type {string[]} */
const problems = [];
window.addEventListener("error", (event) => problems.push(event.message));
window.addEventListener("unhandledrejection", (event) => problems.push(String(event.reason)));
document.addEventListener("securitypolicyviolation", (event) => problems.push(`request to ${event.blockedURI}`));

/** @returns {Promise<void>} when the page has drawn its charts, or has failed */
async function settled() {
  do {
    await new Promise((resume) => setTimeout(resume, 20));
  } while (document.body?.dataset.state !== "ready" && problems.length === 0);
}

/**
 * @param {Element} host
 * @returns {boolean} whether it shows data. Axes, labels and grids are grey, so data is whatever has a colour.
 */
function isDrawn(host) {
  const canvas = host.querySelector("canvas");
  const pixels = canvas?.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
  for (let at = 0; at < pixels.length; at += 4) {
    if (pixels[at + 3] > 100 && Math.abs(pixels[at] - pixels[at + 2]) > 60) return true;
  }
  return false;
}

/** @returns {Promise<boolean>} whether choosing the last subject changes the first map */
async function mapsFollowChooser() {
  const chooser = document.querySelector("select");
  if (!chooser) return false;
  const firstMap = () => document.querySelector(".panels")?.querySelector("canvas")?.toDataURL();
  const before = firstMap();
  chooser.selectedIndex = chooser.length - 1;
  chooser.dispatchEvent(new Event("change"));
  await settled();
  return firstMap() !== before;
}

async function inspectPage() {
  await settled();
  const hosts = [...document.querySelectorAll("[data-chart]")];
  const findings = {
    charts: hosts.map((host) => host.getAttribute("aria-label")),
    blank: hosts.filter((host) => !isDrawn(host)).map((host) => host.getAttribute("aria-label")),
    outward: document.querySelectorAll("[src], [href], link, iframe, object").length,
    text: document.querySelector("main")?.textContent,
    mapsFollowChooser: await mapsFollowChooser(),
    problems,
  };
  document.body.replaceChildren(`PROBE ${encodeURIComponent(JSON.stringify(findings))} `);
}

inspectPage();
