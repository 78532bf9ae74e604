import { shape } from "./picture.js";

const tooltip = document.body.appendChild(
  Object.assign(document.createElement("div"), { role: "tooltip", hidden: true }),
);

/**
 * Shows beside the pointer what lies under it.
 *
 * @param {SVGSVGElement} picture
 * @param {(x: number, y: number) => string} describe in the picture's units; empty for nothing
 */
export function explainOnHover(picture, describe) {
  picture.addEventListener("mousemove", (event) => {
    const { x, y } = placeOf(event, picture);
    tooltip.textContent = describe(x, y);
    tooltip.hidden = !tooltip.textContent;
    const rightmost = document.documentElement.clientWidth - tooltip.offsetWidth;
    const lowest = document.documentElement.clientHeight - tooltip.offsetHeight;
    tooltip.style.translate = `${Math.min(event.clientX + 12, rightmost)}px ${Math.min(event.clientY + 16, lowest)}px`;
  });
  picture.addEventListener("mouseleave", () => (tooltip.hidden = true));
}

/**
 * Lets the reader drag over a stretch of a box.
 *
 * @param {SVGSVGElement} picture
 * @param {import("./picture.js").Box} box
 * @param {(left: number, right: number) => void} chosen
 */
export function chooseByDragging(picture, box, chosen) {
  picture.addEventListener("pointerdown", (press) => {
    if (press.button !== 0) return;
    const start = placeOf(press, picture).x;
    const veil = shape(picture, "rect", { ...box, width: 0, opacity: 0.1 });
    /** @param {MouseEvent} event */
    const stretchTo = (event) => [start, placeOf(event, picture).x].sort((one, other) => one - other);
    picture.setPointerCapture(press.pointerId);
    picture.onpointermove = (event) => {
      const [left, right] = stretchTo(event);
      veil.setAttribute("x", String(left));
      veil.setAttribute("width", String(right - left));
    };
    picture.onpointerup = (event) => {
      const [left, right] = stretchTo(event);
      if (right - left > 4) chosen(left, right);
    };
    picture.onlostpointercapture = () => {
      picture.onpointermove = picture.onpointerup = null;
      veil.remove();
    };
  });
}

/**
 * @param {MouseEvent} event
 * @param {SVGSVGElement} picture
 * @returns {DOMPoint} in the picture's units
 */
function placeOf(event, picture) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM()?.inverse());
}
