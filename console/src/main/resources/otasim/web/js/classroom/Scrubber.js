import { clock, share } from "../format.js";
import { html } from "../html.js";
import { Icon } from "../widgets/Icon.js";

/**
 * The whole run as lanes of activity, under a slider.
 * @param {{outline: import("../types.js").Outline, atNanos: number, onSeek: (nanos: number) => void}} props
 */
export function Scrubber({ outline, atNanos, onSeek }) {
  const lanes = outline.lanes.map(
    (lane) => html`
      <svg viewBox=${lane.viewBox} preserveAspectRatio="none" aria-hidden="true">
        <path class=${lane.style} d=${lane.outline} />
      </svg>
    `,
  );
  const cuts = outline.moments
    .filter(({ kind }) => kind === "cut")
    .map(
      (cut) => html`
        <span class="cut-mark" style=${{ left: share(cut.atNanos, outline.endNanos) }}><${Icon} name="bolt" /></span>
      `,
    );
  return html`
    <div class="scrubber">
      <div class="lane-names" aria-hidden="true">${outline.lanes.map(({ name }) => html`<span>${name}</span>`)}</div>
      <div class="track" style=${{ "--played": share(atNanos, outline.endNanos) }}>
        ${lanes}<span class="future" />${cuts}<span class="playhead" />
        <input
          type="range"
          aria-label="Time"
          aria-valuetext=${clock(atNanos)}
          max=${outline.endNanos}
          value=${atNanos}
          onInput=${(event) => onSeek(Number(event.currentTarget.value))}
        />
      </div>
    </div>
  `;
}
