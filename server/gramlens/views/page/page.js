// Shows one view at a time. In a saved report the views are templates in the page; in the panel the editor sends them.
// @ts-check

/** @type {{ postMessage(message: object): void } | undefined} */
const editor = /** @type {any} */ (globalThis).acquireVsCodeApi?.();
const header = /** @type {HTMLElement} */ (document.querySelector("header"));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const saved = new Map([...document.querySelectorAll("template")].map((each) => [each.dataset.address, each]));
const ABSENT = '<p class="note">This view is not in the saved report. The panel in the editor has it.</p>';
const LEAST_SCALE = 0.55;
const EXPORTED = ["fill", "stroke", "stroke-width", "font-family", "font-size", "text-anchor"];

/** @type {Map<number, (html: string | null) => void>} */
const waiting = new Map();
let requests = 0;
let current = "overview";
let showing = 0;

/** @param {string} text */
const encoded = (text) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);

/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement | null} */ (document.getElementById(id));

/** Null means that the file cannot be read just now. @param {string} address @returns {Promise<string | null>} */
async function load(address) {
  if (!editor) {
    return saved.get(address.startsWith("source/") ? "source" : address)?.innerHTML ?? ABSENT;
  }
  editor.postMessage({ load: address, id: ++requests });
  return new Promise((resolve) => waiting.set(requests, resolve));
}

/** @param {string} address @param {"opened" | "clicked" | "refreshed"} how */
async function show(address, how) {
  const turn = ++showing;
  current = address;
  main.ariaBusy = "true";
  const html = await load(address);
  if (turn !== showing) return;
  main.ariaBusy = "false";
  if (html === null) {
    main.innerHTML ||= '<p class="note">The file has a syntax error, or no rule yet.</p>';
    return;
  }
  const typing = document.activeElement === field("input") ? field("input") : null;
  main.innerHTML = html;
  if (typing) {
    field("input")?.replaceWith(typing); // it keeps its text and its caret
    typing.focus();
  } else if (how !== "refreshed") {
    scrollTo(0, 0);
  }
  if (how === "clicked") {
    main.focus({ preventScroll: true });
    const line = main.querySelector("h1")?.dataset.line;
    if (line) editor?.postMessage({ reveal: Number(line) });
  }
  markMenu();
  markLine(address);
  fitDiagrams();
  step(0);
  for (const part of main.querySelectorAll("[data-load]")) {
    part.innerHTML = (await load(part.getAttribute("data-load") ?? "")) ?? "";
  }
}

async function showMenu() {
  const html = await load("menu");
  if (html !== null && !header.contains(document.activeElement)) header.innerHTML = html;
  markMenu();
}

function markMenu() {
  const kind = current.split("/")[0] ?? "";
  for (const link of header.querySelectorAll("a")) {
    const isCurrent = link.getAttribute("href") === `#${kind}` || link.dataset.also?.split(" ").includes(kind);
    link.ariaCurrent = isCurrent ? "page" : null;
  }
}

/** @param {string} address */
function markLine(address) {
  const line = main.querySelector(".source")?.children[Number(address.split("/")[1]) - 1];
  line?.classList.add("here");
  line?.scrollIntoView({ block: "center" });
}

/** A diagram shrinks to fit while it can still be read. A wider one scrolls, and starts with its centre in sight. */
function fitDiagrams() {
  for (const svg of main.querySelectorAll("svg")) svg.style.minWidth = `${svg.width.baseVal.value * LEAST_SCALE}px`;
  const centre = main.querySelector(".centre");
  const box = centre?.closest(".scroll");
  if (centre && box) {
    const [inner, outer] = [centre.getBoundingClientRect(), box.getBoundingClientRect()];
    box.scrollLeft += inner.left - outer.left - Math.max(outer.width - inner.width, 0) / 2;
  }
}

/** @param {string} address */
function go(address) {
  if (!editor) {
    location.hash = address;
  } else if (address.startsWith("source/")) {
    editor.postMessage({ reveal: Number(address.split("/")[1]) });
  } else {
    void show(address, "clicked");
  }
}

