/**
 * Moves along a row of the cut map with the arrow keys. Tab moves between its rows.
 * @param {KeyboardEvent} event
 */
export function moveInCutMap(event) {
  const cell = event.target instanceof Element ? event.target.closest("a.cell") : null;
  const neighbour = { ArrowLeft: cell?.previousElementSibling, ArrowRight: cell?.nextElementSibling }[event.key];
  if (neighbour instanceof SVGAElement) {
    event.preventDefault();
    neighbour.focus();
  }
}
