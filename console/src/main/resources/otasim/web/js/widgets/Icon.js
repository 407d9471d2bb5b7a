import { html } from "../html.js";

/** Strokes on a grid of 24, so that no sign depends on the fonts at hand. */
const STROKES = {
  arrowLeft: "M20 12H5M11 5l-7 7 7 7",
  arrowRight: "M4 12h15M13 5l7 7-7 7",
  back: "M6 5v14M19 5l-9 7 9 7z",
  bolt: "M14 2L5 14h6l-1 8 9-12h-6z",
  check: "M4 13l5 5L20 6",
  cross: "M5 5l14 14M19 5L5 19",
  diamond: "M12 3l9 9-9 9-9-9z",
  dot: "M9 12h6",
  equals: "M5 9h14M5 15h14",
  forward: "M18 5v14M5 5l9 7-9 7z",
  pause: "M8 5v14M16 5v14",
  pen: "M4 20l1-5L16 4l4 4L9 19zM13 7l4 4",
  play: "M7 4l13 8-13 8z",
  power: "M12 3v9M6.5 6.5a8 8 0 1 0 11 0",
  restart: "M4 4v6h6M4.5 10a8 8 0 1 1 .5 6",
  ring: "M12 6a6 6 0 1 0 0 12 6 6 0 0 0 0-12",
  theme: "M20 14A8.5 8.5 0 1 1 10 4a7 7 0 0 0 10 10z",
  upload: "M12 16V4M6 10l6-6 6 6M4 20h16",
  warning: "M12 3l10 18H2zM12 10v4M12 18h.01",
};

/** @param {{name: keyof typeof STROKES}} props */
export function Icon({ name }) {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${STROKES[name]} /></svg>`;
}
