import { CONSOLE, request } from "../api.js";

/**
 * @typedef {object} PlayerState
 * @property {string} showId
 * @property {import("../types.js").Outline | null} outline
 * @property {import("../types.js").Scene | null} scene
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

/** Moves a playhead over a run. It only keeps time: every scene comes from the server. */
export class Player {
  state = EMPTY;
  #onChange;
  /** Counts commands, so that the answer to an overtaken one is dropped. */
  #epoch = 0;
  /** @type {(() => Promise<void>) | null} */
  #nextMove = null;
  #moving = false;

  /** @param {(state: PlayerState) => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /**
   * @param {string} showId
   * @param {string | null} cuts null for the show's own
   */
  async open(showId, cuts) {
    this.#set({ ...EMPTY, showId });
    if (await this.#load(cuts, null)) {
      this.#set({ speed: this.state.outline.speed });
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
    if (await this.#load([...earlier, `${atNanos}:partial:${target}`].join(","), atNanos)) {
      this.#play(LINGER_MILLIS);
    }
  }

  canCut() {
    return this.#isReady() && this.state.scene.atNanos < this.state.outline.endNanos;
  }

  undoCuts() {
    if (this.#isReady()) {
      this.#load("", this.state.scene.atNanos);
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
    this.#move(() => ({ at: Math.round(nanos) }));
  }

  /**
   * @param {string} stride
   * @param {"forward" | "back"} direction
   */
  step(stride, direction) {
    this.#move(() => ({ at: this.state.scene.atNanos, stride, direction }));
  }

  #isReady() {
    return this.state.scene !== null && !this.state.loading;
  }

  /** One request is under way at a time, and only the newest waits, so dragging never builds a queue. */
  async #move(place) {
    if (!this.#isReady()) {
      return;
    }
    if (this.state.playing) {
      this.pause();
    }
    this.#nextMove = () => this.#show(place());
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
    if (lingerMillis === 0 && this.state.scene.atNanos >= this.state.outline.endNanos) {
      await this.#show({ at: 0 });
    }
    let restMillis = lingerMillis;
    let lastMillis = performance.now();
    while (epoch === this.#epoch && this.state.scene.atNanos < this.state.outline.endNanos) {
      this.#set({ lingering: restMillis > 0 });
      await new Promise((resolve) => setTimeout(resolve, restMillis || TICK_MILLIS));
      if (epoch === this.#epoch) {
        const elapsedMillis = restMillis > 0 ? TICK_MILLIS : performance.now() - lastMillis;
        lastMillis = performance.now();
        restMillis = (await this.#advance(Math.min(elapsedMillis, MAX_LEAP_MILLIS))) ? LINGER_MILLIS : 0;
      }
    }
    if (epoch === this.#epoch) {
      this.pause();
    }
  }

  /** Never passes a moment, and tells whether it has reached one. */
  async #advance(millis) {
    const { scene, outline, speed } = this.state;
    const wantedNanos = scene.atNanos + Math.ceil(millis * 1e6 * speed);
    const moment = outline.moments.find(({ atNanos }) => atNanos > scene.atNanos && atNanos <= wantedNanos);
    await this.#show({ at: moment?.atNanos ?? wantedNanos });
    return moment !== undefined;
  }

  async #load(cuts, atNanos) {
    this.pause();
    this.#set({ loading: true });
    const show = this.state.showId;
    return this.#update(async () => {
      const outline = await request(`${CONSOLE}/outline`, { query: cuts === null ? { show } : { show, cuts } });
      const query = { show, cuts: outline.cuts, at: atNanos ?? outline.openingNanos };
      return { outline, scene: await request(`${CONSOLE}/scene`, { query }), loading: false };
    });
  }

  async #show(place) {
    const query = { show: this.state.showId, cuts: this.state.outline.cuts, ...place };
    await this.#update(async () => ({ scene: await request(`${CONSOLE}/scene`, { query }) }));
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
      this.state = { ...this.state, ...changes };
      this.#onChange(this.state);
    }
  }
}
