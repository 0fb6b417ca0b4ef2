// Text only ever enters the page as text nodes and attribute values, never as markup.

/** @typedef {Record<string, string | number>} Attributes */

/** @type {Record<Level, string>} */
export const SIGNS = { ok: "✓", unknown: "?", warning: "!", fault: "✕" };

/** @type {Record<Level, number>} */
export const URGENCY = { ok: 0, unknown: 1, warning: 2, fault: 3 };

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (element === null) {
    throw new Error(`the page has no #${id}`);
  }
  return element;
}

/** Leaves unchanged text alone, which keeps a selection and spares a screen reader.
 * @param {string} id @param {string} text */
export function setText(id, text) {
  const element = byId(id);
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children */
export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children */
export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {Element} element @param {Attributes} attributes @param {(Node | string)[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/** Gives an element these children, touching only the nodes that differ.
 * @param {Element} parent @param {Node[]} wanted */
export function update(parent, wanted) {
  const present = [...parent.childNodes];
  wanted.forEach((node, i) => {
    const old = present[i];
    if (old === undefined) {
      parent.append(node);
    } else if (
      old instanceof Element &&
      node instanceof Element &&
      old.cloneNode().isEqualNode(node.cloneNode())
    ) {
      update(old, [...node.childNodes]);
    } else if (!old.isEqualNode(node)) {
      old.replaceWith(node);
    }
  });
  for (const surplus of present.slice(wanted.length)) {
    surplus.remove();
  }
}
