// The laboratory's whole state as the fragment of an address: v=2&n=399&scheme=v.
//
// The versions differ in one thing: what a link means that gives no step.

import { FormulaError } from "./formula/tokens.js";
import { complete, impliedTheta, readNumber, STANDARD } from "./setting.js";
import { Refusal } from "./solver/errors.js";

/** @import {Setting} from "./setting.js" */
/**
 * A setting, the one kept for comparison, and the time shown (null for the end).
 * @typedef {{setting: Setting, kept: Setting | null, t: number | null}} State
 */

const VERSIONS = ["1", "2"];
const VERSION_1_STEPS = 100;
const MAX_LENGTH = 12000;
const WORDS = ["u0", "scheme", "boundary"];

/** @param {string} text @returns {Map<string, string>} */
function readPairs(text) {
  const pairs = new Map();
  for (const pair of text.split("&").filter(Boolean)) {
    const [, key, value] = /^(\w+)=(.*)$/s.exec(pair) ?? [];
    if (!key) throw new Refusal(`“${pair.slice(0, 20)}” is not of the form key=value.`);
    if (pairs.has(key)) throw new Refusal(`${key.slice(0, 20)} is given twice.`);
    try {
      pairs.set(key, decodeURIComponent(value));
    } catch {
      throw new Refusal(`The value of ${key.slice(0, 20)} has a broken % code.`);
    }
  }
  return pairs;
}

/** @param {Map<string, string>} pairs @param {string} version */
function readSetting(pairs, version) {
  /** @param {[string, string]} pair */
  const read = ([key, text]) => {
    if (key === "drawing") return [key, text.split("_").map(readNumber)];
    return [key, WORDS.includes(key) ? text : readNumber(text)];
  };
  try {
    const setting = complete(Object.fromEntries([...pairs].map(read)));
    if (version === "1" && setting.lam === null)
      setting.dt ??= setting.t_end / VERSION_1_STEPS || 1;
    return setting;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    throw new Refusal(`u0 has a mistake at character ${error.start + 1}. ${error.message}`);
  }
}

/** Throws a Refusal that says what is wrong. @param {string} fragment @returns {State} */
export function readLink(fragment) {
  if (fragment.length > MAX_LENGTH) throw new Refusal(`It has over ${MAX_LENGTH} characters.`);
  const pairs = readPairs(fragment);
  const [version, kept, time] = ["v", "kept", "t"].map((key) => {
    const value = pairs.get(key);
    pairs.delete(key);
    return value;
  });
  if (!version || !VERSIONS.includes(version)) {
    throw new Refusal(`This page reads links of version v=${VERSIONS.join(" or v=")}.`);
  }
  const setting = readSetting(pairs, version);
  const t = time === undefined ? null : readNumber(time);
  if (t !== null && !(t >= 0 && t <= setting.t_end)) {
    throw new Refusal("t must be a number from 0 to t_end.");
  }
  return { setting, kept: kept === undefined ? null : readSetting(readPairs(kept), version), t };
}

/** Brackets and stars would end a link in Markdown or in an e-mail. @param {string} text */
const encode = (text) =>
  encodeURIComponent(text).replace(/[()*]/g, (c) => `%${c.charCodeAt(0).toString(16)}`);

/** The pairs that differ from what a link implies. @param {Setting} setting */
function writeSetting(setting) {
  /** @type {Record<string, unknown>} */
  const implied = { ...STANDARD, theta: impliedTheta(setting) };
  return Object.entries(setting)
    .filter(([key, value]) => value !== implied[key])
    .map(([key, value]) => `${key}=${encode(Array.isArray(value) ? value.join("_") : `${value}`)}`);
}

/** @param {State} state */
export function writeLink({ setting, kept, t }) {
  const pairs = [`v=${VERSIONS.at(-1)}`, ...writeSetting(setting)];
  if (t !== null) pairs.push(`t=${t}`);
  if (kept) pairs.push(`kept=${encode(writeSetting(kept).join("&"))}`);
  return pairs.join("&");
}
