import { CONSOLE, request } from "../api.js";
import { readingMillis, stepAt, stillNanos } from "./steps.js";

/**
 * @typedef {object} PlayerState
 * @property {string} showId
 * @property {import("../types.js").Outline | null} outline
 * @property {import("../types.js").Scene | null} scene
 * @property {boolean} inFlow whether the picture of the whole way is shown
 * @property {number} stepIndex where that picture stands
 * @property {string | null} ecu the ECU of a car or a race that is looked into
 * @property {boolean} playing
 * @property {boolean} lingering whether playback rests at a moment
 * @property {boolean} loading
 * @property {number} speed simulated time over real time
 * @property {string | null} problem
 */

export const SPEEDS = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100];

/** @type {PlayerState} */
export const EMPTY = {
  showId: "",
  outline: null,
  scene: null,
  inFlow: false,
  stepIndex: -1,
  ecu: null,
  playing: false,
  lingering: false,
  loading: true,
  speed: 1,
  problem: null,
};

const TICK_MILLIS = 40;
const LINGER_MILLIS = 2500;

/** After a stall, or in a hidden tab, playback goes on rather than leaping ahead. */
const MAX_LEAP_MILLIS = 250;

/** Moves a playhead over a run, and through the steps of the flow around it. It only keeps time: every scene comes from the server. */
export class Player {
  state = EMPTY;
  #onChange;
  /** Counts commands, so that the answer to an overtaken one is dropped. */
  #epoch = 0;
  /** @type {(() => Promise<void>) | null} */
  #nextMove = null;
  #moving = false;
  /** For how long the present step has been played. */
  #stepMillis = 0;

  /** @param {(state: PlayerState) => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /**
   * @param {string} showId
   * @param {string | null} cuts null for the show's own
   */
  open(showId, cuts) {
    this.#set({ ...EMPTY, showId });
    this.#load({ cuts, atNanos: null, ecu: null });
  }

  /** @returns {"flow" | "car" | "race" | "ecu"} */
  view() {
    const { inFlow, ecu, outline } = this.state;
    if (inFlow) {
      return "flow";
    }
    return ecu === null ? outline.layout : "ecu";
  }

  /**
   * A closer look at a step before the bus pauses, since the run would begin with no checks and no consent.
   * @param {boolean} inFlow
   */
  showFlow(inFlow) {
    if (!inFlow && this.state.playing && this.#isBeforeRun()) {
      this.pause();
    }
    this.#set({ inFlow });
  }

  /**
   * Playback goes on, if it was running.
   * @param {string | null} ecu null for the whole car or race
   */
  async lookInto(ecu) {
    const { outline, scene, playing } = this.state;
    if (this.#isReady() && (await this.#load({ cuts: outline.cuts, atNanos: scene.atNanos, ecu })) && playing) {
      this.#play(0);
    }
  }

  toggleZoom() {
    if (this.state.ecu !== null) {
      this.lookInto(null);
    } else if (this.state.outline?.flow.length > 0) {
      this.showFlow(!this.state.inFlow);
    }
  }

  /**
   * Runs the update again with a cut at the instant shown. Later cuts belong to a future that no longer happens.
   * @param {string} target
   */
  async cutPower(target) {
    if (!this.canCut()) {
      return;
    }
    const { atNanos } = this.state.scene;
    const earlier = this.state.outline.cuts.split(",").filter((cut) => parseInt(cut, 10) < atNanos);
    if (
      await this.#load({ cuts: [...earlier, `${atNanos}:partial:${target}`].join(","), atNanos, ecu: this.state.ecu })
    ) {
      this.#play(LINGER_MILLIS);
    }
  }

  canCut() {
    const { scene, outline, inFlow, stepIndex } = this.state;
    return (
      this.#isReady() && scene.atNanos < outline.endNanos && (!inFlow || outline.flow[stepIndex].kind === "simulated")
    );
  }

