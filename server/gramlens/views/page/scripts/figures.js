// Fits each diagram to the page, and lets it be zoomed, panned, searched and exported.
// @ts-check

import { editor } from "./host.js";

/**
 * The part of Panzoom's interface that is used here.
 * @typedef {object} Zoomer
 * @property {() => number} getScale
 * @property {() => { x: number, y: number }} getPan
 * @property {(scale: number) => void} zoom
 * @property {(scale: number, point: { clientX: number, clientY: number }) => void} zoomToPoint
 * @property {(x: number, y: number, options?: { relative: boolean }) => void} pan
 * @property {() => void} destroy
 */

/** @type {(element: Element, options: object) => Zoomer} */
const createZoomer = /** @type {any} */ (globalThis).Panzoom;

const EXPORTED = ["fill", "stroke", "stroke-width", "font-family", "font-size", "font-weight", "text-anchor"];
const READABLE_SCALE = 0.7;
const FOUND_SCALE = 0.8;
const ZOOM_STEP = 1.5;
const MOST_ZOOM = 60;
const MOST_GROWTH = 1.5;
const PAN_STEP_PX = 60;
const LEAST_DRAG_PX = 4;
const TOOLS = `<div class="tools">
<input type="search" placeholder="Find" aria-label="Find in the diagram"><output></output>
<button type="button" data-key="-" aria-label="Zoom out">−</button>
<button type="button" data-key="+" aria-label="Zoom in" title="Or Ctrl and the wheel. Drag to pan.">+</button>
<button type="button" data-key="0">Fit</button>
<button type="button" class="export" aria-label="Export as SVG">SVG</button>
</div>`;

/** @type {Set<Figure>} */
const figures = new Set();

/**
 * A zoom counts from the fitted size, so it would blow up a diagram that is much smaller than the one it was made for.
 * @type {(a: { width: number, height: number }, b: { width: number, height: number }) => boolean}
 */
const isAlike = (a, b) => [a.width / b.width, a.height / b.height].every((by) => Math.max(by, 1 / by) < MOST_GROWTH);

/** Few keyboards have a diagram's arrow and dot, so `E->E . + T` finds `E → E • + T`. @param {string} text */
function asTyped(text) {
  const spaced = text.toLowerCase().replace(/\s+/g, " ");
  return spaced.replace(/ ?(->|→|::=) ?/g, "->").replace(/ ?[•.] ?/g, ".");
}

class Figure {
  /** @param {HTMLElement} element @param {SVGSVGElement} svg @param {Figure | undefined} earlier */
  constructor(element, svg, earlier) {
    this.element = element;
    this.svg = svg;
    this.viewport = /** @type {HTMLElement} */ (svg.parentElement);
    /** @type {{ width: number, height: number }} */
    this.size = { width: svg.width.baseVal.value, height: svg.height.baseVal.value };
    this.matchIndex = -1;
    element.style.setProperty("--height", `${this.size.height}px`);
    if (element.matches(".railroad")) svg.setAttribute("preserveAspectRatio", "xMinYMin");
    element.insertAdjacentHTML("afterbegin", TOOLS);
    const kept = earlier && isAlike(earlier.size, this.size) ? earlier : undefined;
    /** @type {{ x: number, y: number }} */
    const { x, y } = kept?.zoomer.getPan() ?? { x: 0, y: 0 };
    /** @type {Zoomer} */
    this.zoomer = createZoomer(svg, {
      canvas: true,
      cursor: "grab",
      touchAction: "pan-y",
      minScale: 1,
      maxScale: MOST_ZOOM,
      startScale: kept?.zoomer.getScale() ?? 1,
      startX: x,
      startY: y,
      handleStartEvent: () => this.viewport.focus({ preventScroll: true }),
    });
    this.listen();
  }

  /** How large the diagram is when it is fitted, as a part of its own size. */
  get fittedScale() {
    return Math.min(this.svg.clientWidth / this.size.width, this.svg.clientHeight / this.size.height);
  }

