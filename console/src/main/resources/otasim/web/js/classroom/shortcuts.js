import { sceneAddress } from "../route.js";
import { STRIDES } from "./Controls.js";

/**
 * The classroom's keys. The same list drives the keyboard and its help.
 * @param {object} classroom
 * @param {import("./Player.js").Player} classroom.player
 * @param {import("../types.js").Lesson[]} classroom.lessons
 * @param {import("./Controls.js").Settings} classroom.settings
 * @param {(changes: Partial<import("./Controls.js").Settings>) => void} classroom.onSettings
 * @param {() => void} classroom.onHelp
 * @returns {import("./keys.js").Shortcut[]}
 */
export function shortcutsOf({ player, lessons, settings, onSettings, onHelp }) {
  const parts = lessons.flatMap((lesson) => lesson.parts);

  /** @param {import("../types.js").Part | undefined} part */
  function open(part) {
    if (part) {
      location.hash = sceneAddress(part.id);
    }
  }

  /** @param {number} distance */
  const neighbour = (distance) => parts[parts.findIndex(({ id }) => id === player.state.showId) + distance];

  return [
    { keys: [" ", "k"], shown: "Space K", meaning: "Play or pause", act: () => player.toggle() },
    { keys: ["x"], shown: "X", meaning: "Cut the power", act: () => player.cutPower(settings.target) },
    { keys: ["u"], shown: "U", meaning: "Undo the cuts", act: () => player.undoCuts() },
    {
      keys: ["ArrowLeft", "ArrowRight"],
      shown: "← →",
      meaning: "Step back or forward",
      act: (key) => player.step(settings.stride, key === "ArrowLeft" ? "back" : "forward"),
    },
    {
      keys: STRIDES.map((stride) => stride[0]),
      shown: "F C B",
      meaning: "Step by frame, chunk or block",
      act: (key) => onSettings({ stride: STRIDES.find((stride) => stride[0] === key) }),
    },
    {
      keys: ["-", "+", "="],
      shown: "− +",
      meaning: "Slower or faster",
      act: (key) => player.shiftSpeed(key === "-" ? -1 : 1),
    },
    {
      keys: ["Home", "End"],
      shown: "Home End",
      meaning: "Go to the start or the end",
      act: (key) => player.seek(key === "Home" ? 0 : Number.MAX_SAFE_INTEGER),
    },
    {
      keys: ["PageUp", "PageDown"],
      shown: "PgUp PgDn",
      meaning: "Previous or next part, as on a presenter's remote",
      act: (key) => open(neighbour(key === "PageUp" ? -1 : 1)),
    },
    {
      keys: lessons.map((_, index) => String(index + 1)),
      shown: `1…${lessons.length}`,
      meaning: "Open the lesson of that number",
      act: (key) => open(lessons[Number(key) - 1].parts[0]),
    },
    { keys: ["?"], shown: "?", meaning: "Show this list", act: onHelp },
  ];
}
