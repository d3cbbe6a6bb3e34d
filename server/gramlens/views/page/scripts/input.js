// The box with the input. A text area cannot colour its text, so a copy of the lines in sight lies behind it.
// @ts-check

import { field } from "./host.js";

/** @typedef {{ place: string, kind: string }} Mark A place is "line,column,line,column", counted from 0. */

const LINES_IN_SIGHT = 100;
const FEWEST_ROWS = 2;
const MOST_ROWS = 8;

/** @type {Mark[]} */
let problemMarks = [];
/** @type {Mark[]} */
let pickedMarks = [];

/** @param {string} place */
export function cornersOf(place) {
  const [line = 0, column = 0, endLine = 0, endColumn = 0] = place.split(",").map(Number);
  return { line, column, endLine, endColumn };
}

/** @param {Element} box */
const lineHeight = (box) => Number.parseFloat(getComputedStyle(box).lineHeight);

/** @param {string} text @param {number} number */
function markedLine(text, number) {
  const stretches = [...problemMarks, ...pickedMarks].flatMap(({ place, kind }) => {
    const { line, column, endLine, endColumn } = cornersOf(place);
    const start = number === line ? column : 0;
    const end = number === endLine ? endColumn : text.length;
    const isPoint = number === line && end <= start; // the end of the input, or a line break
    return line <= number && number <= endLine ? [{ start, end: isPoint ? start + 1 : end, kind }] : [];
  });
  const cuts = [...new Set([0, ...stretches.flatMap(({ start, end }) => [start, end])])].sort((a, b) => a - b);
  const pieces = cuts.slice(1).map((end, at) => {
    const start = cuts[at] ?? 0;
    const kinds = stretches.filter((each) => each.start <= start && end <= each.end).map(({ kind }) => kind);
    const textContent = text.slice(start, end).padEnd(end - start);
    const mark = Object.assign(document.createElement("mark"), { textContent, className: kinds.join(" ") });
    return kinds.length ? mark : textContent;
  });
  return [...pieces, "\n"];
}

function drawMarks() {
  const [box, copy] = [field("input"), field("marks")];
  if (!box || !copy) return;
  const first = Math.floor(box.scrollTop / lineHeight(box));
  const lines = box.value.split("\n", first + LINES_IN_SIGHT).slice(first);
  copy.replaceChildren(...lines.flatMap((text, at) => markedLine(text, first + at)));
  copy.style.translate = `${-box.scrollLeft}px ${first * lineHeight(box) - box.scrollTop}px`;
}

/** @param {Mark[]} marks */
export function markProblems(marks) {
  problemMarks = marks;
  pickedMarks = [];
  drawMarks();
}

/** Gives the box a row for each line, unless the reader has dragged it to a size. A file has its own editor. */
export function fitInput() {
  const box = field("input");
  const rows = box?.value.split("\n", box.readOnly ? MOST_ROWS / 2 : MOST_ROWS).length ?? 0;
  box?.setAttribute("rows", String(Math.max(rows, FEWEST_ROWS)));
}

/** Selects a part of the input, and scrolls to it. The focus stays where it is. @param {string} place */
export function selectInput(place) {
  const box = field("input");
  if (!box) return;
  const { line, column, endLine, endColumn } = cornersOf(place);
  const offsetOf = (/** @type {number} */ number) => box.value.split("\n", number).join("").length + number;
  box.setSelectionRange(offsetOf(line) + column, offsetOf(endLine) + endColumn);
  pickedMarks = [{ place, kind: "picked" }];
  scrollInputTo(place, "picked");
}

/** @param {string} place @param {string} kind That of its mark. */
export function scrollInputTo(place, kind = "error") {
  const box = field("input");
  if (!box) return;
  const { line } = cornersOf(place);
  const top = line * lineHeight(box);
  if (top < box.scrollTop || top > box.scrollTop + box.clientHeight - 2 * lineHeight(box)) {
    box.scrollTop = top - lineHeight(box);
  }
  drawMarks();
  const left = /** @type {HTMLElement | null} */ (document.querySelector(`#marks .${kind}`))?.offsetLeft ?? 0;
  if (left < box.scrollLeft || left > box.scrollLeft + box.clientWidth * 0.9) {
    box.scrollLeft = left - box.clientWidth / 2;
  }
}

/** The line and the column of the caret. It takes the mark off what was picked. */
export function takeCaret() {
  pickedMarks = [];
  drawMarks();
  const box = field("input");
  const lines = box?.value.slice(0, box.selectionStart ?? 0).split("\n") ?? [];
  return { line: lines.length - 1, column: lines.at(-1)?.length ?? 0 };
}

document.addEventListener("scroll", ({ target }) => target === field("input") && drawMarks(), true);
