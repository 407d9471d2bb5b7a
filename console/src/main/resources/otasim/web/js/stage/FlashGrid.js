import { html } from "../html.js";
import { Explained } from "../terms/Explained.js";
import { Icon } from "../widgets/Icon.js";

/** Every state has a sign of its own, so that none is told by colour alone. */
const ICONS = {
  old: "ring",
  same: "equals",
  pending: "dot",
  sent: "arrowRight",
  staging: "diamond",
  erasing: "cross",
  programming: "pen",
  new: "check",
  torn: "bolt",
  spare: null,
};

/** Beyond this, a cell has no room for its number. */
const MAX_NUMBERED_BLOCKS = 100;

/** Fewer blocks do not get larger cells. */
const MIN_CELLS = 16;

/** @param {{state: string}} props */
function Sign({ state }) {
  return ICONS[state] && html`<${Icon} name=${ICONS[state]} />`;
}

/**
 * One cell for each erase block.
 * @param {{blocks: import("../types.js").Block[], aspect: number}} props `aspect` is the wanted width over height
 */
export function FlashGrid({ blocks, aspect }) {
  const columns = Math.ceil(Math.sqrt(Math.max(blocks.length, MIN_CELLS) * aspect));
  const cells = blocks.map(
    ({ state, percent, role }, index) => html`
      <li
        class="block"
        data-state=${state}
        data-role=${role}
        aria-label=${`Block ${index}: ${state}${role === "none" ? "" : `, ${role}`}`}
        title=${`Block ${index}: ${state}`}
        style=${{ "--filled": `${percent}%` }}
      >
        <span>${index}</span><${Sign} state=${state} />
      </li>
    `,
  );
  return html`
    <ol class="flash" data-dense=${blocks.length > MAX_NUMBERED_BLOCKS} style=${{ "--columns": columns }}>
      ${cells}
    </ol>
  `;
}

/** @param {{states: string[], roles: string[]}} props */
export function FlashLegend({ states, roles }) {
  const entries = Object.keys(ICONS)
    .filter((state) => states.includes(state))
    .map(
      (state) => html`
        <li><span class="block" data-state=${state}><${Sign} state=${state} /></span><${Explained} text=${state} /></li>
      `,
    );
  return html`<ul class="flash-legend" aria-label="Legend">
    ${entries}
    ${roles.map((role) => html`<li><span class="block" data-role=${role} /><${Explained} text=${role} /></li>`)}
  </ul>`;
}
