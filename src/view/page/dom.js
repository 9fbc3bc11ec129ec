// Making and finding nodes. Strings only ever become text nodes, so no name can be taken for markup.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @param {string} id Of an input or a select. */
export const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/**
 * Replaces the children, of which there may be more than a call takes arguments.
 * @param {HTMLElement} parent
 * @param {Node[]} children
 */
export function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
  return parent;
}

/**
 * @param {string} colour A colour of the theme.
 * @param {"dot" | "stroke"} shape
 */
export function swatch(colour, shape) {
  const node = make("i", `swatch ${shape}`);
  node.style.background = `var(--${colour})`;
  return node;
}
