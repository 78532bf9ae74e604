/** Keeps the system solvable when two sensors share a place. Small enough to leave the values as they are. */
const SMOOTHING = 1e-4;

/** Thin-plate splines through values at fixed points of the plane. */
export class ThinPlate {
  /**
   * @param {number[]} x
   * @param {number[]} y
   */
  constructor(x, y) {
    this.x = x;
    this.y = y;
    const system = x.map((_, k) => this.basisAt(x[k], y[k]));
    for (const affine of [x.map(() => 1), x, y]) system.push(Float64Array.from([...affine, 0, 0, 0]));
    system.forEach((row, k) => (row[k] += k < x.length ? SMOOTHING : -SMOOTHING));
    this.inverse = invert(system);
  }

  /**
   * @param {number} atX
   * @param {number} atY
   * @returns {Float64Array} r² log r to each point, then 1, x and y
   */
  basisAt(atX, atY) {
    const basis = new Float64Array(this.x.length + 3);
    for (let k = 0; k < this.x.length; k++) {
      const squared = (atX - this.x[k]) ** 2 + (atY - this.y[k]) ** 2;
      basis[k] = squared > 0 ? 0.5 * squared * Math.log(squared) : 0;
    }
    basis.set([1, atX, atY], this.x.length);
    return basis;
  }

  /**
   * @param {number[]} values one for each point
   * @returns {(basis: Float64Array) => number} the spline, as a function of a place's basis
   */
  through(values) {
    const padded = Float64Array.from([...values, 0, 0, 0]);
    const weights = Float64Array.from(this.inverse, (row) => dot(row, padded));
    return (basis) => dot(basis, weights);
  }
}

/**
 * @param {Float64Array} first
 * @param {Float64Array} second
 * @returns {number}
 */
function dot(first, second) {
  let sum = 0;
  for (let k = 0; k < first.length; k++) sum += first[k] * second[k];
  return sum;
}

/**
 * Gauss-Jordan elimination with partial pivoting.
 *
 * @param {Float64Array[]} matrix
 * @returns {Float64Array[]}
 */
function invert(matrix) {
  const size = matrix.length;
  const rows = matrix.map((row, k) => {
    const augmented = new Float64Array(2 * size);
    augmented.set(row);
    augmented[size + k] = 1;
    return augmented;
  });
  for (let k = 0; k < size; k++) {
    for (let below = k + 1; below < size; below++) {
      if (Math.abs(rows[below][k]) > Math.abs(rows[k][k])) [rows[k], rows[below]] = [rows[below], rows[k]];
    }
    const pivot = rows[k];
    for (const row of rows) {
      if (row === pivot) continue;
      const factor = row[k] / pivot[k];
      for (let column = k; column < 2 * size; column++) row[column] -= factor * pivot[column];
    }
  }
  return rows.map((row, k) => row.slice(size).map((entry) => entry / row[k]));
}
