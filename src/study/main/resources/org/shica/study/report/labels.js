import { shorten } from "./numbers.js";

/** Letters that are kept ahead of the first in which names differ, for what it belongs to, as in "sub-01". */
const LEAD = 5;

/**
 * Shortens names so that they still differ. What they have in common goes first.
 *
 * @param {string[]} names
 * @param {number} letters the most in a label
 * @returns {string[]}
 */
export function distinctLabels(names, letters) {
  if (names.every((name) => name.length <= letters)) return names;
  const own = withoutCommonWords(names);
  const long = own.filter((name) => name.length > letters);
  const differing = (long[0] ?? "").split("").findIndex((letter, k) => long.some((name) => name[k] !== letter));
  const start = Math.max(differing - LEAD, 0);
  const candidates = [
    own.map((name) => shorten(name, letters)),
    own.map((name) => (name.length > letters ? `${name.slice(start, start + letters - 1)}…` : name)),
  ];
  return (
    candidates.find((labels) => new Set(labels).size === new Set(names).size) ??
    own.map((name, k) => `${k}: ${shorten(name, letters - 4)}`)
  );
}

/**
 * @param {string[]} names those of one word, such as "group", stay as they are
 * @returns {string[]}
 */
function withoutCommonWords(names) {
  const split = names.map((name) => name.split(/(?=[_/ ])/));
  const several = split.filter((words) => words.length > 1);
  const common = new Set(several[0]?.filter((word) => several.every((words) => words.includes(word))));
  return split.map((words, k) => {
    const own = words.filter((word) => !common.has(word)).join("");
    return own.replace(/^[_/ ]/, "") || names[k];
  });
}
