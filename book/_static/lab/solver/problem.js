// Set up each scheme: its unknown, its initial values and its pinned nodes.

import { extent } from "./arrays.js";
import { brief, Refusal } from "./errors.js";
import { madeFinite, vAverages, vOfAngle } from "./initial_v.js";
import { Reading } from "./reading.js";
import { conservativeScheme, vScheme, wScheme } from "./schemes.js";

/** @import {Grid} from "./grid.js" */
/** @import {OseenFrank} from "./model.js" */
/** @import {Branch} from "./transforms.js" */

const MAX_ANGLE = 1000;

/**
 * All that the time loop needs to know about a scheme and its data.
 * @typedef {object} Problem
 * @property {string} name
 * @property {import("./schemes.js").Scheme} scheme
 * @property {Grid} grid
 * @property {Branch} branch
 * @property {Float64Array} initial the scheme's unknown q, which is w or v
 * @property {number[]} pinned
 * @property {number} maxB over the range of the data
 * @property {Reading} reading
 */

/**
 * Continue the data past the domain, and refuse any value that is no angle.
 * @param {(x: number) => number} u0 @param {Grid} grid
 */
function checked(u0, grid) {
  return (/** @type {number} */ point) => {
    const x = grid.intoDomain(point);
    const u = u0(x);
    if (Math.abs(u) <= MAX_ANGLE) return u;
    const fault = Number.isNaN(u) ? "is not a number (NaN)" : `is ${brief(u)}`;
    throw new Refusal(
      `u₀ ${fault} at x = ${brief(x)}. It must be finite, and between ±${MAX_ANGLE} radians.`,
    );
  };
}

/**
 * @param {string} name "w", "v" or "conservative"
 * @param {OseenFrank} model @param {(x: number) => number} data @param {Grid} grid
 * @returns {Problem}
 */
export function setUp(name, model, data, grid) {
  const { transforms } = model;
  const u0 = checked(data, grid);
  const u = grid.x.map(u0);
  const [low, high] = extent(u);
  const middle = (low + high) / 2;
  const branch = transforms.branch(middle);
  let pinned = model.degenerate(u);
  const common = () => {
    const unknown = { name, middle, pinned, angles: u, weights: grid.weights };
    return { name, grid, branch, pinned, reading: new Reading(transforms, unknown) };
  };

  if (name === "w") {
    return {
      ...common(),
      scheme: wScheme(transforms.BOfW, grid.size),
      initial: u.map(transforms.wOfU),
      maxB: model.maxB(low, high),
    };
  }

  let v = u.map((angle) => vOfAngle(branch, angle));
  if (name === "conservative") v = vAverages(model, branch, u0, grid);
  const infinite = [...v.keys()].filter((j) => !Number.isFinite(v[j]));
  if (name === "v" && pinned.length + infinite.length) {
    throw new Refusal(
      `u₀ is on a zero of c at x = ${brief(grid.x[pinned[0] ?? infinite[0]])}, a node, so v is ` +
        "infinite. Move the nodes with N or the offset, or use another scheme.",
    );
  }
  pinned = infinite; // only a Dirichlet end can be
  const initial = v.map((value) => madeFinite(branch, value));
  const [least, greatest] = extent(initial).map(branch.uOfV);
  return {
    ...common(),
    initial,
    scheme:
      name === "v" ? vScheme(branch.BOfV, grid.size) : conservativeScheme(branch.wOfV, grid.size),
    maxB: model.maxB(least, greatest),
  };
}
