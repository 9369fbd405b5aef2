// Starting points, written as links are.

const WAVE = "u0=pi/2 - sin(2*pi*x)";
const PLATEAU = "u0=2.5*max(1 - 4*abs(x - 0.5), 0)";

/** @type {Record<string, string>} */
export const PRESETS = {
  pinned: "v=2",
  released: "v=2&n=399",
  conservative: "v=2&scheme=conservative",
  "v refused": "v=2&scheme=v",
  "some bend": "v=2&k1=0.1",
  "heat equation": `v=2&${WAVE} + sin(10*pi*x)/2&k1=1`,
  ringing: `v=2&${PLATEAU}&k1=1&n=100&dt=0.01`,
  "blow-up": `v=2&${PLATEAU}&k1=1&n=40&theta=0&dt=0.0005`,
  plateau: `v=2&${PLATEAU}`,
  crossing: "v=2&u0=-sin(2*pi*x)&offset=0.5",
  "no splay": `v=2&${WAVE}&k1=1&k2=0`,
  "no root found": "v=2&n=99&dt=0.01",
};
