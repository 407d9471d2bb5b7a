import htm from "htm";
import { h } from "preact";

/** The tag for templates. Whatever is interpolated stays text. */
export const html = htm.bind(h);

/**
 * Builds the nodes of a chart or table that the server has drawn.
 * @param {import("./types.js").Markup} markup
 * @returns {import("preact").ComponentChild}
 */
export function nodesOf(markup) {
  return "text" in markup ? markup.text : h(markup.tag, markup.attributes, markup.children.map(nodesOf));
}