  listen() {
    const { element, viewport } = this;
    let pressed = { x: 0, y: 0 };
    viewport.addEventListener("pointerdown", ({ x, y }) => {
      pressed = { x, y };
    });
    viewport.addEventListener("dragstart", (event) => event.preventDefault());
    viewport.addEventListener("pointerup", ({ x, y }) => {
      // The click that ends a drag must follow no link.
      viewport.classList.toggle("dragged", Math.hypot(x - pressed.x, y - pressed.y) > LEAST_DRAG_PX);
      setTimeout(() => viewport.classList.remove("dragged"));
    });
    viewport.addEventListener("wheel", (event) => this.turnWheel(event), { passive: false });
    viewport.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key)) event.preventDefault();
    });
    for (const button of element.querySelectorAll("[data-key]")) {
      button.addEventListener("click", () => this.press(button.getAttribute("data-key") ?? ""));
    }
    element.querySelector(".export")?.addEventListener("click", () => exportSvg(this.svg, element.dataset.name ?? ""));
    const search = /** @type {HTMLInputElement} */ (element.querySelector("input"));
    search.addEventListener("input", () => this.find(search.value, 0));
    search.addEventListener("keydown", ({ key, shiftKey }) => {
      if (key === "Enter") this.find(search.value, this.matchIndex + (shiftKey ? -1 : 1));
    });
  }

  /** The plain wheel is left to scroll the page. A pinch on a touchpad comes as the wheel with Ctrl. @param {WheelEvent} event */
  turnWheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const scale = this.zoomer.getScale() * ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 100));
    if (scale > 1) this.zoomer.zoomToPoint(scale, event);
    else this.zoomTo(1);
  }

  /** @param {number} scale */
  zoomTo(scale) {
    if (scale <= 1) this.zoomer.pan(0, 0);
    this.zoomer.zoom(scale);
  }

  /** Says whether the key means anything. @param {string} key */
  press(key) {
    const scale = this.zoomer.getScale();
    const zoom = { "+": scale * ZOOM_STEP, "=": scale * ZOOM_STEP, "-": scale / ZOOM_STEP, 0: 1 }[key];
    const x = { ArrowLeft: PAN_STEP_PX, ArrowRight: -PAN_STEP_PX }[key] ?? 0;
    const y = { ArrowUp: PAN_STEP_PX, ArrowDown: -PAN_STEP_PX }[key] ?? 0;
    const pans = scale > 1 && Boolean(x || y);
    if (zoom) this.zoomTo(zoom);
    if (pans) this.zoomer.pan(x / scale, y / scale, { relative: true });
    return Boolean(zoom) || pans;
  }

  /** Marks the nodes that have a text, and brings one of them to the middle. @param {string} text @param {number} index */
  find(text, index) {
    const wanted = asTyped(text.trim());
    const matches = [...this.svg.querySelectorAll(".node, .terminal, .non-terminal")].filter((node) => {
      const label = [...node.querySelectorAll("text")].map((each) => each.textContent).join(" ");
      return node.classList.toggle("found", Boolean(wanted) && asTyped(label).includes(wanted));
    });
    this.matchIndex = (index + matches.length) % (matches.length || 1);
    const match = matches[this.matchIndex];
    const count = match ? `${this.matchIndex + 1} of ${matches.length}` : "none";
    Object.assign(this.element.querySelector("output") ?? {}, { textContent: wanted && count });
    if (match && this.fittedScale < FOUND_SCALE) this.centreOn(match);
  }

  /** @param {Element} node */
  centreOn(node) {
    const [inner, outer] = [node.getBoundingClientRect(), this.svg.getBoundingClientRect()];
    const shownScale = outer.width / this.svg.clientWidth;
    const x = outer.x + outer.width / 2 - inner.x - inner.width / 2;
    const y = outer.y + outer.height / 2 - inner.y - inner.height / 2;
    const filling = (shownScale * this.svg.clientWidth) / inner.width;
    this.zoomer.zoom(Math.min(filling, Math.max(this.zoomer.getScale(), FOUND_SCALE / this.fittedScale)));
    this.zoomer.pan(x / shownScale, y / shownScale);
  }
}

/** A file of its own has no style sheet, so each element takes its looks along. @param {SVGElement} svg @param {string} title */
function exportSvg(svg, title) {
  const copy = /** @type {SVGElement} */ (svg.cloneNode(true));
  const copies = copy.querySelectorAll("*");
  svg.querySelectorAll("*").forEach((element, at) => {
    const style = getComputedStyle(element);
    for (const name of EXPORTED) copies[at]?.setAttribute(name, style.getPropertyValue(name));
  });
  const paper = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  const fill = getComputedStyle(document.body).backgroundColor;
  for (const [name, value] of Object.entries({ width: "100%", height: "100%", fill })) paper.setAttribute(name, value);
  copy.prepend(paper);
  copy.removeAttribute("style");
  const text = new XMLSerializer().serializeToString(copy);
  const name = `${title.replace(/[^\p{L}\p{N}]+/gu, "-")}.svg`;
  if (editor) {
    editor.postMessage({ save: text, name });
  } else {
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
  }
}

function markReduced() {
  for (const { element } of figures) element.classList.remove("reduced");
  const reduced = [...figures].filter((figure) => figure.fittedScale < READABLE_SCALE);
  for (const { element } of reduced) element.classList.add("reduced");
}

/** The last zoomed figure of each name, whose zoom an edit should not undo. @type {Map<string | undefined, Figure>} */
const zoomedFigures = new Map();

export function forgetZoom() {
  for (const figure of figures) figure.zoomTo(1);
  zoomedFigures.clear();
}

document.addEventListener("filled", () => {
  for (const figure of figures) {
    if (figure.element.isConnected) continue;
    if (figure.zoomer.getScale() > 1) zoomedFigures.set(figure.element.dataset.name, figure);
    figure.zoomer.destroy();
    figures.delete(figure);
  }
  for (const element of document.querySelectorAll("figure")) {
    const svg = element.querySelector("svg");
    if (!svg || element.querySelector(".tools")) continue;
    figures.add(new Figure(element, svg, zoomedFigures.get(element.dataset.name)));
    zoomedFigures.delete(element.dataset.name);
  }
  markReduced();
});

addEventListener("resize", markReduced);
