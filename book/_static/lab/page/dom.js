// Build and update elements. A string always becomes text, never HTML.
//
// An update writes only what differs. Any write makes the browser lay out and paint
// again, which can take longer than solving, and makes a screen reader repeat the text.

/** @typedef {Record<string, string | number>} Attributes */

/** @param {Element} node @param {Attributes} attributes */
export function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (node.getAttribute(name) !== `${value}`) node.setAttribute(name, `${value}`);
  }
}

/**
 * @template {Element} E
 * @param {E} node @param {Attributes} attributes @param {(Node | string)[]} children
 */
function filled(node, attributes, children) {
  setAttributes(node, attributes);
  node.append(...children);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {(Node | string)[]} children
 */
export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {(Node | string)[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} name @param {(Node | string)[]} children */
export const box = (name, ...children) => html("div", { class: `lab-${name}` }, ...children);

/** @param {string} text @param {() => void} action @param {Attributes} attributes */
export function button(text, action, attributes = {}) {
  const node = html("button", { type: "button", ...attributes }, text);
  node.addEventListener("click", action);
  return node;
}

/** @template {object} T @param {T} node @param {Partial<T>} properties */
export function update(node, properties) {
  for (const name in properties) {
    if (node[name] !== properties[name]) Object.assign(node, { [name]: properties[name] });
  }
}

/** For an element that holds nothing but text. @param {Element} node @param {string} text */
export function setText(node, text) {
  if (text && node.firstChild instanceof Text && !node.firstChild.nextSibling) {
    update(node.firstChild, { data: text });
  } else if (text || node.firstChild) node.textContent = text;
}

/**
 * Give a parent one child for each item, reusing those that it has, and let `show` fill it.
 * @template Item
 * @param {Element} parent @param {Item[]} items @param {() => Element} create
 * @param {(child: Element, item: Item) => void} show
 */
export function showEach(parent, items, create, show) {
  while (parent.children.length > items.length) parent.lastChild?.remove();
  items.forEach((item, i) => show(parent.children[i] ?? parent.appendChild(create()), item));
}

let count = 0;
export const uniqueId = () => `vhe-lab-${++count}`;

/** @param {Element} legend @param {string[][]} keys the style and the words of each */
export function showKeys(legend, keys) {
  showEach(
    legend,
    keys,
    () => html("span"),
    (key, [style, words]) => {
      setAttributes(key, { class: `lab-key ${style}` });
      setText(key, words);
    },
  );
}
