// The Changes tab: asks the editor to compare, to stop, and to keep a sentence.
// @ts-check

import { editor, field } from "./host.js";

document.addEventListener("click", (event) => {
  const button = /** @type {Element} */ (event.target).closest("button");
  const { base, claim, sentence } = button?.dataset ?? {};
  if (base) editor?.postMessage({ compare: base });
  if (claim) editor?.postMessage({ keep: { claim, sentence } });
  if (button?.id === "cancel") editor?.postMessage({ cancel: true });
});

document.addEventListener("keydown", ({ key, target }) => {
  const revision = field("revision")?.value.trim();
  if (key === "Enter" && target === field("revision") && revision) editor?.postMessage({ compare: revision });
});

addEventListener("message", ({ data }) => {
  if (data.progress) {
    field("progress")?.setAttribute("value", data.progress.percent);
    field("stage")?.replaceChildren(`${data.progress.title}…`);
  }
});
