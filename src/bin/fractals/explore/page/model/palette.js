// Colours as the server spells them: `#rrggbb`, and lists of those with commas between.

/**
 * @param {string} color as `#rrggbb`
 * @returns {number[]} its red, green and blue, from 0 to 255
 */
export function channelsOf(color) {
  return [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
}

/**
 * @param {string} palette a list of colours
 * @returns {Blob} the palette as a Fractint `.map` file
 */
export function mapFile(palette) {
  return new Blob(palette.split(",").map((color) => `${channelsOf(color).join(" ")}\n`));
}
