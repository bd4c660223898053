// Finding the page's elements, making more, and reading their events.

/**
 * The element with this id, which must exist and be of this type.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new TypeError(`the page has no ${id}`);
  return found;
}

/**
 * The elements that match a CSS selector.
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
export function all(selector) {
  return [...document.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
}

/**
 * Makes an element with these properties.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} [properties]
 * @returns {HTMLElementTagNameMap[K]}
 */
export function create(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * @param {MouseEvent | KeyboardEvent} event
 * @returns {boolean} whether the event is the second click of a double click, or comes from a key
 *   that is held down
 */
export function isRepeat(event) {
  return event instanceof KeyboardEvent ? event.repeat : event.type === "click" && event.detail > 1;
}
