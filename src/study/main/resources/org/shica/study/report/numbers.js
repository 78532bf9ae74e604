/**
 * @param {string} base64
 * @returns {ArrayBuffer}
 */
function decode(base64) {
  const letters = atob(base64);
  return new Uint8Array(letters.length).map((_, k) => letters.charCodeAt(k)).buffer;
}

/**
 * @param {Floats} packed
 * @returns {number[]}
 */
export function floats(packed) {
  return Array.from(new Float32Array(decode(packed)));
}

/**
 * @param {Levels} packed
 * @returns {number[]} from -1 to 1, and NaN outside the mask
 */
export function levels(packed) {
  return Array.from(new Int8Array(decode(packed)), (level) => (level === -128 ? NaN : level / 127));
}

/**
 * @param {Decimals} packed
 * @returns {number[]}
 */
export function decimals(packed) {
  const ranks = new Int16Array(decode(packed));
  return Array.from(ranks.subarray(1), (rank) => {
    const above = Math.abs(rank) - 1;
    return rank === -32768 ? NaN : Math.sign(rank) * (100 + (above % 900)) * 10 ** (ranks[0] + Math.floor(above / 900));
  });
}

/**
 * @param {number} value
 * @returns {string} three significant digits, with zeros only where they are true
 */
export function threeDigits(value) {
  if (!Number.isFinite(value) || value === 0) return brief(value);
  return (Math.abs(value) < 1e-3 ? value.toExponential(2) : value.toPrecision(3)).replace(/^-/, "−");
}

/**
 * @param {number} value
 * @param {number} [digits] significant ones
 * @returns {string}
 */
export function brief(value, digits = 3) {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const tiny = rounded !== 0 && Math.abs(rounded) < 1e-3;
  return (tiny ? rounded.toExponential() : String(rounded)).replace(/^-/, "−");
}

/**
 * @param {string} name
 * @param {number} letters
 * @returns {string} the name, with its middle left out if it is longer
 */
export function shorten(name, letters) {
  if (name.length <= letters) return name;
  const head = Math.ceil((letters - 1) / 2);
  return `${name.slice(0, head)}…${name.slice(head + 1 - letters)}`;
}
