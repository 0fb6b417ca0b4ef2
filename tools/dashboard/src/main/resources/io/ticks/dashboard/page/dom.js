// Text only ever enters the page as text nodes and attribute values, never as markup.

/** @typedef {Record<string, string | number>} Attributes */

/** @type {Record<Level | "idle", string>} */
export const SIGNS = { ok: "✓", idle: "–", unknown: "?", warning: "!", fault: "✕" };

/** @type {Record<Level, number>} */
export const URGENCY = { ok: 0, unknown: 1, warning: 2, fault: 3 };

/** A telescope that is left out is no problem, but it is not at work either.
 * @param {Board} board */
export function look(board) {
  return board.condition === "left_out" ? "idle" : board.level;
}

/** A text in which no line breaks at a hyphen, as it would within "MST-3". @param {string} text */
export function unbroken(text) {
  return text
    .split(/(\S+-\S+)/)
    .map((part, i) =>
      i % 2 === 1 ? html("span", { class: "whole" }, part) : document.createTextNode(part),
    );
}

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
