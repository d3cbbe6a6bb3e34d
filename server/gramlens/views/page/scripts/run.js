// The Run tab: takes the input from its box or from a file, runs it, and ties the tree to the texts.
// @ts-check

import { choice, choose, withChoices } from "./choices.js";
import { ask, editor, empty, encoded, field, fill, load, noteAnswer } from "./host.js";
import { cornersOf, fitInput, markProblems, scrollInputTo, selectInput, takeCaret } from "./input.js";

const AFTER_TYPING_MS = 120;
const LONGEST_SHOWN_FILE = 200_000;

/** The method and the input of the run that is shown, as the end of an address. */
let shownRun = "";
/** The parts, such as the steps, that the reader has opened. They stay open from one run to the next. */
const openParts = new Set();
let typingTimer = 0;
let formRequests = 0;

/** @param {Element} link */
export const hrefOf = (link) => link.getAttribute("href") ?? link.getAttribute("xlink:href") ?? "";

const treeLinks = () => [...document.querySelectorAll("#tree a")];

/** @param {Element} link */
const cornersOfNode = (link) => cornersOf(hrefOf(link).split("/")[1] ?? "");

/** @type {(a: { line: number, column: number }, b: { line: number, column: number }) => number} */
const compared = (a, b) => a.line - b.line || a.column - b.column;

const suggestions = () => [...document.querySelectorAll("#suggested a")];

/** A newcomer is best shown an input that has a tree. */
const firstSuggestion = () => suggestions().find((link) => !link.closest(".must-reject")) ?? suggestions()[0];

/** @param {Element | undefined} link */
const suggestedText = (link) => (link ? decodeURIComponent(hrefOf(link).split("/")[2] ?? "") : "");

/** Lists the open files, and gives the text of the chosen one if it is among them. @returns {Promise<string | undefined>} */
async function chosenFileText() {
  /** @type {{ files: { uri: string, name: string }[], text?: string }} */
  const { files, text } = await ask({ input: choice("file") ?? "" });
  const options = files.map(({ uri, name }) => new Option(name, uri, false, uri === choice("file")));
  document.querySelector("select[name=file]")?.replaceChildren(new Option("typed here", ""), ...options);
  return text;
}

export async function runInput() {
  const fileText = editor && (await chosenFileText());
  const [box, outcome] = [field("input"), field("outcome")];
  if (!box || !outcome) return;
  const text = fileText ?? choice("input") ?? suggestedText(firstSuggestion());
  const isLong = (fileText?.length ?? 0) > LONGEST_SHOWN_FILE;
  const shown = isLong ? "" : text.replace(/\r\n?/g, "\n");
  if (box.value !== shown) {
    box.value = shown;
    const isSuggested = fileText === undefined && suggestions().map(suggestedText).includes(text);
    // A text that the reader has not typed gives way to the first key. `select()` would also take the focus.
    if (editor && isSuggested) box.setSelectionRange(0, shown.length);
  }
  box.readOnly = !editor || fileText !== undefined;
  fitInput();
  box.parentElement?.toggleAttribute("hidden", isLong);
  field("suggested")?.toggleAttribute("hidden", fileText !== undefined);
  markSuggestion();
  const scrolled = outcome.querySelector("#tree .outline")?.scrollTop ?? 0;
  const run = `${editor ? encoded(choice("method") ?? "") : ""}/${encoded(text)}`;
  if (!text) {
    empty(outcome);
  } else if (await fill(outcome, withChoices(`outcome/${run}`))) {
    shownRun = run;
  } else {
    return;
  }
  fitOutline();
  outcome.querySelector("#tree .outline")?.scrollTo(0, scrolled);
  showProblems(outcome);
  for (const part of outcome.querySelectorAll("details[data-name]")) {
    part.toggleAttribute("open", openParts.has(part.getAttribute("data-name")));
  }
}

/** A run that the server could not make has no verdict and no errors, whatever the last one had. */
document.addEventListener("failed", ({ target }) => {
  const outcome = field("outcome");
  if (!outcome || target !== outcome) return;
  const verdict = Object.assign(document.createElement("p"), { className: "verdict", textContent: "Not run." });
  for (const stale of outcome.querySelectorAll(":scope > :is(.verdict, .finding, .note)")) stale.remove();
  outcome.prepend(verdict);
  showProblems(outcome);
});

/** The outline ends where the window does, so that what is scrolled to in it is in sight. */
function fitOutline() {
  const outline = document.querySelector("#tree .outline");
  if (outline instanceof HTMLElement) {
    outline.style.setProperty("--top", `${outline.getBoundingClientRect().top + scrollY}px`);
  }
}

