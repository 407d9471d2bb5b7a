import { share } from "../format.js";
import { html } from "../html.js";
import { BusPanel } from "../stage/BusPanel.js";
import { Checklist } from "../stage/Checklist.js";
import { Ecu } from "../stage/EcuPanel.js";
import { FlashLegend } from "../stage/FlashGrid.js";
import { Explained } from "../terms/Explained.js";
import { Icon } from "../widgets/Icon.js";

const STRIP_ASPECT = 8;
const MAIN_STATES = ["old", "staging", "erasing", "programming", "new", "torn", "spare"];

/** @param {{facts: import("../types.js").Fact[]}} props */
function Facts({ facts }) {
  const rows = facts.map(
    (fact) => html`
      <dt><${Explained} text=${fact.label} /></dt>
      <dd data-wrong=${fact.isWrong}>
        ${fact.share > 0 && html`<span class="bar" style=${{ "--share": share(fact.share, 1) }} />`}
        ${fact.isWrong && html`<${Icon} name="cross" />`}<span><${Explained} text=${fact.value} /></span>
      </dd>
    `,
  );
  return html`<dl class="facts">${rows}</dl>`;
}

/**
 * What there is to see of the present step: its figures, or the bus or the ECU at work.
 * @param {{step: import("../types.js").FlowStep, scene: import("../types.js").Scene, onAgree: () => void}} props
 */
export function Exhibit({ step, scene, onAgree }) {
  if (step.phase === "bus" || (step.phase === "ecu" && step.caption.tone === "good")) {
    return html`<div class="exhibit"><${BusPanel} bus=${scene.bus} /></div>`;
  }
  if (step.facts.length === 0) {
    const present = scene.ecus[0].banks.flatMap(({ blocks }) => blocks.map(({ state }) => state));
    return html`
      <div class="exhibit panel">
        <${Ecu} ecu=${scene.ecus[0]} aspect=${STRIP_ASPECT} />
        <${FlashLegend} states=${[...MAIN_STATES, ...present]} roles=${["target", "source"]} />
      </div>
    `;
  }
  return html`
    <div class="exhibit panel figures">
      ${step.checks.length > 0 && html`<${Checklist} items=${step.checks} />`}
      <${Facts} facts=${step.facts} />
      ${step.kind === "question" && html`<button class="primary agree" onClick=${onAgree}>Install now</button>`}
    </div>
  `;
}
