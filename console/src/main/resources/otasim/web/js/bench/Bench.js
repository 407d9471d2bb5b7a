import { useMemo, useState } from "preact/hooks";
import { CONSOLE } from "../api.js";
import { count } from "../format.js";
import { html, nodesOf } from "../html.js";
import { Problem } from "../widgets/Problem.js";
import { DbcDrop } from "./DbcDrop.js";
import { ImagePair } from "./ImagePair.js";
import { moveInCutMap } from "./mapKeys.js";
import { defaultForm, SettingFields } from "./SettingFields.js";
import { useJob } from "./useJob.js";

const WORDS = {
  compare: {
    title: "Compare the methods",
    action: "Compare",
    invitation: "Every method is simulated on your two images. The one that you pick gets a timeline and a block chart.",
    hint: "A method's name in the table plays its update.",
  },
  sweep: {
    title: "Sweep the power cuts",
    action: "Sweep",
    invitation: "The power is cut at every instant that matters, and each run is judged by what ends up in flash.",
    hint: "A mark on the map replays its cut.",
  },
};

/** @type {import("./SettingFields.js").Form | null} Lasts while a run is played in the classroom. */
let lastForm = null;

/** @param {{job: import("../types.js").JobStatus, onStop: () => void}} props */
function Progress({ job, onStop }) {
  return html`
    <div class="progress">
      <span>${job.message}${job.steps > 0 && `: ${count(job.stepsDone)} of ${count(job.steps)}`}</span>
      <progress aria-label="Progress" max=${job.steps || 1} value=${job.stepsDone} />
      <button onClick=${onStop}>Stop</button>
    </div>
  `;
}

/**
 * The engineer's and the tester's view: one form, and what the server found.
 * @param {{kind: "compare" | "sweep", choices: import("../types.js").Choices}} props
 */
export function Bench({ kind, choices }) {
  const [form, setForm] = useState(lastForm ?? defaultForm(choices));
  const [uploading, setUploading] = useState(false);
  const [uploadingDbc, setUploadingDbc] = useState(false);
  const { job, problem, start, stop } = useJob(kind);
  const findings = useMemo(() => job?.findings && nodesOf(job.findings), [job]);
  const words = WORDS[kind];

  /** @param {SubmitEvent} event */
  function submit(event) {
    event.preventDefault();
    lastForm = form;
    start(form);
  }

  return html`
    <main class="bench">
      <form class="panel order" onSubmit=${submit}>
        <${ImagePair} maxFileBytes=${choices.maxFileBytes} raw=${form.raw === true} onBusy=${setUploading} />
        <${SettingFields} choices=${choices} form=${form} sweeps=${kind === "sweep"} onChange=${setForm} />
        <${DbcDrop} maxFileBytes=${choices.maxDbcBytes} onBusy=${setUploadingDbc} />
        <button class="primary" type="submit" disabled=${uploading || uploadingDbc}>${words.action}</button>
      </form>
      <section class="panel results" onKeyDown=${moveInCutMap}>
        <div class="results-head">
          <h2>${words.title}</h2>
          <span class="remark" role="status">
            ${job?.state === "done" && words.hint}${job?.state === "stopped" && "Stopped before the end."}
          </span>
          ${job?.state === "done" && html`<a class="button" href=${`${CONSOLE}/jobs/${kind}/report`} download>Save report</a>`}
        </div>
        <${Problem} message=${problem} />
        ${job?.state === "running" && html`<${Progress} job=${job} onStop=${stop} />`}
        ${!job && !problem && html`<p class="waiting">${words.invitation}</p>`} ${findings}
      </section>
    </main>
  `;
}