/** @param {Element} outcome */
function showProblems(outcome) {
  const problems = [...outcome.querySelectorAll("[data-place]")].map((each) => ({
    place: each.getAttribute("data-place") ?? "",
    kind: each.getAttribute("data-severity") ?? "",
    message: each.querySelector("span")?.textContent ?? "",
  }));
  markProblems(problems);
  editor?.postMessage({ problems });
  const error = problems.find(({ kind }) => kind === "error");
  if (error) {
    const before = treeLinks().filter((link) => compared(cornersOfNode(link), cornersOf(error.place)) <= 0);
    scrollOutlineTo(before.at(-1));
    if (field("input")?.readOnly) scrollInputTo(error.place);
  }
}

/** After a change to the grammar or to a choice. The box is left alone, since someone may be typing in it. */
export async function refreshRun() {
  void runInput();
  const request = ++formRequests;
  const { html, notice } = await load(withChoices("run"), "form");
  const suggested = field("suggested");
  if (request !== formRequests || !suggested) return;
  noteAnswer(suggested, notice);
  const form = Object.assign(document.createElement("div"), { innerHTML: html ?? "" });
  for (const selector of ["select[name=start]", "#suggested"]) {
    const [shown, fresh] = [document.querySelector(selector), form.querySelector(selector)];
    if (shown && fresh && shown.innerHTML !== fresh.innerHTML) shown.innerHTML = fresh.innerHTML;
  }
  markSuggestion();
}

function markSuggestion() {
  for (const link of suggestions()) link.ariaCurrent = suggestedText(link) === field("input")?.value ? "true" : null;
}

/** @param {Element} link */
function markPicked(link) {
  for (const other of document.querySelectorAll("#outcome .picked")) other.classList.remove("picked");
  link.classList.add("picked");
}

/** Selects a node's text in the input, and its rule in the grammar. @param {Element} link */
export function pickNode(link) {
  const [, place = "", rule = ""] = hrefOf(link).split("/");
  markPicked(link);
  selectInput(place);
  editor?.postMessage({ pick: { place, rule } });
  const source = field("picked-rule");
  if (source) {
    const line = cornersOf(rule).line + 1;
    Object.assign(source, { hidden: !rule, href: `#source/${line}`, textContent: `Its rule is at line ${line}` });
  }
}

/** @param {Element | undefined} link */
function scrollOutlineTo(link) {
  const box = link?.closest(".outline");
  if (link && box) {
    box.scrollTop += link.getBoundingClientRect().top - box.getBoundingClientRect().top - box.clientHeight / 2;
  }
}

/** The way back: marks the innermost node that is shown for the text at the caret. */
function findNodeAtCaret() {
  const caret = takeCaret();
  const covering = treeLinks().filter((link) => {
    const corners = cornersOfNode(link);
    return compared(corners, caret) <= 0 && compared(caret, { line: corners.endLine, column: corners.endColumn }) < 0;
  });
  const link = covering.at(-1);
  if (link) markPicked(link);
  scrollOutlineTo(link);
}

/** @param {Element} body */
const fillPart = (body) => fill(body, withChoices(`${body.getAttribute("data-part")}/${shownRun}`));

/** A part opens below the window's edge, so one that was clicked is brought up to the input. @param {Element} details @param {Element} body */
async function showPart(details, body) {
  const isClicked = details.matches("#outcome > details") && details.contains(document.activeElement);
  if (!body.hasChildNodes()) await fillPart(body);
  const { top, bottom } = details.getBoundingClientRect();
  const covered = (document.querySelector("header")?.offsetHeight ?? 0) + (field("input")?.offsetHeight ?? 0);
  if (isClicked && bottom > innerHeight) scrollBy(0, Math.min(top - covered, bottom - innerHeight));
}

document.addEventListener(
  "toggle",
  ({ target }) => {
    const details = /** @type {HTMLDetailsElement} */ (target);
    const body = details.querySelector(":scope > [data-part]");
    if (details.open) openParts.add(details.dataset.name);
    else openParts.delete(details.dataset.name);
    if (details.open && body) void showPart(details, body);
  },
  true,
);

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const body = target.closest("[data-page]")?.closest("[data-part]");
  if (target === field("input")) findNodeAtCaret();
  if (body) {
    body.setAttribute("data-part", target.getAttribute("data-page") ?? "");
    void fillPart(body);
  }
});

document.addEventListener("input", ({ target }) => {
  const box = field("input");
  if (box && target === box) {
    choose("input", box.value);
    fitInput();
    markProblems([]);
    clearTimeout(typingTimer);
    typingTimer = setTimeout(() => runInput(), AFTER_TYPING_MS);
  }
});