/** Moves the stepper, and shows the tree as it is after that step. @param {number} by */
function step(by) {
  const slider = field("step");
  const stepper = document.getElementById("stepper");
  if (!slider || !stepper) return;
  slider.valueAsNumber += by;
  const index = slider.valueAsNumber - 1;
  stepper.querySelectorAll("tbody tr").forEach((row, at) => {
    row.classList.toggle("here", at === index);
    const box = row.closest(".scroll");
    if (at === index && box && row instanceof HTMLElement) box.scrollTop = row.offsetTop - box.clientHeight / 2;
  });
  stepper.querySelectorAll(".valid").forEach((items, at) => {
    items.toggleAttribute("hidden", at !== index);
  });
  for (const part of stepper.querySelectorAll("g[class*='step']")) {
    part.classList.toggle("later", Number(/step-(\d+)/.exec(part.getAttribute("class") ?? "")?.[1]) > index);
  }
}

/** A file of its own has no style sheet, so each element takes its looks along. @param {HTMLElement} figure */
function exportSvg(figure) {
  const svg = /** @type {SVGElement} */ (figure.querySelector("svg"));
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
  const name = `${(figure.dataset.name ?? "").replace(/[^\p{L}\p{N}]+/gu, "-")}.svg`;
  if (editor) {
    editor.postMessage({ save: text, name });
  } else {
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
  }
}

document.addEventListener(
  "click",
  (event) => {
    const target = /** @type {Element} */ (event.target);
    const link = target.closest("a");
    const href = link?.getAttribute("href") ?? link?.getAttribute("xlink:href");
    const row = target.closest("#stepper tbody tr");
    if (href?.startsWith("#")) {
      event.preventDefault();
      event.stopPropagation();
      go(href.slice(1));
    } else if (target.matches(".export")) {
      exportSvg(/** @type {HTMLElement} */ (target.parentElement));
    } else if (target.matches("[data-move]")) {
      step(Number(target.getAttribute("data-move")));
    } else if (row instanceof HTMLTableRowElement) {
      step(row.sectionRowIndex + 1 - (field("step")?.valueAsNumber ?? 0));
    }
  },
  true,
);

document.addEventListener("input", (event) => {
  const { id } = /** @type {Element} */ (event.target);
  if (id === "step") step(0);
  if (id === "input" || id === "method") {
    void show(`run/${field("method")?.value}/${encoded(field("input")?.value ?? "")}`, "refreshed");
  }
});

document.addEventListener("change", (event) => {
  const search = field("search");
  const wanted = search?.value.trim();
  if (event.target === search && search && wanted) {
    search.value = "";
    go(/^\d+$/.test(wanted) ? `state/${wanted}` : `rule/${encoded(wanted)}`);
  }
});

document.addEventListener("keydown", (event) => {
  if (event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) return;
  if (event.key === "/") {
    event.preventDefault();
    field("search")?.focus();
  } else if ((event.key === "ArrowLeft" || event.key === "ArrowRight") && !event.altKey) {
    step(event.key === "ArrowLeft" ? -1 : 1);
  }
});

/** The editor's cursor has moved into a rule. @param {string} rule */
function follow(rule) {
  if (current.startsWith("rule/") && current !== `rule/${encoded(rule)}`) void show(`rule/${encoded(rule)}`, "opened");
  for (const part of main.querySelectorAll("[data-rule]")) {
    if (part.classList.toggle("here", part.getAttribute("data-rule") === rule))
      part.scrollIntoView({ block: "center" });
  }
}

if (editor) {
  addEventListener("message", ({ data }) => {
    waiting.get(data.id)?.(data.html);
    waiting.delete(data.id);
    if (data.follow) follow(data.follow);
    if (data.open || data.refresh) {
      void show(data.open ?? current, data.open ? "opened" : "refreshed");
      void showMenu();
    }
  });
  editor.postMessage({ ready: true });
} else {
  addEventListener("hashchange", () => void show(location.hash.slice(1) || "overview", "clicked"));
  void show(location.hash.slice(1) || "overview", "opened");
  void showMenu();
}