  undoCuts() {
    if (this.#isReady() && this.state.outline.cuts !== "") {
      this.#load({ cuts: "", atNanos: this.state.scene.atNanos, ecu: this.state.ecu });
    }
  }

  toggle() {
    if (this.state.playing) {
      this.pause();
    } else if (this.#isReady()) {
      this.#play(0);
    }
  }

  pause() {
    this.#epoch++;
    this.#nextMove = null;
    this.#set({ playing: false, lingering: false });
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.#set({ speed });
  }

  /** @param {number} notches */
  shiftSpeed(notches) {
    this.setSpeed(SPEEDS[SPEEDS.indexOf(this.state.speed) + notches] ?? this.state.speed);
  }

  /** @param {number} nanos */
  seek(nanos) {
    this.#move(() => this.#show({ at: Math.round(nanos) }));
  }

  goToStart() {
    this.#move(() => (this.state.inFlow ? this.#showStep(0) : this.#show({ at: 0 })));
  }

  /** @param {number} index */
  goToStep(index) {
    this.#move(() => this.#showStep(index, stillNanos));
  }

  /**
   * In the picture of the whole way it moves by one of its steps, whatever the stride.
   * @param {string} stride
   * @param {"forward" | "back"} direction
   */
  step(stride, direction) {
    this.#move(() =>
      this.state.inFlow
        ? this.#showStep(this.state.stepIndex + (direction === "forward" ? 1 : -1), stillNanos)
        : this.#show({ at: this.state.scene.atNanos, stride, direction }),
    );
  }

  #isAtEnd() {
    const { scene, outline, inFlow, stepIndex } = this.state;
    return inFlow ? stepIndex === outline.flow.length - 1 : scene.atNanos >= outline.endNanos;
  }

  #isAsking() {
    return this.state.inFlow && this.state.outline.flow[this.state.stepIndex].kind === "question";
  }

  #isBeforeRun() {
    const { scene, outline, inFlow, stepIndex } = this.state;
    return inFlow && scene.atNanos === 0 && outline.flow[stepIndex].kind !== "simulated";
  }

  #isReady() {
    return this.state.scene !== null && !this.state.loading;
  }

  /** One request is under way at a time, and only the newest waits, so dragging never builds a queue. */
  async #move(wanted) {
    if (!this.#isReady()) {
      return;
    }
    if (this.state.playing) {
      this.pause();
    }
    this.#nextMove = wanted;
    while (this.#nextMove && !this.#moving) {
      const move = this.#nextMove;
      this.#nextMove = null;
      this.#moving = true;
      await move();
      this.#moving = false;
    }
  }

  async #play(lingerMillis) {
    this.pause();
    const epoch = this.#epoch;
    this.#set({ playing: true });
    if (lingerMillis === 0 && this.#isAtEnd()) {
      await (this.state.inFlow ? this.#showStep(this.state.outline.openingStep ?? 0) : this.#show({ at: 0 }));
    } else if (this.#isAsking()) {
      await this.#showStep(this.state.stepIndex + 1);
    }
    let restMillis = lingerMillis;
    let lastMillis = performance.now();
    while (epoch === this.#epoch && !this.#isAtEnd() && !this.#isAsking()) {
      this.#set({ lingering: restMillis > 0 });
      await new Promise((resolve) => setTimeout(resolve, restMillis || TICK_MILLIS));
      if (epoch === this.#epoch) {
        const elapsedMillis = restMillis > 0 ? TICK_MILLIS : performance.now() - lastMillis;
        lastMillis = performance.now();
        const millis = Math.min(elapsedMillis, MAX_LEAP_MILLIS);
        const isAtMoment = await (this.state.inFlow
          ? this.#advanceFlow(millis)
          : this.#advance(millis * 1e6 * this.state.speed));
        restMillis = isAtMoment ? LINGER_MILLIS : 0;
      }
    }
    if (epoch === this.#epoch) {
      this.pause();
    }
  }

  /** Never passes a moment, and tells whether it has reached one. */
  async #advance(nanos, stepIndex) {
    const { scene, outline } = this.state;
    const wantedNanos = scene.atNanos + Math.ceil(nanos);
    const moment = outline.moments.find(({ atNanos }) => atNanos > scene.atNanos && atNanos <= wantedNanos);
    await this.#show({ at: moment?.atNanos ?? wantedNanos }, stepIndex);
    return moment !== undefined;
  }

  /** A step lasts until it can have been read. Its part of the run is slowed down to fill that time. */
  async #advanceFlow(millis) {
    const { scene, outline, stepIndex, speed } = this.state;
    const [step, next] = outline.flow.slice(stepIndex);
    const neededMillis = readingMillis(step) / Math.max(1, speed);
    this.#stepMillis += millis;
    if (scene.atNanos < next.atNanos) {
      const nanosPerMilli = Math.min(1e6 * speed, (next.atNanos - step.atNanos) / neededMillis);
      return this.#advance(Math.min(millis * nanosPerMilli, next.atNanos - scene.atNanos), stepIndex);
    }
    if (this.#stepMillis >= neededMillis) {
      await this.#showStep(stepIndex + 1);
    }
    return false;
  }

  /** Without `atNanos`, the show opens as it wants to. */
  async #load({ cuts, atNanos, ecu }) {
    this.pause();
    this.#set({ loading: true });
    const subject = { show: this.state.showId, ...(ecu !== null && { ecu }) };
    return this.#update(async () => {
      const outline = await request(`${CONSOLE}/outline`, { query: { ...subject, ...(cuts !== null && { cuts }) } });
      const query = { ...subject, cuts: outline.cuts, at: atNanos ?? outline.openingNanos };
      const scene = await request(`${CONSOLE}/scene`, { query });
      const loaded = { outline, scene, ecu, stepIndex: stepAt(outline.flow, scene.atNanos), loading: false };
      if (atNanos !== null) {
        // Many steps share the instant 0, and no cut changes them.
        return atNanos === 0 ? { ...loaded, stepIndex: this.state.stepIndex } : loaded;
      }
      const inFlow = outline.openingStep !== null && outline.cuts === "";
      return { ...loaded, speed: outline.speed, inFlow, ...(inFlow && { stepIndex: outline.openingStep }) };
    });
  }

  /** At its start, unless `instantOf` chooses another. */
  async #showStep(index, instantOf = (step) => step.atNanos) {
    const { flow } = this.state.outline;
    if (flow[index]) {
      await this.#show({ at: instantOf(flow[index], flow[index + 1]) }, index);
    }
  }

  /** Without a step, the flow goes to the one that the instant belongs to. */
  async #show(place, stepIndex) {
    const { showId, outline, ecu } = this.state;
    const query = { show: showId, cuts: outline.cuts, ...(ecu !== null && { ecu }), ...place };
    await this.#update(async () => {
      const scene = await request(`${CONSOLE}/scene`, { query });
      return { scene, stepIndex: stepIndex ?? stepAt(outline.flow, scene.atNanos) };
    });
  }

  /** Applies what the server answers, unless another command has come meanwhile. Tells whether it did. */
  async #update(ask) {
    const epoch = this.#epoch;
    try {
      const changes = await ask();
      if (epoch === this.#epoch) {
        this.#set({ ...changes, problem: null });
        return true;
      }
    } catch (error) {
      if (epoch === this.#epoch) {
        this.pause();
        this.#set({ problem: error.message, loading: false });
      }
    }
    return false;
  }

  /** @param {Partial<PlayerState>} changes */
  #set(changes) {
    if (Object.entries(changes).some(([name, value]) => this.state[name] !== value)) {
      if ("stepIndex" in changes && changes.stepIndex !== this.state.stepIndex) {
        this.#stepMillis = 0;
      }
      this.state = { ...this.state, ...changes };
      this.#onChange(this.state);
    }
  }
}
