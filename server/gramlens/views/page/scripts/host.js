// Where views come from. In a saved report they are templates in the page; in the panel the editor sends them.
// @ts-check

/** @typedef {{ html?: string, graphs?: string[], notice?: string, read_with?: string[] }} View */

/** @type {{ postMessage(message: object): void, setState(state: object): void } | undefined} */
export const editor = /** @type {any} */ (globalThis).acquireVsCodeApi?.();

const ABSENT = '<p class="note">This is not in the saved report. The panel in the editor has it.</p>';
const NOT_SHOWN = '<p class="note">This cannot be shown now.</p>';
const WAIT_FOR_GRAPHS_MS = 250;

/** @type {Map<string, HTMLTemplateElement>} */
const savedViews = new Map();
for (const template of document.querySelectorAll("template")) {
  for (const address of template.dataset.addresses?.split(" ") ?? []) savedViews.set(address, template);
}

/** @type {Map<number, (answer: any) => void>} */
const waiting = new Map();
let questions = 0;

/** For each element, the filling that it last asked for. @type {WeakMap<Element, object>} */
const fillings = new WeakMap();
/** For each element, the address of the view that it holds. @type {WeakMap<Element, string>} */
const addresses = new WeakMap();
/** For each element whose last filling failed, the reason. @type {Map<Element, string>} */
const failures = new Map();

/** As Python's `quote` spells it, so that an address finds its template. @param {string} text */
export function encoded(text) {
  const whole = text.replace(/\p{Surrogate}/gu, "\ufffd");
  return encodeURIComponent(whole).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement | null} */ (document.getElementById(id));

/** @param {object} question @returns {Promise<any>} */
export function ask(question) {
  editor?.postMessage({ ...question, id: ++questions });
  return new Promise((resolve) => waiting.set(questions, resolve));
}

addEventListener("message", ({ data }) => {
  waiting.get(data.id)?.(data.answer);
  waiting.delete(data.id);
  if (data.notice) showNotice(data.notice);
});

/**
 * A later request for the same slot cancels this one. Without `html`, `notice` says why.
 * @param {string} address @returns {Promise<View>}
 */
export async function load(address, slot = "") {
  return editor ? ask({ load: address, slot }) : { html: savedViews.get(address)?.innerHTML ?? ABSENT };
}

/** @param {string} text */
function showNotice(text) {
  Object.assign(field("notice") ?? {}, { textContent: text, hidden: !text });
}

/**
 * Notes whether the server gave an element its view. If not, what the element still holds is marked as out of date.
 * @param {Element} element @param {string | undefined} failure
 */
export function noteAnswer(element, failure, isKept = true) {
  if (failure === undefined) failures.delete(element);
  else failures.set(element, failure);
  element.classList.toggle("outdated", failure !== undefined && isKept);
  for (const failed of failures.keys()) if (!failed.isConnected) failures.delete(failed);
  const [reason = ""] = failures.values();
  const hasOutdated = [...failures.keys()].some((failed) => failed.matches(".outdated"));
  showNotice(hasOutdated ? `What is grey is out of date. ${reason}` : reason);
}

/** Also drops what the element is waiting for. @param {Element} element */
export function empty(element) {
  fillings.delete(element);
  addresses.delete(element);
  element.ariaBusy = "false";
  element.replaceChildren();
  noteAnswer(element, undefined);
}

/** Stops the server's work on what an element is waiting for, by a quick request in its slot. @param {Element} element */
export function abandon(element) {
  if (element.ariaBusy !== "true") return;
  fillings.delete(element);
  void load("menu", element.id);
}

/**
 * Puts a view into an element, and says whether it did. Graphs that are slow to lay out follow one by one.
 * The element gets the event `filled` after the view and after each such graph, or else the event `failed`.
 * After a failure an earlier version of the same view stays, greyed, since a rule is often broken while it is typed.
 * @param {Element} element @param {string} address
 */
export async function fill(element, address) {
  const filling = {};
  const isWanted = () => fillings.get(element) === filling && element.isConnected;
  fillings.set(element, filling);
  element.ariaBusy = "true";
  const { html, graphs = [], notice = "" } = await load(address, element.id);
  if (!isWanted()) return false;
  if (html === undefined) {
    const isKept = addresses.get(element) === address;
    if (!isKept) {
      addresses.delete(element);
      element.innerHTML = NOT_SHOWN;
    }
    element.ariaBusy = "false";
    noteAnswer(element, notice, isKept);
    element.dispatchEvent(new Event("failed", { bubbles: true }));
    return false;
  }
  const view = document.createElement("div");
  view.innerHTML = html.replace(/<!--graph \d+-->/g, '<p class="note drawing">Drawing…</p>');
  const announce = () => element.dispatchEvent(new Event("filled", { bubbles: true }));
  const drawing = (async () => {
    for (const [index, place] of [...view.querySelectorAll(".drawing")].entries()) {
      if (!isWanted()) return;
      const { svg, fault } = await ask({ layout: graphs[index] });
      const isShown = place.isConnected;
      if (svg) place.outerHTML = svg;
      else place.textContent = fault;
      if (isShown) announce();
    }
  })();
  await Promise.race([drawing, new Promise((resolve) => setTimeout(resolve, WAIT_FOR_GRAPHS_MS))]);
  if (!isWanted()) return false;
  element.replaceChildren(...view.childNodes);
  element.ariaBusy = "false";
  addresses.set(element, address);
  noteAnswer(element, undefined);
  announce();
  return true;
}
