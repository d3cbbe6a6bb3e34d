// Moves through the steps of a run, and shows the tree as it is after each.
// @ts-check

import { field } from "./host.js";

/** @param {number} by */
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
    const madeAt = Number(/step-(\d+)/.exec(part.getAttribute("class") ?? "")?.[1]);
    part.classList.toggle("later", madeAt > index + Number(stepper.dataset.first));
  }
}

document.addEventListener("filled", () => step(0));

document.addEventListener("input", ({ target }) => {
  if (target === field("step")) step(0);
});

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const row = target.closest("#stepper tbody tr");
  if (target.matches("[data-move]")) {
    step(Number(target.getAttribute("data-move")));
  } else if (row instanceof HTMLTableRowElement) {
    step(row.sectionRowIndex + 1 - (field("step")?.valueAsNumber ?? 0));
  }
});

document.addEventListener("keydown", (event) => {
  const isTaken = event.defaultPrevented || /** @type {Element} */ (event.target).matches("input, select, textarea");
  if (!isTaken && !event.altKey && (event.key === "ArrowLeft" || event.key === "ArrowRight")) {
    step(event.key === "ArrowLeft" ? -1 : 1);
  }
});
